import { type Footprint, sizeOf } from '../../dispersion/footprint.js';
import { areaIntegral, fieldAt, type Integration, lineIntegral } from '../../dispersion/sectors.js';
import type { AnnualJob, PointFamily, Tile } from '../job.js';
import { type Curves, directCurves, tabulatedCurves } from './radial-curves.js';

/** A table's small kinks would keep a finer integration from ever settling. */
const RELATIVE_ERROR = { direct: { route: 1e-6, area: 1e-6 }, cpu: { route: 1e-3, area: 1e-5 } };

/** Fills `field` with one source's annual mean at unit emission, for each receptor. */
export function fillField(
  field: Float64Array,
  xy: Float64Array,
  footprint: Footprint,
  { value, cumulative, sweep }: Curves,
  options: Integration,
): void {
  if (footprint.kind === 'point') {
    const [x, y] = footprint.at;
    if (sweep && !options.smoothing) sweep(field, xy, x, y);
    else field.fill(NaN);
    for (let r = 0; r < field.length; r++) {
      if (Number.isNaN(field[r])) field[r] = fieldAt(value, xy[2 * r]! - x, xy[2 * r + 1]! - y, options.smoothing);
    }
    return;
  }
  const size = sizeOf(footprint);
  for (let r = 0; r < field.length; r++) {
    const receptor = [xy[2 * r]!, xy[2 * r + 1]!] as const;
    const total =
      footprint.kind === 'route'
        ? footprint.segments.reduce((sum, segment) => sum + lineIntegral(value, segment, receptor, options), 0)
        : footprint.regions.reduce((sum, region) => sum + areaIntegral(cumulative, region, receptor, options), 0);
    field[r] = total / size;
  }
}

/** Gives a function that adds a job's machinery, ships and stacks to a tile's values. */
export function pointAdder({ families, backend }: AnnualJob): (tile: Tile, values: Float64Array) => void {
  const [curvesOf, errors] =
    backend === 'direct' ? [directCurves, RELATIVE_ERROR.direct] : [tabulatedCurves, RELATIVE_ERROR.cpu];
  let kept: { heightM: number; curves: Map<PointFamily, Curves> } | undefined;
  return ({ xy, heightM }, values) => {
    if (kept?.heightM !== heightM)
      kept = { heightM, curves: new Map(families.map((each) => [each, curvesOf(each.climate, heightM)])) };
    const field = new Float64Array(xy.length / 2);
    for (const [{ sources, smoothing }, curves] of kept.curves) {
      for (const { footprint, terms } of sources) {
        fillField(field, xy, footprint, curves, {
          smoothing,
          relativeError: errors[footprint.kind === 'area' ? 'area' : 'route'],
        });
        for (const { layer, weight } of terms) {
          for (let r = 0, i = layer * field.length; r < field.length; r++, i++) values[i]! += weight * field[r]!;
        }
      }
    }
  };
}
