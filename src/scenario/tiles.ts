// Which tiles a base map needs, and where they are. None is read or fetched until a map is to be drawn.
import { dirname, join } from 'node:path';
import { LIMITS } from '../../data/limits.js';
import { NAMED_TILES, USUAL_MOST_ZOOM } from '../../data/tiles.js';
import type { Crs } from '../geometry/crs.js';
import type { Grid } from '../geometry/grid.js';
import { refuseOffGrid } from '../geometry/raster.js';
import { blockUnder, type TileBlock, zoomFor } from '../geometry/tiled-map.js';
import { t } from '../language.js';
import { namesIn, onDisk, sha256 } from '../tables/files.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import type { BaseLayer } from './model.js';
import type { TilesSpec } from './schema/report.js';

export const KEPT_TILES_FOLDER = 'map-tiles';

const isWithinLimit = ({ columns, rows }: TileBlock): boolean => columns * rows <= LIMITS.mapTiles;

/** A name for its kept tiles, safe on any disk. The hash tells apart the maps of one server. */
function templateName(entry: Entry<TilesSpec>, template: string): string {
  const filled = template.replaceAll('{s}', 'a').replace(/\{(z|x|-?y)\}/g, '0');
  const isWhole = [/\{z\}/, /\{x\}/, /\{-?y\}/].every((each) => each.test(template)) && !/[{}]/.test(filled);
  if (!isWhole || !/^https?:/i.test(filled) || !URL.canParse(filled))
    entry
      .at('tiles')
      .refuse(
        t`This is not the address of XYZ tiles.`,
        t`Write it in quotation marks, as in ${'"https://example.jp/map/{z}/{x}/{y}.png"'}.`,
      );
  if (!String(entry.value.credit ?? '').trim())
    entry.refuse(t`Tiles from an address need a \`credit\`.`, t`Add the words that their provider asks to be printed.`);
  const host = new URL(filled).hostname.replace(/[^a-z\d]+/g, '-').slice(0, 40);
  return `${host}-${sha256(template).slice(0, 8)}`;
}

/** Of a folder's zooms that have a tile under the grid, the nearest to the one wanted. */
function blockInFolder(entry: Entry<string>, folder: string, wanted: number, grid: Grid, crs: Crs): TileBlock {
  const numbersIn = (...path: number[]): number[] =>
    namesIn(onDisk(join(folder, ...path.map(String))))
      .filter((name) => /^\d+(\.(png|jpe?g|webp))?$/i.test(name))
      .map((name) => parseInt(name));
  const zooms = numbersIn().filter((z) => z <= 24);
  if (zooms.length === 0)
    entry.refuse(
      t`"${entry.value}" is not a folder of tiles.`,
      t`Write gsi-pale, gsi-standard, an address, or the folder that holds z/x/y.png.`,
    );
  const blocks = zooms
    .sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted) || b - a)
    .map((z) => blockUnder(grid, z, crs))
    .filter(({ z, x, y, columns, rows }) =>
      numbersIn(z).some((i) => i >= x && i < x + columns && numbersIn(z, i).some((j) => j >= y && j < y + rows)),
    );
  if (blocks.length === 0) refuseOffGrid(entry.place);
  return (
    blocks.find(isWithinLimit) ??
    entry.refuse(
      t`At zoom ${blocks[0]!.z} the grid needs over the limit of ${LIMITS.mapTiles} tiles.`,
      t`Add the tiles of zoom ${wanted} to the folder.`,
    )
  );
}

export async function loadTiles(
  entry: Entry<TilesSpec>,
  grid: Grid,
  scale: number,
  context: Context,
): Promise<BaseLayer> {
  const { tiles, credit: stated, max_zoom: mostZoom } = entry.value;
  const crs =
    (await context.crs()) ??
    entry.refuse(
      t`Tiles are placed by longitude and latitude, but the scenario has no crs.`,
      t`Add the plane zone of the site to the scenario, such as crs: EPSG:6677 for Tokyo.`,
    );
  const named = NAMED_TILES.get(tiles);
  const credit = String(stated ?? '').trim() || (named?.credit ?? '');
  const wanted = Math.min(zoomFor(grid, scale, crs), mostZoom ?? Infinity);
  const { place } = entry.at('tiles');
  if (!named && !/^[a-z]{2,}:\/\//i.test(tiles)) {
    const folder = entry
      .at('tiles')
      .tableRef()
      .file.replace(/[/\\]\{z\}[/\\]\{x\}[/\\]\{y\}\.\w+$/, '');
    return { credit, tiles: { place, folder, block: blockInFolder(entry.at('tiles'), folder, wanted, grid, crs) } };
  }
  const folder = join(dirname(place.file), KEPT_TILES_FOLDER, named ? tiles : templateName(entry, tiles));
  const block = blockUnder(grid, named || mostZoom === undefined ? Math.min(wanted, USUAL_MOST_ZOOM) : wanted, crs);
  // The paper bounds the count, so only a grid that is off the Earth passes the limit.
  if (!isWithinLimit(block)) refuseOffGrid(place);
  return { credit, tiles: { place, folder, block, template: named?.template ?? tiles } };
}
