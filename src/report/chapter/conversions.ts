// The conversions from NOx to NO2 and from the year to the day, as the method states them.
import { groups } from 'd3-array';
import { needsBackground, type No2Method } from '../../dispersion/no2.js';
import { t } from '../../language.js';
import { type Case, type DailyMethod, hasSimilarityRoads } from '../../scenario/model.js';
import { significant } from '../../wording/numbers.js';
import { dailyName, groupName, periodName, substanceName } from '../../wording/terms.js';
import { type Block, formula, type Formula, heading, paragraph, symbols, when } from './blocks.js';
import { dailyMethodsOf, distinct, inCases, no2MethodsOf } from './uses.js';

const n = (value: number): string => significant(value, 6);
const plus = (value: number): string => `${value < 0 ? '-' : '+'} ${n(Math.abs(value))}`;

const [NO2, NOX] = ['NO}_2', 'NOx}'].map((name) => String.raw`\left[\mathrm{${name}\right]`) as [string, string];
const BG = String.raw`_{\mathrm{BG}}`;

function no2Formula(method: No2Method): Formula {
  if (method.method === 'all') return formula`${NO2}_R = ${NOX}_R`;
  if (method.method === 'exponential')
    return formula`${NO2}_R = ${NOX}_R \left(1 - \frac{\alpha}{1+\beta} \left(\exp\left(-\gamma O_3 r\right) + \beta\right)\right)`;
  if (method.method === 'ratio') return formula`${NO2}_R = ${NOX}_R \frac{${NO2}${BG}}{${NOX}${BG}}`;
  const [a, b] = [n(method.a), n(method.b)];
  if (method.method === 'power') return formula`${NO2}_R = ${a} ${NOX}_T^{${b}} - ${a} ${NOX}${BG}^{${b}}`;
  return formula`${NO2}_R = ${a} ${NOX}_R^{${b}} \left(1 - \frac{${NOX}${BG}}{${NOX}_T}\right)^{${n(method.c)}}`;
}

function no2Symbols(method: No2Method): Block {
  if (method.method !== 'exponential')
    return symbols(t`R, BG, T: the contribution, the background and their sum (ppm)`);
  const { stacks, vehicles, betaByDay, ozone } = method;
  return symbols(
    t`r: the distance from each source, which is converted by itself (m) | O_3: the ozone, ${ozone.day} ppm by day and ${ozone.night} ppm by night | β: ${betaByDay} by day and 0 by night | α, γ: ${stacks.alpha} and ${stacks.gamma} for stacks and ships, and ${vehicles.alpha} and ${vehicles.gamma} for other sources`,
  );
}

function dailyFormula(method: DailyMethod): Formula {
  if (method.method === 'linear') return formula`Y = ${n(method.a)} \left(R + B\right) ${plus(method.b)}`;
  const { a0, a1, b0, b1 } = method;
  return formula`Y = \left(${n(a0)} ${plus(a1)} e\right) \left(R + B\right) + \left(${n(b0)} ${plus(b1)} e\right),\quad e = \exp\left(-\frac{R}{B}\right)`;
}

const fitNote = ({ fit }: No2Method | DailyMethod): string =>
  fit ? t`, fitted to ${fit.n} stations' values with R² = ${fit.r2.toFixed(3)}` : '';

export function conversionBlocks(cases: readonly Case[]): Block[] {
  const stated = (lines: { item: [string, Formula]; cases: string[] }[]): Block[] =>
    groups(lines, ({ item }) => item[1].tex).flatMap(([, alike]) => [
      paragraph(t`${alike.map(({ item, cases: some }) => inCases(item[0], some, cases)).join(t`; `)}:`),
      alike[0]!.item[1],
    ]);
  const no2 = distinct(cases, (owner) =>
    no2MethodsOf(owner).map(({ method, group, period = 'year' }): [string, Formula] => [
      (group === undefined ? t`For the ${periodName(period)}` : t`For the group ${groupName(group)}, converted apart`) +
        fitNote(method),
      no2Formula(method),
    ]),
  );
  const isShared = cases.some(
    (owner) =>
      owner.groups.length > 1 &&
      no2MethodsOf(owner).some(({ method }) => method.method !== 'ratio' && needsBackground(method)),
  );
  const daily = distinct(cases, (owner) =>
    dailyMethodsOf(owner).map(({ pollutant, method }): [string, Formula] => [
      t`${substanceName({ pollutant })}, ${dailyName(pollutant)}` + fitNote(method),
      dailyFormula(method),
    ]),
  );
  const caveat = (methodsOf: (owner: Case) => { method: No2Method | DailyMethod }[]): Block[] =>
    when(
      cases.some(
        (owner) =>
          hasSimilarityRoads(owner) && methodsOf(owner).some(({ method }) => method.method.startsWith('road-')),
      ),
      () => [
        paragraph(
          t`This conversion was fitted for use with the road manual's formula. It is applied unchanged to the similarity model's values, for which it has not been tested.`,
        ),
      ],
    );
  return [
    ...when(no2.length, () => [
      heading(t`From NOx to NO2`),
      ...stated(no2),
      ...distinct(cases, (owner) => no2MethodsOf(owner).map(({ method }) => no2Symbols(method))).map(
        ({ item }) => item,
      ),
      ...caveat(no2MethodsOf),
      ...when(isShared, () => [
        paragraph(
          t`The sum of NOx is converted. A group's NO2 is the rise when its NOx joins that of the groups before it.`,
        ),
      ]),
    ]),
    ...when(daily.length, () => [
      heading(t`From the annual mean to the daily value`),
      ...stated(daily),
      symbols(t`Y: the daily value | R, B: the annual means of the contribution and the background`),
      ...caveat(dailyMethodsOf),
    ]),
  ];
}
