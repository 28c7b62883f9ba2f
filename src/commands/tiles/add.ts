// Turns a scenario's tiled base maps into pictures, for the commands that draw maps.
import { basename } from 'node:path';
import type { Warnings } from '../../faults.js';
import { codeOf, Disk } from '../../folder/disk.js';
import { KeptTiles } from '../../folder/kept-tiles.js';
import type { Raster } from '../../geometry/raster.js';
import { decodeTile, tilesOf, warpTiles } from '../../geometry/tiled-map.js';
import type { TileId } from '../../geometry/web-tiles.js';
import { t } from '../../language.js';
import type { Scenario } from '../../scenario/load.js';
import type { BaseLayer, TiledMap } from '../../scenario/model.js';
import { KEPT_TILES_FOLDER } from '../../scenario/tiles.js';
import { type Answer, AT_ONCE, TileServers } from './server.js';

/** A tile with neither pixels nor a failure does not exist. */
interface Outcome {
  rgba?: Uint8Array;
  failure?: string;
}

type Ask = (template: string, id: TileId) => Promise<Answer>;

const keptName = (folder: string): string => `${KEPT_TILES_FOLDER}/${basename(folder)}`;

async function gather(
  { folder, template, block, place }: TiledMap,
  ask: Ask,
  disk: Disk,
  warnings: Warnings,
): Promise<Outcome[]> {
  const kept = new KeptTiles(folder, disk);
  let isWritable = true;
  const keep = async (...args: Parameters<KeptTiles['keep']>): Promise<void> => {
    try {
      if (isWritable) await kept.keep(...args);
    } catch (error) {
      if (isWritable)
        warnings.add(
          place,
          t`The tiles cannot be kept in "${keptName(folder)}" (${codeOf(error)}), so every run fetches them again.`,
          t`Put the scenario in a folder that can be written to.`,
        );
      isWritable = false;
    }
  };
  const outcomeOf = async (id: TileId): Promise<Outcome> => {
    disk.signal?.throwIfAborted();
    const known = await kept.read(id);
    if (known !== undefined || !template) return typeof known === 'object' ? known : {};
    const answer = await ask(template, id);
    if ('failure' in answer) return answer;
    if ('isAbsent' in answer) return keep(id, 'missing').then(() => ({}));
    // A proxy's login page must not be kept in a tile's place.
    const tile = await decodeTile(answer.bytes);
    if (tile) await keep(id, tile.ending, answer.bytes);
    return tile ?? { failure: t`the answer is not a picture` };
  };
  const [queue, outcomes] = [tilesOf(block).entries(), [] as Outcome[]];
  const lanes = Array.from({ length: AT_ONCE }, async () => {
    for (const [i, id] of queue) outcomes[i] = await outcomeOf(id);
  });
  const failed = (await Promise.allSettled(lanes)).find((lane) => lane.status === 'rejected');
  if (failed) throw failed.reason;
  return outcomes;
}

function warnOfBlanks(
  { place, folder, template, block }: TiledMap,
  outcomes: readonly Outcome[],
  warnings: Warnings,
): void {
  const failed = outcomes.filter(({ failure }) => failure);
  const absent = outcomes.filter(({ rgba }) => !rgba).length - failed.length;
  if (failed.length > 0)
    warnings.add(
      place,
      t`${failed.length} of the base map's ${outcomes.length} tiles could not be fetched (${failed[0]!.failure!}), and are left blank.`,
      t`Check the connection and run again. Or run once on a computer that is online, and copy its "${KEPT_TILES_FOLDER}" folder beside the scenario.`,
    );
  if (absent > 0)
    warnings.add(
      place,
      t`${absent} of the base map's ${outcomes.length} tiles at zoom ${block.z} are missing or damaged, and are left blank.`,
      template
        ? t`Open sea often has none. Otherwise check the crs and the address, or lower max_zoom. To ask again, delete "${keptName(folder)}".`
        : t`Add them to the folder, if the map needs them.`,
    );
}

/** A layer with no tile at all is dropped, and its credit with it. */
export async function addTiles({ cases, inputs: { warnings } }: Scenario, signal?: AbortSignal): Promise<void> {
  const [servers, disk] = [new TileServers(signal), new Disk(signal)];
  const rasters = new Map<string, Raster | undefined>();
  for (const { maps, grid, crs } of cases) {
    if (!maps) continue;
    const layers: BaseLayer[] = [];
    for (const layer of maps.base) {
      const { tiles, credit } = layer;
      const key = JSON.stringify([tiles?.folder, tiles?.block, grid, crs?.epsg]);
      if (tiles && !rasters.has(key)) {
        const outcomes = await servers.batch((ask) => gather(tiles, ask, disk, warnings));
        warnOfBlanks(tiles, outcomes, warnings);
        const pixels = outcomes.map(({ rgba }) => rgba);
        rasters.set(key, pixels.some(Boolean) ? await warpTiles(tiles.block, pixels, grid!, crs!) : undefined);
      }
      if (!tiles) layers.push(layer);
      else if (rasters.get(key)) layers.push({ credit, raster: rasters.get(key) });
    }
    maps.base = layers;
  }
}
