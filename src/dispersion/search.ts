// Searches along a distance, which may be anything from metres to hundreds of kilometres.

/** The least distance from `fromM` on at which a function that ends above 0 is no longer below it. */
export function firstRoot(f: (distanceM: number) => number, fromM: number): number {
  let [low, high] = [fromM, fromM];
  while (f(high) < 0) [low, high] = [high, 1.25 * high];
  while (high - low > 1e-11 * high) {
    if (f((low + high) / 2) < 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return high;
}

/** The highest point between two distances, on ever finer rows. It copes with σ's small jumps, as a golden section does not. */
export function highestBetween(
  f: (distanceM: number) => number,
  fromM: number,
  toM: number,
): [distanceM: number, value: number] {
  const STEPS = 12;
  let best: [number, number] = [fromM, f(fromM)];
  for (let [low, high] = [fromM, toM]; high - low > 1e-6 * high;) {
    const stepM = (high - low) / STEPS;
    for (let i = 0; i <= STEPS; i++) {
      const value = f(low + i * stepM);
      if (value > best[1]) best = [low + i * stepM, value];
    }
    [low, high] = [Math.max(best[0] - stepM, low), Math.min(best[0] + stepM, high)];
  }
  return best;
}
