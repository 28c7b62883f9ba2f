import { groups, sum } from 'd3-array';
import type { AssessOptions } from '../assessment/case-result.js';
import { type Headroom, headroomOf } from '../assessment/headroom.js';
import { worseSpan } from '../assessment/other-periods.js';
import { type Fault, listSome, refuse, type Warnings } from '../faults.js';
import { t } from '../language.js';
import { loadScenario } from '../scenario/load.js';
import type { Case } from '../scenario/model.js';
import { composed } from '../tables/text.js';
import { basisNotes, type Note } from '../wording/notes.js';
import { pollutantText } from '../wording/words.js';
import { checkOptions, ENGINE_OPTIONS, type EngineOptions, engineOptionsOf, inLanguageOf } from './options.js';

export interface HeadroomOptions extends Omit<EngineOptions, 'onProgress'> {
  /** This case alone. By default, every case that has the group. */
  case?: string;
}

export interface HeadroomResult {
  group: string;
  /** For each case and pollutant. A case's headroom is its smallest. */
  limits: Headroom[];
  /** The group's vehicles a day on each road and in each car park, as each case has them. */
  traffic: { case: string; road: string; small: number; large: number }[];
  /** Which weather and which vehicle factors served. */
  notes: Note[];
  warnings: Fault[];
}

async function warnOfOtherPeriods(
  owner: Case,
  group: string,
  limits: readonly Headroom[],
  options: AssessOptions,
  warnings: Warnings,
): Promise<void> {
  const { plan, span, weatherMonths } = owner.schedule!;
  const found: { name: string; period: string }[] = [];
  for (const limit of limits) {
    const worse = await worseSpan(owner, group, limit, options);
    const ends = worse && [worse.first, worse.first + worse.length - 1].map((i) => plan.months[i]);
    if (ends) found.push({ name: pollutantText(limit), period: `[${ends.join(', ')}]` });
  }
  for (const [period, some] of groups(found, (each) => each.period))
    warnings.add(
      owner.place,
      t`Some receptors get more ${listSome([...new Set(some.map(({ name }) => name))])} in another period of the schedule, so the headroom may be smaller then.`,
      t`Try period: ${period} under \`schedule\` too.`,
    );
  if (weatherMonths && span.length < plan.months.length)
    warnings.add(
      owner.place,
      t`Other months of the schedule have other weather, so the headroom may be smaller then.`,
      t`Try each receptor's worst month too, which the schedule command finds.`,
    );
}

/**
 * Finds by what factor a group can grow before the first receptor passes a standard or a target.
 *
 * @example
 * const { limits } = await headroom('site/scenario.yaml', 'project');
 */
export async function headroom(
  file: string,
  groupName: string,
  options: HeadroomOptions = {},
): Promise<HeadroomResult> {
  return inLanguageOf(options, async () => {
    const group = composed(String(groupName));
    checkOptions(options, ENGINE_OPTIONS, { file });
    const { cases: all, inputs } = await loadScenario(file, options.case);
    const cases = all.filter((each) => each.groups.includes(group));
    if (cases.length === 0)
      refuse(
        { file },
        t`There is no group "${group}".`,
        t`Choose from ${listSome([...new Set(all.flatMap((each) => each.groups))])}.`,
      );
    const limits: Headroom[] = [];
    for (const each of cases) {
      if (each.hourly)
        inputs.warnings.add(
          each.place,
          t`The headroom leaves out the values that are computed hour by hour.`,
          t`Check them in a run with scale: { ${group}: … }, set to the factor times any scale that the group has now.`,
        );
      const own = await headroomOf(each, group, engineOptionsOf(options));
      if (each.schedule) await warnOfOtherPeriods(each, group, own, engineOptionsOf(options), inputs.warnings);
      limits.push(...own);
    }
    if (limits.length === 0)
      refuse(
        { file },
        t`No pollutant has a limit to reach.`,
        t`Give its background, and a target if it has no standard.`,
      );
    const traffic = cases.flatMap(({ name, roads, points }) =>
      [
        ...roads.flatMap((road) => road.traffic.map((each) => ({ ...each, road: road.name }))),
        ...points.flatMap((each) =>
          each.parking ? { ...each.parking.visits, group: each.group, road: each.name } : [],
        ),
      ]
        .filter((each) => each.group === group)
        .map(({ road, small, large }) => ({ case: name, road, small: sum(small), large: sum(large) })),
    );
    return { group, limits, traffic, notes: cases.flatMap(basisNotes), warnings: inputs.warnings.list() };
  });
}
