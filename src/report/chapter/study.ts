// Which sources and which results each part of the chapter speaks of.
import { isFall } from '../../../data/substances.js';
import type { CaseResult } from '../../assessment/case-result.js';
import type { Result } from '../../assessment/receptor.js';
import { t } from '../../language.js';
import { type Factor, factorsOf } from '../../scenario/impact-factors.js';
import { type Case, EXISTING } from '../../scenario/model.js';
import { allSources, sourcesOf } from '../../scenario/sources/kinds.js';

/** A case's results, as one part shows them. */
export interface View {
  all: CaseResult;
  owner: Case;
  /** The groups that the part is about. */
  groups: string[];
  /** Whether no other part shows this case. */
  isWhole: boolean;
  /** Those of the quantities that these groups' sources give. */
  results: Result[];
}

export interface Part {
  name: string;
  mitigation: string[];
  views: View[];
  /** Cases cut down to the sources that the part describes: its own, and what exists on them. */
  described: Case[];
}

export interface Study {
  factors: Part[];
  /** The cases with several factors or with none, and the existing sources that no factor describes. */
  combined: Part;
}

type Placed = ReturnType<typeof allSources>[number];

/** A case with only some of its sources, and on its roads only some groups' traffic. */
function cutDown(owner: Case, kept: readonly Placed[], own: readonly string[]): Case {
  const isKept = ({ group }: { group: string }): boolean => group === EXISTING || own.includes(group);
  const sources = sourcesOf((key) => kept.flatMap((each) => (each.key === key ? each.source : [])));
  return {
    ...owner,
    ...sources,
    roads: sources.roads.map((road) => ({
      ...road,
      traffic: road.traffic.filter(isKept),
      emissions: road.emissions.filter(isKept),
    })),
    ...(allSources(sources, true).length === 0 && { seasons: [] }),
    ...(allSources(sources, false).length === 0 && {
      pollutants: [],
      emitted: [],
      oneHours: [],
      hourly: undefined,
      conversion: { ...owner.conversion, daily: {} },
    }),
  };
}

const inGroups = ({ kind, source }: Placed, names: readonly string[]): boolean =>
  kind.groups(source).some((group) => names.includes(group));

function viewOf(all: CaseResult, own: readonly string[], isWhole: boolean): View {
  const owner = all.scenarioCase;
  const gives = (givesFall: boolean): boolean => allSources(owner, givesFall).some((each) => inGroups(each, own));
  const [falls, disperses] = [gives(true), gives(false)];
  const results = all.results.filter(({ pollutant }) => isWhole || (isFall(pollutant) ? falls : disperses));
  return { all, owner, groups: [...own], isWhole, results };
}

export function studyOf(results: readonly CaseResult[]): Study {
  const cases = results.map(({ scenarioCase }) => scenarioCase);
  const factors = factorsOf(cases);
  const groupsIn = (factor: Factor | undefined, owner: Case): string[] =>
    factor?.members.find((each) => each.owner === owner)?.groups ?? [];
  const factorsIn = (owner: Case): Factor[] => factors.filter((each) => groupsIn(each, owner).length > 0);
  // With one factor, the cases without it are shown beside those with it.
  const sole = factors.length === 1 ? factors[0] : undefined;
  const sourceNames = new Map(
    factors.map((factor) => [
      factor,
      new Set(
        factor.members.flatMap(({ owner, groups: own }) =>
          allSources(owner).flatMap((each) => (inGroups(each, own) ? each.source.source : [])),
        ),
      ),
    ]),
  );
  const describedBy = (factor: Factor | undefined): Case[] =>
    cases.flatMap((owner) => {
      const [own, claimed] = [groupsIn(factor, owner), factorsIn(owner).flatMap((each) => groupsIn(each, owner))];
      const hostOf = ({ source }: Placed): Factor | undefined =>
        sole ?? [...factorsIn(owner), ...factors].find((each) => sourceNames.get(each)!.has(source.source));
      const kept = allSources(owner).filter((each) =>
        inGroups(each, claimed) ? inGroups(each, own) : hostOf(each) === factor,
      );
      return kept.length > 0 ? cutDown(owner, kept, own) : [];
    });
  return {
    factors: factors.map((factor) => ({
      ...{ name: factor.name, mitigation: factor.mitigation, described: describedBy(factor) },
      views: results.flatMap((all) => {
        const own = groupsIn(factor, all.scenarioCase);
        return own.length > 0 || sole ? viewOf(all, own, factorsIn(all.scenarioCase).length <= 1) : [];
      }),
    })),
    combined: {
      ...{ name: t`Combined effect`, mitigation: [], described: describedBy(undefined) },
      views: results.flatMap((all) =>
        sole || factorsIn(all.scenarioCase).length === 1 ? [] : viewOf(all, all.scenarioCase.groups, true),
      ),
    },
  };
}
