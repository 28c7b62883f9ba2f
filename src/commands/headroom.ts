import { sum } from 'd3-array';
import { type Headroom, headroomOf } from '../assessment/headroom.js';
import { type Fault, listSome, refuse } from '../faults.js';
import { t } from '../language.js';
import { loadScenario } from '../scenario/load.js';
import { composed } from '../tables/text.js';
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
  warnings: Fault[];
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
    const cases = all.filter(({ groups }) => groups.includes(group));
    if (cases.length === 0)
      refuse(
        { file },
        t`There is no group "${group}".`,
        t`Choose from ${listSome([...new Set(all.flatMap(({ groups }) => groups))])}.`,
      );
    const limits: Headroom[] = [];
    for (const each of cases) {
      if (each.hourly)
        inputs.warnings.add(
          each.place,
          t`The headroom leaves out the values that are computed hour by hour.`,
          t`Check them in a run with scale: { ${group}: … }, set to the factor times any scale that the group has now.`,
        );
      if (each.schedule)
        inputs.warnings.add(
          each.place,
          t`The headroom is that of the schedule's \`period\` alone.`,
          t`Try each receptor's worst period too.`,
        );
      limits.push(...(await headroomOf(each, group, engineOptionsOf(options))));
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
    return { group, limits, traffic, warnings: inputs.warnings.list() };
  });
}
