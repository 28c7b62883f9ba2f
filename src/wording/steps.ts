// The way from a contribution to its verdict, with the numbers filled in.
import { sum } from 'd3-array';
import { isFall, substanceOf } from '../../data/substances.js';
import { dailyLine } from '../assessment/conversions.js';
import { dailyMethodFor, type Result } from '../assessment/receptor.js';
import type { Verdict } from '../assessment/verdicts.js';
import { no2Contribution, type No2Method } from '../dispersion/no2.js';
import { t } from '../language.js';
import { agesOver, type Case, type DailyMethod, isOneHour, no2MethodFor } from '../scenario/model.js';
import { significant } from './numbers.js';
import { added, n, sevenDigits, step, type Step } from './step.js';
import { dailyName, groupName, unitText } from './terms.js';

function no2Expression(method: No2Method, R: number, { NOx: B, NO2 }: { NOx: number; NO2: number }): string {
  if (method.method === 'all' || method.method === 'exponential') return n(R);
  if (method.method === 'ratio') return `${n(R)} × ${n(NO2)} / ${n(B)}`;
  const [a, b] = [n(method.a), n(method.b)];
  if (method.method === 'power') return `${a} × (${added([R, B])})^${b} − ${a} × ${n(B)}^${b}`;
  return `${a} × ${n(R)}^${b} × (1 − ${n(B)} / (${added([R, B])}))^${n(method.c)}`;
}

function no2Steps(owner: Case, result: Result, nox: Result): Step[] {
  const [{ conversion }, { unit }] = [owner, result];
  const background = { NOx: nox.background!, NO2: result.background! };
  const converted = (name: string, method: No2Method, R: number): Step => ({
    ...{ name: `${name} (${method.method})`, unit },
    expression: no2Expression(method, R, background),
    value: no2Contribution(method, R, background),
  });
  const apart = nox.groups.filter(({ group }) => conversion.no2ByGroup.has(group));
  const together = nox.groups.filter((each) => !apart.includes(each)).map(({ value }) => value);
  const method = no2MethodFor(owner, result.period);
  const parts = [
    ...(together.length > 0 ? [converted(t`NO2 from NOx`, method, sum(together))] : []),
    ...apart.map(({ group, value }) =>
      converted(t`NO2 from the NOx of ${groupName(group)}`, conversion.no2ByGroup.get(group)!, value),
    ),
  ];
  const name = apart.length > 0 ? t`NOx of the groups converted together` : t`NOx contribution`;
  return [
    ...(together.length > 0 ? [step(name, added(together), sum(together), unit)] : []),
    ...parts,
    ...(parts.length > 1
      ? [step(t`Contribution`, added(parts.map(({ value }) => value)), result.contribution, unit)]
      : []),
  ];
}

function dailySteps(method: DailyMethod, { pollutant, contribution, background, total, daily, unit }: Result): Step[] {
  const { e, a, b } = dailyLine(method, contribution, background!);
  const last = step(`${dailyName(pollutant)} (${method.method})`, `${n(a)} × ${n(total!)} + ${n(b)}`, daily!, unit);
  if (method.method === 'linear') return [last];
  return [
    { name: 'e', expression: background === 0 ? n(e) : `exp(−${n(contribution)} / ${n(background!)})`, value: e },
    { name: 'a', expression: `${n(method.a0)} + ${n(method.a1)} × ${n(e)}`, value: a },
    { name: 'b', expression: `${n(method.b0)} + ${n(method.b1)} × ${n(e)}`, value: b },
    last,
  ];
}

export function contributionName({ pollutant }: Pick<Result, 'pollutant'>): string {
  return isFall(pollutant) ? t`Dust from the works` : t`Contribution`;
}

export function totalName({ pollutant }: Pick<Result, 'pollutant'>): string {
  return isFall(pollutant) ? t`Dust with background` : t`Total with background`;
}

/** `nox` is the same receptor's NOx, which NO2 comes from. */
export function stepsOf(owner: Case, result: Result, nox: Result | undefined): Step[] {
  const { pollutant, groups, contribution, background, total, daily, unit } = result;
  const isAged = pollutant === 'NO2' && agesOver(owner, result.period);
  const steps =
    pollutant === 'NO2' && nox && !result.hourly && !isAged
      ? no2Steps(owner, result, nox)
      : [step(contributionName(result), added(groups.map(({ value }) => value)), contribution, unit)];
  if (isAged && nox?.contribution && !result.condition)
    steps.push(
      step(
        t`NO2/NOx on average (exponential)`,
        `${n(contribution)} / ${n(nox.contribution)}`,
        contribution / nox.contribution,
      ),
    );
  if (total !== undefined) steps.push(step(totalName(result), added([contribution, background!]), total, unit));
  if (result.index !== undefined)
    steps.push(step(t`Odour index`, `10 × log10(${n(total ?? contribution)})`, result.index));
  if (daily === undefined) return steps;
  if (!result.hourly) return [...steps, ...dailySteps(dailyMethodFor(result, owner)!, result)];
  return [...steps, step(t`${dailyName(pollutant)}, ranked from ${result.hourly.days} days`, n(daily), daily, unit)];
}

export function stepText({ name, expression, value, unit }: Step): string {
  return `${name}: ${expression === n(value) ? '' : `${expression} = `}${sevenDigits(value)} ${unitText(unit ?? '')}`.trim();
}

export function limitName({ against, statistic }: Verdict, { pollutant, period }: Result): string {
  if (against !== 'standard') return against === 'target' ? t`Target` : t`Reference value`;
  const { kind, hourlyZoneFrom } = substanceOf(pollutant).standard ?? {};
  if (kind) return kind === 'guide' ? t`Guide value` : t`Goal`;
  return hourlyZoneFrom && (isOneHour(period) || statistic === 'highest-hour') ? t`Short-term guide` : t`Standard`;
}

export function outcomeName({ met, zone }: Pick<Verdict, 'met' | 'zone'>): string {
  return !met ? t`Exceeded` : zone === 'within' ? t`Met, in the zone` : t`Met`;
}

/** Enough digits to tell a value from its limit. */
export function unrounded({ value, limit }: Verdict): string {
  return value !== limit && significant(value, 7) === String(limit) ? String(value) : significant(value, 7);
}

export function verdictLine(verdict: Verdict, result: Result): string {
  return `${limitName(verdict, result)}: ${unrounded(verdict)} ${verdict.met ? '≤' : '>'} ${verdict.limit} ${unitText(result.unit)} → ${outcomeName(verdict)}`;
}
