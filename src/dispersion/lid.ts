// An inversion lid, which reflects a plume as the ground does.

const MOST_MIRRORS = 2000;

/**
 * A formula under an inversion lid at height L: the sum over mirror sources at H + 2nL, to convergence. A puff's far
 * mirrors fall off only as 1/n², so the rest of them is added in one.
 */
export function underLid(
  at: (sourceHeightM: number) => number,
  sourceHeightM: number,
  lidM: number | undefined,
  isPuff: boolean,
): number {
  let sum = at(sourceHeightM);
  if (lidM === undefined) return sum;
  for (let n = 1; n <= MOST_MIRRORS; n++) {
    const pair = at(sourceHeightM + 2 * n * lidM) + at(sourceHeightM - 2 * n * lidM);
    sum += pair;
    if (isPuff && n * pair <= 0.02 * sum) return sum + (pair * n * n) / (n + 0.5);
    if (pair <= 1e-8 * sum) break;
  }
  return sum;
}

/** A plume this deep, in lid heights, fills the layer evenly to within 10⁻⁸. Any deeper one gives the same. */
export const MIXED_LIDS = 2;
