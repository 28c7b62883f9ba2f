// One-hour conditions: how they are computed, and what was tried.
import { BUILDING, FUMIGATION } from '../../../data/point.js';
import { substanceOf } from '../../../data/substances.js';
import { downwashSpeedMS } from '../../dispersion/release.js';
import { AXIS_HEIGHT_M } from '../../engine/one-hour/axis.js';
import { t } from '../../language.js';
import { hasBuildingEffect } from '../../scenario/buildings.js';
import { type Case, feelsStability, isFumigation, type OneHour } from '../../scenario/model.js';
import { notArisingText } from '../../wording/notes.js';
import { type Block, type Coefficient, formula, heading, only, paragraph, symbols, when } from './blocks.js';
import { effectName, hasWake } from './buildings.js';
import { inputTable } from './by-case.js';
import { distinct, inCases, recalledRows } from './uses.js';

const conditionsIn = ({ oneHours }: Case): OneHour[] => oneHours.filter(({ name }) => name !== undefined);

export function conditionMethod(cases: readonly Case[]): Block[] {
  // Without point sources a condition is only a weather, which the table of conditions gives.
  const named = cases.filter(({ points }) => points.length > 0).flatMap(conditionsIn);
  const has = (kind: OneHour['kind']): boolean => named.some((each) => each.kind === kind);
  const { stability, breakUp, layer } = FUMIGATION;
  const odours = distinct(cases, ({ oneHours, pollutants }) =>
    oneHours.length > 0 ? pollutants.flatMap((each) => substanceOf(each).sigmaYFactor ?? []) : [],
  );
  return [
    ...odours.map(({ item }) =>
      paragraph(
        t`For odour, σy is ${item} times that of three minutes, and the index is 10 log10 of the dilution ratio.`,
      ),
    ),
    ...when(named.length, () => [
      heading(t`Special conditions`),
      paragraph(
        t`Each condition's maximum is the highest value ${AXIS_HEIGHT_M} m above the ground on the line downwind of the stacks, found without a grid. Its distance and effective height are those of the source that gives most there.`,
        named.some(({ lidM }) => lidM === 'effective-height')
          ? t`A lid at the effective height is at that of the highest plume.`
          : '',
        has('downwash')
          ? t`In downwash, the wind at each stack's top is its exit speed over 1.5, and the effective height is the stack's own.`
          : '',
      ),
    ]),
    ...when(named.some(isFumigation), () => [
      paragraph(
        t`Fumigation follows the US EPA's screening model, with class ${stability}, CONCAWE's effective height He, and σ not widened for the hour. With several stacks, their maxima are added as if they fell in one place.`,
      ),
      formula`C = \frac{Q}{\sqrt{2\pi} u \left(\sigma_y + \frac{H_e}{8}\right) \left(H_e + 2\sigma_z\right)}`,
    ]),
    ...when(has('fumigation'), () => [
      paragraph(t`As a ground inversion breaks up, the distance x for a stack of height H solves:`),
      formula`x = ${breakUp} u \frac{\left(H_e + 2\sigma_z\right)^2 - H^2}{2}`,
    ]),
    ...when(has('coastal-fumigation'), () => [
      paragraph(
        t`A plume that starts inside the layer from the shore is not counted.`,
        t`By a coast, the distance x for a stack at a distance s from the shore solves:`,
      ),
      formula`${layer} \sqrt{x + s} = H_e + 2\sigma_z`,
    ]),
    ...when(named.some(isFumigation), () => [
      symbols(
        t`H, H_e: the stack's height, and the effective height (m) | x: the distance of the maximum (m)`,
        has('coastal-fumigation') ? t`s: the distance from the stack to the shore (m)` : '',
      ),
    ]),
  ];
}

function otherConditions(oneHour: OneHour, hasPoints: boolean): string {
  const { lidM, buildingEffect, shoreM, hour, minutes, kind } = oneHour;
  const stated = [
    lidM === 'effective-height' ? t`lid at the effective height` : lidM && t`lid at ${lidM} m`,
    kind === 'downwash' && t`no rise`,
    kind === 'fumigation' && t`Fumigation`,
    effectName(buildingEffect),
    shoreM !== undefined && t`${shoreM} m to the shore`,
    hour === undefined ? !hasPoints && t`the busiest hour` : t`${hour - 1}:00 to ${hour}:00`,
    hasPoints && !isFumigation(oneHour) && t`mean of ${minutes} minutes`,
  ];
  return stated.filter(Boolean).join(t`, `);
}

export function oneHourConditions(cases: readonly Case[]): Block[] {
  const list = (values: readonly (string | number)[]): string =>
    [...new Set(values)].map((each) => (typeof each === 'number' ? Number(each.toFixed(2)) : each)).join(', ');
  const tried = inputTable(
    cases,
    {
      topic: t`One-hour conditions`,
      caption: t`Conditions tried for one-hour values`,
      headings: [
        t`Special condition`,
        t`Wind direction (°)`,
        t`Wind speed (m/s)`,
        t`Speed at`,
        t`Stability`,
        t`Other conditions`,
      ],
      notes: cases.some(({ oneHours, points }) => oneHours.some(({ hour }) => hour === undefined) && points.length > 0)
        ? [t`Where no hour is set, every source works at once, under all these conditions, whatever its working hours.`]
        : [],
    },
    (owner) =>
      owner.oneHours.map((oneHour) => [
        oneHour.name,
        oneHour.directions ? list(oneHour.directions) : t`All directions`,
        list(
          (oneHour.kind === 'downwash'
            ? owner.points.flatMap(({ outlet: { stack } }) => (stack ? downwashSpeedMS(stack) : []))
            : oneHour.weathers.map(({ speedMS }) => speedMS)
          ).sort((a, b) => a - b),
        ),
        oneHour.speedAt === 'source' ? t`Source` : t`Anemometer`,
        feelsStability(owner) ? list(oneHour.weathers.map(({ stability }) => stability).sort()) : undefined,
        otherConditions(oneHour, owner.points.length > 0),
      ]),
  );
  return [
    ...tried,
    ...distinct(cases, notArisingText).map(({ item, cases: some }) => paragraph(inCases(item, some, cases))),
  ];
}

export function plantCoefficients(owner: Case): Coefficient[] {
  const [{ wake }, row] = [BUILDING, recalledRows(owner)];
  const rows = owner.pollutants.map((each) => ({ name: each, ...substanceOf(each) }));
  return [
    ...only(
      hasBuildingEffect(owner),
      row(t`Part of the rise lost to downdraft`, 'downdraft_loss'),
      row(t`Downdraft: its fall with H/Hb`, 'downdraft_slope'),
    ),
    ...only(
      hasWake(owner),
      [t`Wake`, [wake.startZ, wake.startY, wake.growth].join(', '), 'read'],
      row(t`Wake: the H/Hb up to which σy widens`, 'wake_sigma_y_ratio'),
    ),
    ...only(owner.oneHours.some(isFumigation), [t`Fumigation`, Object.values(FUMIGATION).join(', '), 'read']),
    ...rows.flatMap(({ name, standard, sigmaYFactor }) => [
      ...only(standard?.kind === 'goal', [`${name}: ${t`Goal`}`, String(standard?.hourly), 'recalled']),
      ...only(sigmaYFactor && owner.oneHours.length > 0, [t`Odour: the factor on σy`, String(sigmaYFactor), 'read']),
    ]),
  ];
}
