import { cumsum, sum } from 'd3-array';
import { type Pollutant, UNIT } from '../../data/pollutants.js';
import type { Contribution } from '../engine/contributions.js';
import { type Background, type Case, EXISTING, type Receptor } from '../scenario/model.js';
import { dailyValue, no2Contribution } from './conversions.js';
import { judge, type Verdict } from './verdicts.js';

/** One pollutant at one receptor in one case. What needs a background or a conversion that is not given is absent. */
export interface Result {
  case: string;
  receptor: string;
  /** Metres east, north and above the ground. */
  x: number;
  y: number;
  z: number;
  pollutant: Pollutant;
  period: 'year';
  unit: string;
  /** The mean from the scenario's sources. */
  contribution: number;
  /** The contribution by group. These add up to it. */
  groups: { group: string; value: number }[];
  background?: number;
  total?: number;
  /** The 98% value (NO2) or 2% exclusion value of daily means. */
  daily?: number;
  /** Every group but `existing`, as a percentage of the total (寄与率). */
  projectPercent?: number;
  verdicts: Verdict[];
}

/** NO2 from NOx, under a background that has been checked to hold both. */
export function no2Converter({ conversion }: Case, background: Background): (noxPpm: number) => number {
  const both = { NOx: background.NOx!, NO2: background.NO2! };
  return (noxPpm) => no2Contribution(conversion.no2, noxPpm, both);
}

/** The conversion is not linear, so a group's NO2 is the rise when its NOx joins the groups before it (ours). */
function no2Shares(nox: Result['groups'], toNo2: (noxPpm: number) => number): Result['groups'] {
  const converted = cumsum(nox, ({ value }) => value).map(toNo2);
  return nox.map(({ group }, i) => ({ group, value: converted[i]! - (converted[i - 1] ?? 0) }));
}

export function assessReceptor(
  scenarioCase: Case,
  receptor: Receptor,
  pollutant: Pollutant,
  contributions: readonly Contribution[],
): Result {
  const emitted = contributions
    .filter((each) => each.pollutant === (pollutant === 'NO2' ? 'NOx' : pollutant))
    .map(({ group, value }) => ({ group, value }));
  const groups = pollutant === 'NO2' ? no2Shares(emitted, no2Converter(scenarioCase, receptor.background)) : emitted;
  const contribution = sum(groups, ({ value }) => value);
  const result: Result = {
    case: scenarioCase.name,
    receptor: receptor.name,
    x: receptor.at[0],
    y: receptor.at[1],
    z: receptor.heightM,
    pollutant,
    period: 'year',
    unit: UNIT[pollutant],
    contribution,
    groups,
    verdicts: [],
  };
  const background = receptor.background[pollutant];
  if (background === undefined) return result;
  const total = contribution + background;
  const method = scenarioCase.conversion.daily[pollutant];
  const daily = method && dailyValue(method, contribution, background);
  const project = sum(groups, ({ group, value }) => (group === EXISTING ? 0 : value));
  const projectPercent = total > 0 ? (100 * project) / total : 0;
  const verdicts = judge(pollutant, { total, daily }, scenarioCase.targets);
  return { ...result, background, total, daily, projectPercent, verdicts };
}
