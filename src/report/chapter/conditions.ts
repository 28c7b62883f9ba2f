// One-hour conditions: how they are computed, and what was tried.
import { BUILDING, FUMIGATION } from '../../../data/point.js';
import { substanceOf } from '../../../data/substances.js';
import { downwashSpeedMS } from '../../dispersion/release.js';
import { AXIS_HEIGHT_M } from '../../engine/one-hour/axis.js';
import { t } from '../../language.js';
import { hasBuildingEffect } from '../../scenario/buildings.js';
import { type Case, isFumigation, type OneHour } from '../../scenario/model.js';
import { notArisingText } from '../../wording/notes.js';
import { type Block, type Coefficient, formula, heading, inputTable, only, paragraph, when } from './blocks.js';
import { effectName, hasWake } from './buildings.js';
import { asGiven } from './cells.js';
import { distinct, inCases, recalledRows } from './uses.js';

const conditionsIn = ({ oneHours }: Case): OneHour[] => oneHours.filter(({ name }) => name !== undefined);

export function conditionMethod(cases: readonly Case[]): Block[] {
  const named = cases.flatMap(conditionsIn);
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
      formula('C = Q / (√(2π) u (σ_{y} + H_{e}/8) (H_{e} + 2σ_{z}))'),
    ]),
    ...when(has('fumigation'), () => [
      paragraph(t`As a ground inversion breaks up, the distance x for a stack of height H solves:`),
      formula(`x = ${breakUp} u ((H_{e} + 2σ_{z})² − H²) / 2`),
    ]),
    ...when(has('coastal-fumigation'), () => [
      paragraph(
        t`A plume that starts inside the layer from the shore is not counted.`,
        t`By a coast, the distance x for a stack at a distance s from the shore solves:`,
      ),
      formula(`${layer} √(x + s) = H_{e} + 2σ_{z}`),
    ]),
  ];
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
        t`Speed (m/s)`,
        t`Speed at`,
        t`Stability`,
        t`Lid (m)`,
        t`Buildings`,
        t`To the shore (m)`,
        t`Hour`,
        t`Minutes`,
      ],
      notes: cases.some(({ oneHours, points }) => oneHours.some(({ hour }) => hour === undefined) && points.length > 0)
        ? [t`Where no hour is set, every source works at once, under all these conditions, whatever its working hours.`]
        : [],
    },
    ({ oneHours, points }) =>
      oneHours.map((oneHour) => [
        oneHour.name,
        oneHour.directions ? list(oneHour.directions) : t`All directions`,
        list(
          (oneHour.kind === 'downwash'
            ? points.flatMap(({ outlet: { stack } }) => (stack ? downwashSpeedMS(stack) : []))
            : oneHour.weathers.map(({ speedMS }) => speedMS)
          ).sort((a, b) => a - b),
        ),
        oneHour.speedAt === 'source' ? t`Source` : t`Anemometer`,
        points.length > 0 ? list(oneHour.weathers.map(({ stability }) => stability).sort()) : undefined,
        oneHour.lidM === 'effective-height' ? t`Effective height` : asGiven(oneHour.lidM),
        effectName(oneHour.buildingEffect),
        asGiven(oneHour.shoreM),
        oneHour.hour === undefined ? t`Busiest` : `${oneHour.hour - 1}–${oneHour.hour}`,
        points.length > 0 && !isFumigation(oneHour) ? asGiven(oneHour.minutes) : undefined,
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
