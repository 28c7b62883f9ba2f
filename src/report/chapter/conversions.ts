// The conversions from NOx to NO2 and from the year to the day, as the method states them.
import { needsBackground, type No2Method } from '../../dispersion/no2.js';
import { t } from '../../language.js';
import type { Case, DailyMethod } from '../../scenario/model.js';
import { significant } from '../../wording/numbers.js';
import { dailyName, groupName, periodName, substanceName } from '../../wording/terms.js';
import { type Block, formula, heading, paragraph, when } from './blocks.js';
import { dailyMethodsOf, distinct, inCases, no2MethodsOf } from './uses.js';

const n = (value: number): string => significant(value, 6);
const plus = (value: number): string => `${value < 0 ? '−' : '+'} ${n(Math.abs(value))}`;

function no2Formula(method: No2Method): string {
  if (method.method === 'all') return '[NO_{2}]_{R} = [NOx]_{R}';
  if (method.method === 'exponential')
    return `[NO_{2}] = [NOx] (1 − α/(1+β) · (exp(−γ O_{3} r) + β)),   O_{3} = ${t`${method.ozone.day} ppm by day and ${method.ozone.night} ppm by night`}`;
  if (method.method === 'ratio') return '[NO_{2}]_{R} = [NOx]_{R} × [NO_{2}]_{BG} / [NOx]_{BG}';
  const [a, b] = [n(method.a), n(method.b)];
  if (method.method === 'power') return `[NO_{2}]_{R} = ${a} [NOx]_{T}^{${b}} − ${a} [NOx]_{BG}^{${b}}`;
  return `[NO_{2}]_{R} = ${a} [NOx]_{R}^{${b}} (1 − [NOx]_{BG} / [NOx]_{T})^{${n(method.c)}}`;
}

function dailyFormula(method: DailyMethod): string {
  if (method.method === 'linear') return `${n(method.a)} (R + B) ${plus(method.b)}`;
  const { a0, a1, b0, b1 } = method;
  return `(${n(a0)} ${plus(a1)} e) (R + B) ${plus(b0)} ${plus(b1)} e,   e = exp(−R/B)`;
}

const fitNote = ({ fit }: No2Method | DailyMethod): string =>
  fit ? t`, fitted to ${fit.n} stations' values with R² = ${fit.r2.toFixed(3)}` : '';

export function conversionBlocks(cases: readonly Case[]): Block[] {
  const stated = (lines: { item: [string, string]; cases: string[] }[]): Block[] =>
    lines.flatMap(({ item: [lead, text], cases: some }) => [
      paragraph(t`${inCases(lead, some, cases)}:`),
      formula(text),
    ]);
  const no2 = distinct(cases, (owner) =>
    no2MethodsOf(owner).map(({ method, group, period = 'year' }): [string, string] => [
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
    dailyMethodsOf(owner).map(({ pollutant, method }): [string, string] => [
      t`${substanceName({ pollutant })}, ${dailyName(pollutant)}` + fitNote(method),
      dailyFormula(method),
    ]),
  );
  return [
    ...when(no2.length, () => [
      heading(t`From NOx to NO2`),
      paragraph(
        t`R marks the contribution, BG the background and T their sum, in ppm.`,
        isShared
          ? t`The sum of NOx is converted. A group's NO2 is the rise when its NOx joins that of the groups before it.`
          : '',
      ),
      ...stated(no2),
      ...distinct(cases, (owner) =>
        no2MethodsOf(owner).flatMap(({ method }) => {
          if (method.method !== 'exponential') return [];
          const { stacks, vehicles, betaByDay } = method;
          return t`The exponential model converts each source's NOx at its distance r (m). β is ${betaByDay} by day and 0 by night. α and γ are ${stacks.alpha} and ${stacks.gamma} for stacks and ships, and ${vehicles.alpha} and ${vehicles.gamma} for other sources. With many sources it errs high.`;
        }),
      ).map(({ item }) => paragraph(item)),
    ]),
    ...when(daily.length, () => [
      heading(t`From the annual mean to the daily value`),
      paragraph(t`R is the annual contribution and B the background.`),
      ...stated(daily),
    ]),
  ];
}
