import { t } from './language.js';

/** Where something stands in the user's files. */
export interface Place {
  file: string;
  sheet?: string;
  line?: number;
  /** A table's cell as Excel names it, such as `C12`. */
  cell?: string;
  /** The path to a key in a scenario or GIS file, such as `sources.coast-road.width`. */
  key?: string;
}

/** An error or a warning: where, why, and what to do about it. */
export interface Fault extends Place {
  cause: string;
  remedy: string;
}

/** A user's text must not break a line or steer the terminal. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** One line that says where, why and what to do. */
export function formatFault({ file, sheet, line, cell, key, cause, remedy }: Fault): string {
  const detail = [sheet && t`sheet ${sheet}`, cell && t`cell ${cell}`, key].filter(Boolean).join(', ');
  return oneLine(`${file}${line ? `:${line}` : ''}${detail ? ` (${detail})` : ''}: ${cause} ${remedy}`);
}

/** Bad input. `faults` lists everything that was found. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly faults: readonly Fault[]) {
    super(faults.map(formatFault).join('\n'));
  }
}

/** Stops at bad input. */
export function refuse(place: Place, cause: string, remedy: string): never {
  throw new InputError([{ ...place, cause, remedy }]);
}

function distinct(faults: readonly Fault[]): Fault[] {
  return [...new Map(faults.map((fault) => [formatFault(fault), fault])).values()];
}

function mergedError(errors: unknown[]): unknown {
  const bug = errors.find((error) => !(error instanceof InputError));
  return bug ?? new InputError(distinct((errors as InputError[]).flatMap((error) => error.faults)));
}

/** Maps every item, so that the faults of all of them are thrown together. */
export function mapAll<T, R>(items: readonly T[], read: (item: T, index: number) => R): R[] {
  const errors: unknown[] = [];
  const results: R[] = [];
  items.forEach((item, index) => {
    try {
      results.push(read(item, index));
    } catch (error) {
      errors.push(error);
    }
  });
  if (errors.length > 0) throw mergedError(errors);
  return results;
}

/** `mapAll` for readers that wait for files. They run one by one, so that messages keep their order. */
export async function mapAllAsync<T, R>(items: readonly T[], read: (item: T) => R | Promise<R>): Promise<R[]> {
  const errors: unknown[] = [];
  const results: R[] = [];
  for (const item of items) {
    try {
      results.push(await read(item));
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw mergedError(errors);
  return results;
}

/** Runs every named step, and gives their results by name or throws all their faults together. */
export async function gather<T extends Record<string, () => unknown>>(
  steps: T,
): Promise<{ [K in keyof T]: Awaited<ReturnType<T[K]>> }> {
  const pairs = await mapAllAsync(Object.entries(steps), async ([name, step]) => [name, await step()]);
  return Object.fromEntries(pairs) as { [K in keyof T]: Awaited<ReturnType<T[K]>> };
}

/** Collects warnings, each once. */
export class Warnings {
  private readonly found: Fault[] = [];

  add(place: Place, cause: string, remedy: string): void {
    this.found.push({ ...place, cause, remedy });
  }

  list(): Fault[] {
    return distinct(this.found);
  }
}

/** A few items of a list, for a message. */
export function listSome(items: readonly (string | number)[], most = 8, between = ', '): string {
  const some = items.slice(0, most).join(between);
  return items.length > most ? t`${some} and ${items.length - most} more` : some;
}
