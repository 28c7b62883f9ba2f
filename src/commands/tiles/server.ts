// Asking servers for tiles, within a run's limits. This is the only use of the network.
import { LIMITS } from '../../../data/limits.js';
import type { TileId } from '../../geometry/web-tiles.js';
import { t } from '../../language.js';
import { VERSION } from '../../package.js';

/** The tile; the server's word that it has none; or why there was no answer, which may change. */
export type Answer = { bytes: Uint8Array } | { isAbsent: true } | { failure: string };

export const AT_ONCE = 4;
const ABSENT = [204, 404, 410];
const OVERLOADED = [429, 503];

function addressOf(template: string, { z, x, y }: TileId): string {
  const values: Record<string, number | string> = { z, x, y, '-y': 2 ** z - 1 - y, s: 'a' };
  return template.replace(/\{(-?\w)\}/g, (_, name: string) => String(values[name]));
}

async function answerOf(response: Response): Promise<Answer> {
  if (ABSENT.includes(response.status)) return { isAbsent: true };
  if (!response.ok || !response.body) return { failure: `HTTP ${response.status}` };
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of response.body as AsyncIterable<Uint8Array>) {
    if ((size += part.length) > 1e6 * LIMITS.tileMB) return { failure: t`a tile is over ${LIMITS.tileMB} MB` };
    parts.push(part);
  }
  return { bytes: Buffer.concat(parts) };
}

export class TileServers {
  private asked = 0;
  private waitedMs = 0;
  /** By template, the failures since its last answer. */
  private readonly failures = new Map<string, string[]>();

  constructor(private readonly signal?: AbortSignal) {}

  /** Time counts only while a batch is open, so that drawing one map does not use up the next one's wait. */
  async batch<T>(job: (ask: (template: string, id: TileId) => Promise<Answer>) => Promise<T>): Promise<T> {
    const startMs = performance.now();
    const endMs = startMs + 1000 * LIMITS.allTilesSeconds - this.waitedMs;
    try {
      return await job((template, id) => this.ask(template, id, endMs - performance.now()));
    } finally {
      this.waitedMs += performance.now() - startMs;
    }
  }

  private async ask(template: string, id: TileId, leftMs: number): Promise<Answer> {
    this.signal?.throwIfAborted();
    const failures = this.failures.get(template) ?? this.failures.set(template, []).get(template)!;
    // A server that has failed a whole round is left alone.
    if (failures.length >= AT_ONCE) return { failure: failures[0]! };
    if (leftMs <= 0) return { failure: t`no answer in time` };
    if (++this.asked > LIMITS.fetchedTiles) return { failure: t`one run fetches at most ${LIMITS.fetchedTiles}` };
    const request = new AbortController();
    const stop = (): void => request.abort();
    const timer = setTimeout(stop, Math.min(leftMs, 1000 * LIMITS.tileSeconds));
    this.signal?.addEventListener('abort', stop);
    try {
      const headers = { 'user-agent': `kazashimo/${VERSION}` };
      const response = await fetch(addressOf(template, id), { signal: request.signal, headers });
      const answer = await answerOf(response);
      if (OVERLOADED.includes(response.status)) failures.push(`HTTP ${response.status}`);
      else failures.length = 0;
      return answer;
    } catch (error) {
      this.signal?.throwIfAborted();
      const code = (error as { cause?: { code?: string } }).cause?.code;
      failures.push(
        request.signal.aborted ? t`no answer in time` : [t`no connection`, code].filter(Boolean).join(', '),
      );
      return { failure: failures.at(-1)! };
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener('abort', stop);
      // A body that was not read would hold its connection.
      stop();
    }
  }
}
