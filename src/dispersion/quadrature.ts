// The 15-point Kronrod rule on [−1, 1] and the 7-point Gauss rule inside it, from the centre outward.
const NODES = [
  0, 0.2077849550078985, 0.4058451513773972, 0.5860872354676911, 0.7415311855993945, 0.8648644233597691,
  0.9491079123427585, 0.9914553711208126,
];
const KRONROD = [
  0.2094821410847278, 0.2044329400752989, 0.1903505780647854, 0.1690047266392679, 0.1406532597155259,
  0.1047900103222502, 0.0630920926299786, 0.0229353220105292,
];
const GAUSS = [0.4179591836734694, 0, 0.3818300505051189, 0, 0.2797053914892767, 0, 0.1294849661688697, 0];

interface Panel {
  from: number;
  to: number;
  value: number;
  error: number;
}

function panel(f: (s: number) => number, from: number, to: number): Panel {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  let [fine, coarse] = [0, 0];
  for (let i = 0; i < NODES.length; i++) {
    const values = i === 0 ? f(middle) : f(middle - half * NODES[i]!) + f(middle + half * NODES[i]!);
    fine += KRONROD[i]! * values;
    coarse += GAUSS[i]! * values;
  }
  return { from, to, value: fine * half, error: Math.abs(fine - coarse) * half };
}

const MOST_PANELS = 500;
export const USUAL_ERROR = 1e-6;

/**
 * ∫ f from `from` to `to`, by adaptive Gauss–Kronrod, to an estimated relative or absolute error. `breaks` must
 * name f's jumps and narrow peaks, which sampling alone could miss. Those outside the range are passed over.
 */
export function integrate(
  f: (s: number) => number,
  from: number,
  to: number,
  breaks: readonly number[] = [],
  relativeError = USUAL_ERROR,
  absoluteError = 0,
): number {
  const ends = [from, ...breaks.filter((s) => s > from && s < to).sort((a, b) => a - b), to];
  const panels = ends.slice(1).map((end, i) => panel(f, ends[i]!, end));
  for (;;) {
    let [value, error, worst] = [0, 0, 0];
    panels.forEach((each, i) => {
      value += each.value;
      error += each.error;
      if (each.error > panels[worst]!.error) worst = i;
    });
    if (error <= relativeError * Math.abs(value) || error <= absoluteError || panels.length >= MOST_PANELS)
      return value;
    const split = panels[worst]!;
    const middle = (split.from + split.to) / 2;
    panels.splice(worst, 1, panel(f, split.from, middle), panel(f, middle, split.to));
  }
}

/** Breaks on both sides of `centre`, from `scale` out to `reach`, each four times as far as the last. */
export function breaksAround(centre: number, scale: number, reach: number): number[] {
  const breaks = [centre];
  for (let step = scale; step < reach; step *= 4) breaks.push(centre - step, centre + step);
  return breaks;
}

/** The positions of Gauss's two nodes in [0, 1]. Each has the weight ½. */
export const GAUSS_2 = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)] as const;
