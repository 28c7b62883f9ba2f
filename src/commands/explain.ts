import { z } from 'zod';
import { assess } from '../assessment/assess.js';
import { axisReceptor, axisResults } from '../assessment/axis.js';
import type { AssessOptions } from '../assessment/case-result.js';
import { hasProjectGrid, maximumReceptor, withProjects } from '../assessment/grid.js';
import { quantitiesOf, type Quantity } from '../assessment/quantities.js';
import { type Fault, listSome, refuse } from '../faults.js';
import { inLanguage, t } from '../language.js';
import { loadScenario, type Scenario } from '../scenario/load.js';
import {
  AXIS_MAXIMUM,
  type Case,
  GRID_MAXIMUM,
  isFumigation,
  isOnGrid,
  MAXIMA,
  oneHourOf,
  PROJECT_MAXIMUM,
  type Receptor,
} from '../scenario/model.js';
import { composed } from '../tables/text.js';
import { nearest } from '../tables/yaml/nearest.js';
import { type Explanation, explanationsOf } from '../wording/explanation.js';
import { receptorText } from '../wording/words.js';
import { checkOptions, ENGINE_OPTIONS, type EngineOptions, engineOptionsOf, inLanguageOf } from './options.js';

export interface ExplainOptions extends Omit<EngineOptions, 'onProgress'> {
  /** This case alone. By default, every case that has the receptor. */
  case?: string;
  /** This pollutant alone. */
  pollutant?: string;
}

export interface ExplainResult {
  /** One for each case, pollutant and period. */
  results: Explanation[];
  warnings: Fault[];
}

const OPTIONS = {
  ...ENGINE_OPTIONS,
  pollutant: z.string().optional().describe("a pollutant's name"),
};

const namesOf = (owner: Case): string[] => [
  ...owner.receptors.map(({ name }) => name),
  ...(owner.grid ? [GRID_MAXIMUM] : []),
  ...(owner.grid && quantitiesOf(owner).some((each) => hasProjectGrid(owner, each)) ? [PROJECT_MAXIMUM] : []),
  ...(owner.oneHours.some(({ name }) => name !== undefined) ? [AXIS_MAXIMUM] : []),
];

/** The receptors at which a quantity has a value. */
function namesWith(owner: Case, quantity: Quantity): string[] {
  const oneHour = oneHourOf(owner, quantity.period);
  const onAxis = oneHour?.name === undefined ? [] : [AXIS_MAXIMUM];
  if (oneHour && isFumigation(oneHour)) return onAxis;
  const onGrid = owner.grid && (oneHour?.onGrid ?? true) ? [GRID_MAXIMUM] : [];
  return [...onGrid, ...onAxis, ...owner.receptors.map(({ name }) => name)];
}

/** The pollutant is not computed at all, or only at other receptors. */
function refuseEmpty(file: string, cases: readonly Case[], receptor: string, options: ExplainOptions): never {
  const all = cases.flatMap((owner) => quantitiesOf(owner).map((quantity) => ({ owner, quantity })));
  const wanted = all.filter(({ quantity }) => quantity.pollutant === (options.pollutant ?? quantity.pollutant));
  const pollutantsOf = (some: typeof all): string =>
    listSome([...new Set(some.map(({ quantity }) => quantity.pollutant))]);
  if (wanted.length === 0)
    refuse(
      { file },
      options.case === undefined
        ? t`The scenario does not compute ${options.pollutant!}.`
        : t`The case "${options.case}" does not compute ${options.pollutant!}.`,
      t`Choose from ${pollutantsOf(all)}.`,
    );
  return refuse(
    { file },
    t`"${receptor}" has no value of ${pollutantsOf(wanted)}.`,
    t`Choose a receptor that has: ${listSome([...new Set(wanted.flatMap(({ owner, quantity }) => namesWith(owner, quantity)))])}.`,
  );
}

async function explainCase(
  scenario: Scenario,
  owner: Case,
  name: string,
  options: AssessOptions,
): Promise<Explanation[]> {
  const at = async (receptor: Receptor): Promise<Explanation[]> => {
    const [alone] = await assess(
      { ...scenario, cases: [{ ...owner, receptors: [receptor], grid: undefined }] },
      options,
    );
    return explanationsOf(
      owner,
      alone!.results.filter((each) => each.receptor === receptor.name),
      receptor,
    );
  };
  if (name === AXIS_MAXIMUM) {
    const maxima = axisResults(owner);
    return maxima.map((each) => {
      const nox = maxima.filter(
        ({ pollutant, period }) => pollutant === 'NOx' && each.pollutant === 'NO2' && period === each.period,
      );
      return explanationsOf(owner, [each, ...nox], axisReceptor(owner, [each.x, each.y]))[0]!;
    });
  }
  if (!isOnGrid(name)) return at(owner.receptors.find((each) => each.name === name)!);
  // Each quantity has its maximum in a place of its own.
  const [onGrid] = await assess({ ...scenario, cases: [{ ...owner, receptors: [] }] }, options);
  const explained: Explanation[] = [];
  for (const result of withProjects(onGrid!.grids)) {
    const [{ pollutant, period }, receptor] = [result, maximumReceptor(owner, result)];
    const there = receptor.name === name ? await at(receptor) : [];
    explained.push(...there.filter((each) => each.pollutant === pollutant && each.period === period));
  }
  return explained;
}

/**
 * Shows how a receptor's values came about: their shares, then each conversion down to the verdict.
 *
 * @example
 * const { results } = await explain('site/scenario.yaml', 'school', { pollutant: 'NO2' });
 */
export async function explain(file: string, receptor: string, options: ExplainOptions = {}): Promise<ExplainResult> {
  return inLanguageOf(options, async () => {
    checkOptions(options, OPTIONS, { file });
    const scenario = await loadScenario(file, options.case);
    const names = [...new Set(scenario.cases.flatMap(namesOf))];
    const shown = MAXIMA.find((each) => receptor === inLanguage('ja', () => receptorText(each)));
    const name = shown && !names.includes(receptor) ? shown : composed(String(receptor));
    const cases = scenario.cases.filter((each) => namesOf(each).includes(name));
    if (cases.length === 0) {
      refuse(
        { file },
        t`There is no receptor "${receptor}".`,
        t`The nearest name is "${nearest(receptor, names)}", of ${listSome(names, 20)}.`,
      );
    }
    const all: Explanation[] = [];
    for (const owner of cases) all.push(...(await explainCase(scenario, owner, name, engineOptionsOf(options))));
    const results = all.filter(({ pollutant }) => pollutant === (options.pollutant ?? pollutant));
    if (results.length === 0) refuseEmpty(file, scenario.cases, receptor, options);
    return { results, warnings: scenario.inputs.warnings.list() };
  });
}
