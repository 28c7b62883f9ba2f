// One quantity of one case, computed by the run's own engine, as contours and rows.
import { emittedFor, isFall } from '../../data/substances.js';
import { assess } from '../assessment/assess.js';
import type { AssessOptions } from '../assessment/case-result.js';
import { givenLevels, type GridResult, hasProjectGrid } from '../assessment/grid.js';
import { hourlyQuantities } from '../assessment/hour-by-hour.js';
import { quantitiesOf, type Quantity } from '../assessment/quantities.js';
import type { Result } from '../assessment/receptor.js';
import { contourLevels, contoursOf } from '../figures/contours.js';
import { bandColour, bandName, limitFor } from '../figures/map/bands.js';
import { hubsOf } from '../figures/sector-steps.js';
import { thinned, thinnedValues } from '../geometry/grid.js';
import type { Scenario } from '../scenario/load.js';
import { type Case, isOneHour, isOnGrid, MAXIMA } from '../scenario/model.js';
import { columnsOf, contributionText, optional, verdictText } from '../wording/results.js';
import { groupName, quantityName, quantityTitle, receptorName, stemOf, unitText } from '../wording/terms.js';
import type { Outcome, Row } from './protocol.js';

export type Choice = Quantity & { key: string; name: string; statistic?: 'project' };

export function choicesOf(owner: Case): Choice[] {
  return [...quantitiesOf(owner), ...hourlyQuantities(owner)].flatMap((quantity) => {
    const project = { ...quantity, statistic: 'project' as const };
    const hasProject = owner.grid && quantity.period !== 'hour-by-hour' && hasProjectGrid(owner, quantity);
    return [
      {
        ...quantity,
        key: stemOf(quantity),
        name: (isFall(quantity.pollutant) ? quantityTitle : quantityName)(quantity),
      },
      ...(hasProject ? [{ ...project, key: stemOf(project), name: quantityTitle(project) }] : []),
    ];
  });
}

/** The case with only what one quantity needs, and one receptor of its grid in `stride` each way. */
function narrowed(owner: Case, { pollutant, period }: Quantity, stride: number): Case {
  const { grid, terrain } = owner;
  return {
    ...owner,
    pollutants: isFall(pollutant) ? [] : [...new Set([emittedFor(pollutant), pollutant])],
    emitted: isFall(pollutant) ? [] : [emittedFor(pollutant)],
    seasons: owner.seasons.filter((each) => each === period),
    hasAnnual: owner.hasAnnual && !isOneHour(period),
    oneHours: owner.oneHours.filter((each) => each.period === period),
    hourly: period === 'hour-by-hour' ? owner.hourly : undefined,
    grid: grid && thinned(grid, stride),
    terrain: terrain?.onGrid ? { ...terrain, onGrid: thinnedValues(terrain.onGrid, grid!, stride) } : terrain,
  };
}

function bandsOf(owner: Case, result: GridResult): Outcome['bands'] {
  const levels = givenLevels(owner, result) ?? contourLevels(result.contribution);
  return contoursOf(result.grid, result.contribution, levels, hubsOf(owner, result)).map(({ level, rings }, i) => ({
    name: bandName(level, levels[i + 1]),
    colour: bandColour(level, levels, limitFor(owner, result)),
    rings: rings.map((ring) => ring.map(([x, y]) => [Math.round(100 * x) / 100, Math.round(100 * y) / 100] as const)),
  }));
}

/** The panel is narrow, so what is judged comes before what it is made of. */
function rowOf(result: Result): Row {
  const { receptor, x, y, groups, background, verdicts } = result;
  return {
    name: receptorName(result),
    at: [x, y],
    isMaximum: MAXIMA.includes(receptor),
    isJudged: verdicts.length > 0,
    isExceeded: verdicts.some(({ met }) => !met),
    cells: [
      ...columnsOf(result).cells.map((cell) => cell(result)),
      ...groups.map(({ value }) => contributionText(value)),
      optional(background),
      verdicts.map((verdict) => verdictText(verdict, result, true)).join('; ') || '-',
    ],
  };
}

export async function outcomeOf(
  scenario: Scenario,
  choice: Choice,
  { stage, stride }: { stage: Outcome['stage']; stride: number },
  engine: AssessOptions,
): Promise<Outcome> {
  const owner = narrowed(scenario.cases[0]!, choice, stride);
  const { results, grids } = (await assess({ ...scenario, cases: [owner] }, engine))[0]!;
  const isChosen = ({ pollutant, period }: Quantity): boolean =>
    pollutant === choice.pollutant && period === choice.period;
  const whole = grids.find(isChosen);
  const shown = choice.statistic ? whole?.project : whole;
  const { names } = columnsOf(choice);
  return {
    stage,
    title: `${quantityTitle(choice)} (${unitText(choice.unit)})`,
    bands: shown ? bandsOf(owner, shown) : [],
    headings: [...names.slice(1, -1), ...owner.groups.map(groupName), names[0]!, names.at(-1)!],
    // The maximum of a part of the grid is not the one that a run reports.
    rows: results.filter((each) => isChosen(each) && (stride === 1 || !isOnGrid(each.receptor))).map(rowOf),
  };
}
