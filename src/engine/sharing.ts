import type { Case } from '../scenario/model.js';

/** Gives one shared item for all the sources that have the same key. Each source's key is made once. */
export function sharing<S, T>(
  keyOf: (source: S, owner: Case) => unknown,
  make: (source: S, owner: Case) => T,
): { of(source: S, owner: Case): T; all(): T[] } {
  const [byKey, bySource] = [new Map<string, T>(), new Map<S, T>()];
  const of = (source: S, owner: Case): T => {
    if (!bySource.has(source)) {
      const key = JSON.stringify(keyOf(source, owner));
      if (!byKey.has(key)) byKey.set(key, make(source, owner));
      bySource.set(source, byKey.get(key)!);
    }
    return bySource.get(source)!;
  };
  return { of, all: () => [...byKey.values()] };
}
