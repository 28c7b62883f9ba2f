import { rollups, sort, sum } from 'd3-array';
import { breakdownAt, type Part, REGIMES } from '../assessment/breakdown.js';
import type { Result } from '../assessment/receptor.js';
import { periodText, t } from '../language.js';
import type { Case, Receptor } from '../scenario/model.js';
import { DIRECTIONS } from '../weather/directions.js';
import { hourSteps } from './hour-steps.js';
import { fixed, significant } from './numbers.js';
import { roadSteps } from './road-steps.js';
import type { Step } from './step.js';
import { stepsOf, stepText, verdictLine } from './steps.js';
import { conditionName, groupName, unitText } from './terms.js';
import { wordText } from './words.js';
import { groundSteps } from './ground-steps.js';

interface Share {
  name: string;
  value: number;
  /** Of the contribution. */
  percent: number;
}

/** A result, and how it came about. */
export interface Explanation extends Result {
  /** Each list adds up to the contribution. A one-hour value has its `condition` in place of the last two. */
  shares: Record<'source' | 'group' | 'direction' | 'regime', Share[]>;
  steps: Step[];
}

const NO_DIRECTION = 'none';

function sharesOf(result: Result, parts: readonly Part[]): Explanation['shares'] {
  const share = (name: string, value: number): Share => ({
    name,
    value,
    percent: result.contribution > 0 ? (100 * value) / result.contribution : 0,
  });
  const by = (keyOf: (part: Part) => string): Share[] =>
    rollups(parts, (some) => sum(some, ({ value }) => value), keyOf).map(([name, value]) => share(name, value));
  const inOrder = (shares: Share[], order: readonly string[]): Share[] =>
    result.condition ? [] : order.flatMap((name) => shares.filter((each) => each.name === name));
  return {
    source: sort(
      by(({ source }) => source),
      ({ value }) => -value,
    ),
    group: result.groups.map(({ group, value }) => share(group, value)),
    direction: inOrder(
      by(({ direction }) => DIRECTIONS[direction ?? -1] ?? NO_DIRECTION),
      [...DIRECTIONS, NO_DIRECTION],
    ),
    regime: inOrder(
      by(({ regime }) => regime ?? ''),
      REGIMES,
    ),
  };
}

/** Explains all the results of one receptor. Without the receptor itself, the shares are by group alone. */
export function explanationsOf(owner: Case, results: readonly Result[], receptor?: Receptor): Explanation[] {
  const partsOf = receptor && breakdownAt(owner, receptor);
  return results.map((result) => {
    const nox = results.find(
      (each) => each.pollutant === 'NOx' && each.period === result.period && each.x === result.x && each.y === result.y,
    );
    const shares = sharesOf(result, partsOf?.(result) ?? []);
    const ground = groundSteps(owner, result, result.condition ? [] : shares.source.map(({ name }) => name));
    const hour = receptor && result.condition ? hourSteps(owner, result) : [];
    const roads = receptor
      ? roadSteps(
          owner,
          receptor,
          result,
          shares.source.map(({ name }) => name),
        )
      : [];
    return { ...result, shares, steps: [...ground, ...hour, ...roads, ...stepsOf(owner, result, nox)] };
  });
}

/** The lists of shares as rows of text under their headings. Past `most` sources, the rest are added together. */
export function shareTables({ shares, unit }: Explanation, most: number): string[][][] {
  const rest = shares.source.slice(most);
  const others = {
    name: t`${rest.length} others`,
    value: sum(rest, ({ value }) => value),
    percent: sum(rest, ({ percent }) => percent),
  };
  const regimes: Record<string, string> = { wind: t`Wind (plume)`, weak: t`Weak wind`, calm: t`Calm` };
  const lists: [string, Share[], (name: string) => string][] = [
    [t`Source`, [...shares.source.slice(0, most), ...(rest.length > 0 ? [others] : [])], String],
    [t`Group`, shares.group, groupName],
    [t`Regime`, shares.regime, (name) => regimes[name]!],
    [t`Wind direction`, shares.direction, (name) => (name === NO_DIRECTION ? t`No direction` : wordText(name))],
  ];
  return lists
    .filter(([, some]) => some.length > 0)
    .map(([heading, some, nameOf]) => [
      [heading, unitText(unit), '%'],
      ...some.map(({ name, value, percent }) => [
        nameOf(name),
        percent < 1e-4 && value > 0 ? '≈ 0' : significant(value, 5),
        fixed(percent, 2),
      ]),
    ]);
}

/** The condition, each conversion and each verdict, a line each. */
export function workingLines(each: Explanation): string[] {
  return [
    ...(each.condition ? [`${t`Condition`}: ${conditionName(each.condition)}`] : []),
    ...(each.hourly
      ? [
          t`Highest hour's contribution: ${significant(each.maximum!, 7)} ${unitText(each.unit)}, at ${periodText(each.hourly.maximumAt)}. A run writes every hour to hourly/`,
        ]
      : []),
    ...each.steps.map(stepText),
    ...each.verdicts.map((verdict) => verdictLine(verdict, each)),
  ];
}
