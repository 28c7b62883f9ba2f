// A folder of map tiles, as z/x/y.png. An empty y.missing records that the server has no such tile.
import { randomUUID } from 'node:crypto';
import { renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LIMITS } from '../../data/limits.js';
import { type DecodedTile, decodeTile } from '../geometry/tiled-map.js';
import type { TileId } from '../geometry/web-tiles.js';
import { onDisk } from '../tables/files.js';
import { type Disk, isFile } from './disk.js';

const ENDINGS = ['png', 'jpg', 'jpeg', 'webp'].flatMap((each) => [each, each.toUpperCase()]);

export class KeptTiles {
  private readonly folder: string;

  constructor(
    folder: string,
    private readonly disk: Disk,
  ) {
    this.folder = onDisk(folder);
  }

  private pathOf({ z, x, y }: TileId, ending: string): string {
    return join(this.folder, String(z), String(x), `${y}.${ending}`);
  }

  /** Undefined if nothing is known of it, or if its file is damaged. */
  async read(id: TileId): Promise<DecodedTile | 'missing' | undefined> {
    for (const path of ENDINGS.map((ending) => this.pathOf(id, ending)).filter(isFile)) {
      const bytes = statSync(path).size <= 1e6 * LIMITS.tileMB && (await this.disk.read(path).catch(() => undefined));
      const tile = bytes && (await decodeTile(bytes));
      if (tile) return tile;
    }
    return isFile(this.pathOf(id, 'missing')) ? 'missing' : undefined;
  }

  /** The file appears whole or not at all, even to another run at the same moment. */
  async keep(
    id: TileId,
    ending: DecodedTile['ending'] | 'missing',
    bytes: Uint8Array = new Uint8Array(),
  ): Promise<void> {
    const path = this.pathOf(id, ending);
    const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`;
    await this.disk.makeFolder(dirname(path));
    try {
      await this.disk.retry(() => writeFileSync(draft, bytes));
      await this.disk.retry(() => renameSync(draft, path));
    } finally {
      await this.disk.remove(draft);
    }
  }
}
