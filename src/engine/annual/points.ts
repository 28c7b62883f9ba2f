import { type Footprint, sizeOf } from '../../dispersion/footprint.js';
import { areaIntegral, fieldAt, type Integration, lineIntegral } from '../../dispersion/sectors.js';
import { groundRiseM } from '../../dispersion/terrain.js';
import type { XY } from '../../geometry/plane.js';
import { remembered } from '../../tables/memo.js';
import type { AnnualJob, PointFamily, Tile } from '../job.js';
import { integrateOutline } from './edge-walk.js';
import { type Outline, outlinesOf } from './outlines.js';
import { type Curves, keptCurves } from './radial-curves.js';
import { type OverRise, directOverRise, tabulatedOverRise } from './terrain.js';

/** A table's small kinks would keep a finer integration from ever settling. */
const RELATIVE_ERROR = { direct: { route: 1e-6, area: 1e-6 }, cpu: { route: 1e-3, area: 1e-5 } };

/** One source's annual mean at unit emission, at one receptor. */
export function unitValue(
  footprint: Footprint,
  { value, cumulative }: Curves,
  receptor: XY,
  options: Integration,
): number {
  if (footprint.kind === 'point')
    return fieldAt(value, receptor[0] - footprint.at[0], receptor[1] - footprint.at[1], options.smoothing);
  const total =
    footprint.kind === 'route'
      ? footprint.segments.reduce((sum, segment) => sum + lineIntegral(value, segment, receptor, options), 0)
      : footprint.regions.reduce((sum, region) => sum + areaIntegral(cumulative, region, receptor, options), 0);
  return total / sizeOf(footprint);
}

/** A route or an area as the kernel takes it. */
interface Spread {
  outlines: Outline[];
  size: number;
}

const EVERY_DIRECTION = new Float64Array(16).fill(1);

/** Fills a field with the same for a route or an area, by the kernel wherever that is sure of its sum. */
function fillFromRings(
  field: Float64Array,
  xy: Float64Array,
  { outlines, size }: Spread,
  curves: Curves,
  options: Integration,
): void {
  field.fill(0);
  for (const outline of outlines) {
    const found = integrateOutline(outline, curves.rings!, xy, options.smoothing, EVERY_DIRECTION);
    for (let r = 0; r < field.length; r++) {
      const total = Number.isNaN(found[r])
        ? unitValue(outline.footprint, curves, [xy[2 * r]!, xy[2 * r + 1]!], options) * sizeOf(outline.footprint)
        : found[r]!;
      field[r]! += total / size;
    }
  }
}

type Source = PointFamily['sources'][number];

interface Tables {
  level: Curves;
  overRise: OverRise;
}

function fillField(
  field: Float64Array,
  { xy, groundM }: Tile,
  source: Source,
  spread: Spread | undefined,
  { level, overRise }: Tables,
  options: Integration,
): void {
  const { footprint } = source;
  if (footprint.kind === 'point' && level.sweep && !options.smoothing) level.sweep(field, xy, ...footprint.at);
  else if (spread) fillFromRings(field, xy, spread, level, options);
  else field.fill(NaN);
  const [one, oneXY] = [new Float64Array(1), new Float64Array(2)];
  const valueAt = (receptor: XY, curves: Curves): number => {
    if (!spread || !curves.rings) return unitValue(footprint, curves, receptor, options);
    oneXY.set(receptor);
    fillFromRings(one, oneXY, spread, curves, options);
    return one[0]!;
  };
  const hasTerrain = source.groundM !== undefined;
  for (let r = 0; r < field.length; r++) {
    const riseM = hasTerrain ? groundRiseM(source.groundM, groundM![r]) : 0;
    if (riseM === 0 && !Number.isNaN(field[r])) continue;
    const receptor: XY = [xy[2 * r]!, xy[2 * r + 1]!];
    field[r] = riseM === 0 ? valueAt(receptor, level) : overRise(riseM, (curves) => valueAt(receptor, curves));
  }
}

/** Gives a function that adds a job's machinery, ships and stacks to a tile's values. */
export function pointAdder({ families, backend }: AnnualJob): (tile: Tile, values: Float64Array) => void {
  const [curvesOf, overRiseOf, errors] =
    backend === 'direct'
      ? [keptCurves.direct, directOverRise, RELATIVE_ERROR.direct]
      : [keptCurves.tabulated, tabulatedOverRise, RELATIVE_ERROR.cpu];
  const tablesOf = ({ climate }: PointFamily, heightM: number): Tables => {
    let overRise: OverRise | undefined;
    return {
      level: curvesOf(climate, heightM),
      overRise: (riseM, valueBy) => (overRise ??= overRiseOf(climate, heightM))(riseM, valueBy),
    };
  };
  const spreadOf = remembered((footprint: Footprint): Spread | undefined =>
    backend === 'direct' || footprint.kind === 'point'
      ? undefined
      : { outlines: outlinesOf(footprint), size: sizeOf(footprint) },
  );
  let kept: { heightM: number; tables: Map<PointFamily, Tables> } | undefined;
  return (tile, values) => {
    const { xy, heightM } = tile;
    if (kept?.heightM !== heightM)
      kept = { heightM, tables: new Map(families.map((each) => [each, tablesOf(each, heightM)])) };
    const field = new Float64Array(xy.length / 2);
    for (const [{ sources, smoothing }, tables] of kept.tables) {
      for (const source of sources) {
        const relativeError = errors[source.footprint.kind === 'area' ? 'area' : 'route'];
        fillField(field, tile, source, spreadOf(source.footprint), tables, { smoothing, relativeError });
        for (const { layer, weight } of source.terms) {
          for (let r = 0, i = layer * field.length; r < field.length; r++, i++) values[i]! += weight * field[r]!;
        }
      }
    }
  };
}
