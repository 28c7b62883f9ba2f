/** A function that computes its value once for each key. */
export function remembered<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}

/** The same for arguments that are equal as JSON. It forgets all but the values that were last used. */
export function rememberedAlike<A extends unknown[], V>(most: number, compute: (...given: A) => V): (...given: A) => V {
  const known = new Map<string, V>();
  return (...given) => {
    const key = JSON.stringify(given);
    const value = known.has(key) ? known.get(key)! : compute(...given);
    known.delete(key);
    known.set(key, value);
    if (known.size > most) known.delete(known.keys().next().value!);
    return value;
  };
}
