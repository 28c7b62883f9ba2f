// The impact factors (影響要因) that a chapter goes by. Results are by group, so a factor is some groups in some cases.
import { groups as groupsBy, sort } from 'd3-array';
import { listSome, mapAll, refuse } from '../faults.js';
import { currentLanguage, inLanguage, type Language, LANGUAGES, later, t, translate } from '../language.js';
import type { Context } from './context.js';
import { type Case, DEFAULT_GROUP, EXISTING, type StatedFactor } from './model.js';
import { KINDS, overSources } from './sources/kinds.js';

export interface Factor {
  name: string;
  mitigation: string[];
  members: { owner: Case; groups: string[] }[];
}

/** In the order of published assessments: the works, and then the operation. */
const ACTIVITIES = {
  machinery: later('Operation of construction machinery'),
  ships: later('Operation of ships'),
  worksTraffic: later('Construction traffic'),
  stacks: later('Stack emissions'),
  others: later('Emissions from the site'),
  traffic: later('Road traffic'),
  parking: later('Use of car parks'),
};
type Activity = keyof typeof ACTIVITIES;
const ORDER = Object.keys(ACTIVITIES) as Activity[];

const OF_WORKS = /工事|建設|施工|資材|重機|construction|works|haul|machin/i;
const OF_STACKS = /煙突|stack|chimney|flue/i;
const OF_PARKING = /駐車場|car.?park|parking/i;
const OF_SHIPS = /船|ship|vessel|barge/i;

function activitiesOf(owner: Case, group: string): Activity[] {
  const hasMachines = owner.points.some(({ items }) => items.some(({ rating }) => rating?.kind === 'machine'));
  const isWorks =
    OF_WORKS.test(group) ||
    (group === DEFAULT_GROUP && (OF_WORKS.test(owner.name) || hasMachines || owner.schedule !== undefined));
  const found = overSources<Activity[]>(owner, {
    roads: (road) => (KINDS.roads.groups(road).includes(group) ? [isWorks ? 'worksTraffic' : 'traffic'] : []),
    points: ({ group: own, source, parking, outlet, items }) =>
      (own === group ? items : []).map(({ rating }) => {
        if (parking || (!rating && OF_PARKING.test(group))) return 'parking';
        if (rating) return rating.kind === 'ship' ? 'ships' : 'machinery';
        if (OF_SHIPS.test(group)) return 'ships';
        return outlet.stack || OF_STACKS.test(group)
          ? 'stacks'
          : isWorks || owner.schedule?.plan.work.has(source)
            ? 'machinery'
            : 'others';
      }),
    dust: ({ group: own, kind }) => (own === group ? [kind === 'area' ? 'machinery' : 'worksTraffic'] : []),
  }).flat();
  return ORDER.filter((each) => found.includes(each));
}

function nameOf(activities: readonly Activity[], group: string): string {
  const nameFor = (activity: Activity): string =>
    activity === 'traffic' && currentLanguage() === 'ja' && /(車両|走行)$/.test(group)
      ? group.replace(/車両$/, '車両の走行')
      : translate(ACTIVITIES[activity]);
  return activities.map(nameFor).reduce((a, b) => t`${a}, and ${b[0]!.toLowerCase() + b.slice(1)}`);
}

interface Share {
  owner: Case;
  group: string;
  inferred: string;
  /** The same in every language, so that a factor keeps its mitigation when the chapter's language changes. */
  aliases: string[];
  rank: number;
}

/** Each of the project's groups in each case. In a study with no project, it is what exists that is predicted. */
function sharesOf(cases: readonly Case[]): Share[] {
  const hasProject = cases.some(({ groups }) => groups.some((group) => group !== EXISTING));
  return cases.flatMap((owner) =>
    owner.groups.flatMap((group) => {
      const activities = hasProject && group === EXISTING ? [] : activitiesOf(owner, group);
      if (activities.length === 0) return [];
      const nameIn = (language: Language): string => inLanguage(language, () => nameOf(activities, group));
      return {
        owner,
        group,
        inferred: nameIn(cases[0]!.language),
        aliases: LANGUAGES.map(nameIn),
        rank: ORDER.indexOf(activities[0]!),
      };
    }),
  );
}

const takes = ({ name, groups, cases }: StatedFactor, { owner, group, aliases }: Share): boolean =>
  (groups?.includes(group) ?? [group, ...aliases].includes(name)) && (cases?.includes(owner.name) ?? true);

/** Those that the first case names, in its order, and then those that are inferred from the kinds of source. */
export function factorsOf(cases: readonly Case[]): Factor[] {
  const stated = cases[0]!.report.factors;
  const placed = sharesOf(cases).map((share) => {
    const index = stated.findIndex((each) => takes(each, share));
    return {
      ...share,
      name: stated[index]?.name ?? share.inferred,
      rank: index < 0 ? stated.length + share.rank : index,
    };
  });
  return groupsBy(
    sort(placed, ({ rank }) => rank),
    ({ name }) => name,
  ).map(([name, own]) => ({
    name,
    mitigation: stated.find((each) => each.name === name)?.mitigation ?? [],
    members: cases
      .map((owner) => ({ owner, groups: own.filter((each) => each.owner === owner).map(({ group }) => group) }))
      .filter(({ groups }) => groups.length > 0),
  }));
}

export function statedFactors({ root }: Context): StatedFactor[] {
  const listed = (given?: string | number | (string | number)[]): string[] | undefined =>
    given === undefined ? undefined : [given].flat().map(String);
  return root
    .at('report')
    .at('factors')
    .entries()
    .map(([name, { value, place }]) => ({
      ...{ name, place, groups: listed(value.groups), cases: listed(value.cases) },
      mitigation: listed(value.mitigation) ?? [],
    }));
}

/** A factor that matched nothing would lose its mitigation without a word. This needs every case. */
export function checkFactors(cases: readonly Case[]): void {
  const stated = cases[0]!.report.factors;
  const odd = cases.find(({ report }) => JSON.stringify(report.factors) !== JSON.stringify(stated));
  if (odd)
    refuse(odd.place, t`The cases share one chapter, so they share its \`factors\`.`, t`Move them out of the cases.`);
  const shares = stated.length > 0 ? sharesOf(cases) : [];
  const known = (of: (share: Share) => string): string[] => [...new Set(shares.map(of))];
  mapAll(stated, (factor) => {
    const { name, place } = factor;
    const [groups, names] = [known(({ group }) => group), cases.map((each) => each.name)];
    const [group, owner] = [
      factor.groups?.find((each) => !groups.includes(each)),
      factor.cases?.find((each) => !names.includes(each)),
    ];
    if (group !== undefined)
      refuse(place, t`The project has no group "${group}".`, t`Choose from ${listSome(groups, 20)}.`);
    if (owner !== undefined) refuse(place, t`There is no case "${owner}".`, t`Choose from ${listSome(names, 20)}.`);
    const own = shares.filter((share) => takes(factor, share));
    if (own.length === 0)
      refuse(
        place,
        t`No source belongs to the factor "${name}".`,
        t`Give its \`groups\`, from ${listSome(groups, 20)}, and \`cases\` that have them. Or name it as one of ${listSome(
          known(({ inferred }) => inferred),
          20,
        )}.`,
      );
    for (const share of own) {
      const first = stated.find((each) => takes(each, share))!;
      if (first !== factor)
        refuse(
          place,
          t`The group "${share.group}" is already in the factor "${first.name}".`,
          t`Keep it in one, or give each its own \`cases\`.`,
        );
    }
  });
}
