// By the similarity model each width has tables in every air, so a network of many widths shares a ladder of them.
import type { RoadShape } from '../../dispersion/road-point.js';
import type { RoadEmitter } from '../job.js';

/** Past so many widths, a road is a blend of two on a ladder with this ratio. */
interface Ladder {
  mostWidths: number;
  ratio: number;
}

/** One plume's side follows the width steeply. A year that the bands can serve fills the sides in, and needs fewer rungs. */
const FINE: Ladder = { mostWidths: 40, ratio: 1.04 };
export const BANDS_LADDER: Ladder = { mostWidths: 16, ratio: 1.08 };

/** Gives a function for the shapes that stand for one of these roads, each with its part of the emission. */
export function widthBlend(
  roads: readonly { shape: RoadShape }[],
  { mostWidths, ratio } = FINE,
): (shape: RoadShape) => [RoadShape, part: number][] {
  if (new Set(roads.map(({ shape }) => shape.widthM)).size <= mostWidths) return (shape) => [[shape, 1]];
  return (shape) => {
    const place = Math.log(shape.widthM) / Math.log(ratio);
    return [Math.floor(place), Math.floor(place) + 1].map((rung) => [
      { ...shape, widthM: ratio ** rung },
      1 - Math.abs(place - rung),
    ]);
  };
}

/** Some of an annual job's roads, as the tuned paths take them. */
export function onFewWidths(roads: readonly RoadEmitter[], all = roads, ladder = FINE): RoadEmitter[] {
  const blend = widthBlend(
    all.filter(({ year }) => year),
    ladder,
  );
  return roads.flatMap((road) =>
    road.year
      ? blend(road.shape).map(([shape, part]) => ({
          ...{ ...road, shape },
          terms: road.terms.map((term) => ({ ...term, emission: term.emission.map((each) => each * part) })),
        }))
      : road,
  );
}
