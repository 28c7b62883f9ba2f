// A drawing's units and position, which it does not reliably state.
import { refuse } from '../../../faults.js';
import { t } from '../../../language.js';
import type { Inputs } from '../../../tables/files.js';
import type { Crs } from '../../crs.js';
import { projectChecked } from '../../lon-lat.js';
import { boxOf, type XY } from '../../plane.js';
import type { ToPlane } from '../feature.js';
import { type Contents, type Control, type FeatureRef, positionsOf } from '../layer.js';

const METRES = { m: 1, mm: 0.001 };

/** No units, inches and metres. Programs leave a template's inches in the header whatever is drawn. */
const TAKEN_AS_METRES = [0, 1, 6];
const MILLIMETRES = 4;

/** In metres, a site plan this wide is doubtful, and then unbelievable. */
const WIDE_M = 5_000;
const TOO_WIDE_M = 30_000;

const rounded = (value: number): number => Number(value.toPrecision(4));

/** Templates say millimetres whatever is drawn too, so the header is believed only where metres cannot be meant. */
export function metresPerUnit({ features, unitsCode = 0 }: Contents, ref: FeatureRef, { warnings }: Inputs): number {
  const { file, namedAt = { file }, units } = ref;
  if (units) return METRES[units];
  const [[west, south], [east, north]] = boxOf(positionsOf(features));
  const across = Math.max(east - west, north - south);
  const cause = t`"${file}" may be in metres or millimetres: what is read of it is ${rounded(across)} m or ${rounded(across / 1000)} m across.`;
  const remedy = t`Write units: m or units: mm beside \`file\`. For any other unit, give \`place\`.`;
  if (unitsCode === MILLIMETRES && across > TOO_WIDE_M) {
    warnings.add(
      namedAt,
      t`"${file}" says that it is in millimetres, which makes what is read of it ${rounded(across / 1000)} m across.`,
      remedy,
    );
    return METRES.mm;
  }
  if (across > TOO_WIDE_M || !TAKEN_AS_METRES.includes(unitsCode)) refuse(namedAt, cause, remedy);
  if (across > WIDE_M)
    warnings.add(namedAt, t`"${file}" is taken to be in metres, and so ${rounded(across)} m across.`, remedy);
  return METRES.m;
}

const MOST_SCALE_ERROR = 0.01;

/** Moves, turns and scales a drawing so that two of its points fall on their true positions. */
export function placedBy(
  controls: readonly [Control, Control],
  { file, namedAt = { file }, units, epsg }: FeatureRef,
  crs: Crs | undefined,
  { warnings }: Inputs,
): ToPlane {
  if (epsg !== undefined)
    refuse(namedAt, t`\`place\` and \`crs\` both say where the drawing lies.`, t`Give one of the two.`);
  const [{ drawing: p }, { drawing: q }] = controls;
  const [a, b] = controls.map(({ at }) => ('lon' in at ? projectChecked([at.lon, at.lat], crs, namedAt) : at)) as [
    XY,
    XY,
  ];
  const [u, v, east, north] = [q[0] - p[0], q[1] - p[1], b[0] - a[0], b[1] - a[1]];
  const [drawn, trueM] = [Math.hypot(u, v), Math.hypot(east, north)];
  if (!(drawn > 1e-9 && trueM > 0.01))
    refuse(namedAt, t`The two points of \`place\` are at one spot.`, t`Choose two points that are far apart.`);
  const fits = (scale: number): boolean => Math.abs(trueM / drawn / scale - 1) <= MOST_SCALE_ERROR;
  const cause = t`The points of \`place\` are ${rounded(drawn)} apart in the drawing, and ${rounded(trueM)} m on the ground.`;
  if (units && !fits(METRES[units])) refuse(namedAt, cause, t`Check the two points and \`units\`.`);
  if (!Object.values(METRES).some(fits))
    warnings.add(
      namedAt,
      cause,
      t`The drawing is scaled to fit. If it is in metres or millimetres, check the two points.`,
    );
  const [cos, sin] = [(u * east + v * north) / drawn ** 2, (u * north - v * east) / drawn ** 2];
  return ([x, y]) => [a[0] + cos * (x - p[0]) - sin * (y - p[1]), a[1] + sin * (x - p[0]) + cos * (y - p[1])];
}
