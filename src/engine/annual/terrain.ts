// A source's annual field where the ground rises. Each rise has curves of its own.
import { max } from 'd3-array';
import type { Climate } from '../../dispersion/point-annual.js';
import { overGround } from '../../dispersion/terrain.js';
import { type Curves, directCurves, tabulatedCurves } from './radial-curves.js';

/** A receptor's value, from its rise and a function that gives its value by any curves. */
export type OverRise = (riseM: number, valueBy: (curves: Curves) => number) => number;

export const climateOver = (climate: Climate, riseM: number): Climate =>
  climate.map(({ release, shares }) => ({ release: overGround(release, riseM), shares }));

/** Ground above the highest plume changes nothing more. */
const topOf = (climate: Climate): number => max(climate, ({ release }) => release.sourceHeightM) ?? 0;

/** The formulas as written. */
export function directOverRise(climate: Climate, receptorHeightM: number): OverRise {
  const topM = topOf(climate);
  const curvesAt = (riseM: number): Curves => directCurves(climateOver(climate, riseM), receptorHeightM);
  const atTop = curvesAt(topM);
  return (riseM, valueBy) => valueBy(riseM >= topM ? atTop : curvesAt(riseM));
}

/** Rises up to the highest plume are tabulated on this many levels, and at first on every so many of them. */
const [LEVELS, FIRST_SPAN] = [512, 16];
/** A line across a span of levels must come this near to its middle. The value is then taken from half the span. */
const MOST_SPAN_ERROR = 0.004;

/** From tables at levels of rise, which are filled when first needed. A span is halved until a line will do. */
export function tabulatedOverRise(climate: Climate, receptorHeightM: number): OverRise {
  const [topM, direct] = [topOf(climate), directOverRise(climate, receptorHeightM)];
  const tables = Array<Curves | undefined>(LEVELS + 1).fill(undefined);
  const tableAt = (level: number): Curves =>
    (tables[level] ??= tabulatedCurves(climateOver(climate, (topM * level) / LEVELS), receptorHeightM));
  return (riseM, valueBy) => {
    if (riseM >= topM) return valueBy(tableAt(LEVELS));
    const level = (LEVELS * riseM) / topM;
    let from = level - (level % FIRST_SPAN);
    let low = valueBy(tableAt(from));
    let high = valueBy(tableAt(from + FIRST_SPAN));
    for (let half = FIRST_SPAN / 2; half >= 1; half /= 2) {
      const middle = valueBy(tableAt(from + half));
      const isStraight = Math.abs((low + high) / 2 - middle) <= MOST_SPAN_ERROR * middle;
      if (level < from + half) high = middle;
      else [from, low] = [from + half, middle];
      if (isStraight) return low + ((high - low) * (level - from)) / half;
    }
    return direct(riseM, valueBy);
  };
}
