// Warnings about scenarios that are valid, but probably not what was meant.
import { group, min } from 'd3-array';
import type { Emitted } from '../../data/pollutants.js';
import { listSome } from '../faults.js';
import { gridPosition } from '../geometry/grid.js';
import { nearestOn, type Segment, segmentsOf, type XY } from '../geometry/plane.js';
import { t } from '../language.js';
import type { Context } from './context.js';
import { warnOfUnknownGroups } from './growth.js';
import { type Case, EXISTING, rateOf, roadUnder } from './model.js';

/** The models are used out to a few kilometres. */
const FAR_M = 10_000;

function warnOfDistance({ receptors, grid }: Case, segments: readonly Segment[], { root, inputs }: Context): void {
  const corner = grid && gridPosition(grid, (grid.columns - 1) / 2, (grid.rows - 1) / 2);
  const radiusM = grid ? (grid.spacingM * Math.hypot(grid.columns, grid.rows)) / 2 : 0;
  const places = [
    ...receptors.map(({ name, at }) => ({ name, at, radiusM: 0 })),
    ...(corner ? [{ name: t`the grid`, at: corner, radiusM }] : []),
  ];
  const isNear = ([x, y]: XY, reachM: number): boolean =>
    segments.some(({ start }) => Math.hypot(x - start[0], y - start[1]) < reachM) ||
    nearestOn(segments, [x, y]).distanceM < reachM;
  const far = places.filter(({ at, radiusM }) => !isNear(at, FAR_M + radiusM));
  if (far.length === 0) return;
  const areSwapped = far.every(({ at, radiusM }) => isNear([at[1], at[0]], FAR_M + radiusM));
  const km = (min(far.slice(0, 20), ({ at }) => nearestOn(segments, at).distanceM)! / 1000).toFixed(0);
  inputs.warnings.add(
    root.at('receptors').place,
    t`Every source is about ${km} km or more from ${listSome(far.map(({ name }) => name))}.`,
    areSwapped
      ? t`x and y look swapped: here x is east, while a Japanese survey calls north X.`
      : t`Check that all positions are in one coordinate system.`,
  );
}

/** A printed wind table holds for one source height. */
function warnOfSharedWind({ roads }: Case, { root, inputs }: Context): void {
  for (const sharing of group(roads, (road) => road.wind).values()) {
    const heights = [...new Set(sharing.map((road) => road.shape.sourceHeightM))].sort((a, b) => a - b);
    if (heights.length === 1) continue;
    inputs.warnings.add(
      root.at('weather').place,
      t`One wind table serves source heights of ${listSome(heights)} m, though it holds for only one.`,
      t`Use \`hourly\` weather, or give the other roads their own \`wind_by_hour\`.`,
    );
  }
}

function warnOfGroupNames({ groups }: Case, { root, inputs }: Context): void {
  const alike = groups.find(
    (name) => name !== EXISTING && /^(ex[a-z]+ng|current|baseline|background)|現況|現状|既存|一般/i.test(name),
  );
  if (alike)
    inputs.warnings.add(
      root.at('sources').place,
      t`The group "${alike}" counts in the project's share.`,
      t`If it is there without the project, name it "${EXISTING}".`,
    );
}

function warnOfIdleConversion({ groups }: Case, context: Context): void {
  warnOfUnknownGroups(context.root.at('conversion').at('groups'), groups, context);
}

/** A printed joint frequency holds for one set of working hours. */
function warnOfSharedFrequency({ points }: Case, { root, inputs }: Context): void {
  if (
    [...group(points, ({ joint }) => joint).values()].every(
      (sharing) => new Set(sharing.map(({ hours }) => hours.join())).size === 1,
    )
  )
    return;
  inputs.warnings.add(
    root.at('weather').place,
    t`One joint frequency serves sources with different working hours.`,
    t`Use \`hourly\` weather, or give each its own \`joint_frequency\`.`,
  );
}

function warnOfGrowth({ pollutants }: Case, { root, inputs }: Context): void {
  const growth = root.at('growth');
  const rates = growth.at('background');
  if (pollutants.includes('NO2') && rates.at('NOx').given !== rates.at('NO2').given) {
    inputs.warnings.add(
      rates.place,
      t`Only one of the NOx and NO2 backgrounds changes, though the conversion uses both.`,
      t`Give both a rate.`,
    );
  }
  for (const [, { value, place }] of [...rates.entries(), ...growth.at('traffic').entries()]) {
    if (value === 1 || Math.abs(value! - 1) > 0.09) continue;
    inputs.warnings.add(
      place,
      t`${value!} is taken as a rise of ${value!}% a year.`,
      t`For a ratio of 0.98 a year, write -2.`,
    );
  }
}

/** Nobody lives on the carriageway, and the standards do not apply there. Under a viaduct, somebody may. */
function warnOfCarriageway({ roads, receptors }: Case, { root, inputs }: Context): void {
  const low = roads.filter(({ shape }) => shape.sourceHeightM < 4);
  const on = receptors.filter(({ at }) => roadUnder(low, at, -1e-6));
  if (on.length > 0)
    inputs.warnings.add(
      root.at('receptors').place,
      t`${listSome(on.map(({ name }) => name))} lies on a carriageway.`,
      t`Check its position. A section's offsets are from the centre line, not from the road's edge.`,
    );
}

function warnOfNoEmission({ emitted, roads, points }: Case, { root, inputs }: Context): void {
  const isEmitted = (name: Emitted): boolean =>
    points.some((source) => rateOf(source, name) > 0) ||
    roads.some(({ emissions }) =>
      emissions.some(({ pollutant, byHour }) => pollutant === name && byHour.some(Boolean)),
    );
  const silent = emitted.filter((name) => !isEmitted(name));
  // A case that removes or scales away all its sources means to.
  if (silent.length > 0 && roads.length + points.length > 0 && !root.at('scale').given)
    inputs.warnings.add(
      root.at('pollutants').place,
      t`No source emits ${listSome(silent)}, so its contribution is 0 everywhere.`,
      t`Give its emission, or remove it here.`,
    );
}

/** Every source as segments. A point is one of no length. */
function segmentsOfSources({ roads, points, dust }: Case): Segment[] {
  const spots = points.flatMap(({ footprint }): Segment[] =>
    footprint.kind === 'point' ? [{ start: footprint.at, direction: [0, 1], lengthM: 0 }] : [],
  );
  return [
    ...roads.flatMap((road) => road.segments),
    ...spots,
    ...segmentsOf([...points, ...dust].flatMap(({ outline }) => outline)),
  ];
}

export function warnOfSlips(scenarioCase: Case, context: Context): void {
  const segments = segmentsOfSources(scenarioCase);
  if (segments.length > 0) warnOfDistance(scenarioCase, segments, context);
  for (const warn of [
    warnOfSharedWind,
    warnOfSharedFrequency,
    warnOfGroupNames,
    warnOfIdleConversion,
    warnOfGrowth,
    warnOfCarriageway,
    warnOfNoEmission,
  ])
    warn(scenarioCase, context);
}
