import { LIMITS } from '../../../data/limits.js';
import { InputError, mapAllAsync } from '../../faults.js';
import { later, t } from '../../language.js';
import { type Season, SEASONS } from '../../tables/calendar.js';
import type { Context } from '../context.js';
import { loadDustSource } from './dust/load.js';
import { checkCount } from '../limits.js';
import { type Case, EXISTING } from '../model.js';
import { loadNetwork } from './road/network.js';
import { loadPointSources } from './point/load.js';
import { emittedOf } from '../pollutants.js';
import { loadRoad } from './road/load.js';
import { seasonsText } from '../seasons.js';

export type Sources = Pick<Case, 'roads' | 'points' | 'dust' | 'groups' | 'seasons'>;
type Loaded = Partial<Pick<Case, 'roads' | 'points' | 'dust'>>;

function groupsOf(loaded: readonly Loaded[]): string[] {
  const named = loaded.flatMap(({ roads = [], points = [], dust = [] }) => [
    ...roads.flatMap((road) => road.emissions),
    ...points,
    ...dust,
  ]);
  return [...new Set(named.map(({ group }) => group))].sort((a, b) => Number(b === EXISTING) - Number(a === EXISTING));
}

/** The seasons that every dust source has wind for. With no dust source, all four have no fall. */
function seasonsOf(dust: Case['dust'], { root, inputs }: Context): Season[] {
  const entry = root.at('pollutants');
  if (!entry.value.includes('dust')) return [];
  if (dust.length === 0)
    inputs.warnings.add(entry.place, t`No source raises dust.`, t`Add one with type: dust, or remove dust here.`);
  const seasons = SEASONS.filter((season) => dust.every(({ rose }) => rose.has(season)));
  if (seasons.length === 0)
    entry.refuse(t`The dust sources' roses have no season in common.`, t`Give each the same seasons.`);
  const lacking = SEASONS.filter((season) => !seasons.includes(season));
  if (lacking.length > 0)
    inputs.warnings.add(
      root.at('weather').place,
      t`There is no dust fall for ${seasonsText(lacking)}, which have no wind.`,
      t`Add them if the works go on then.`,
    );
  return seasons;
}

/** Loads the sources that give any of the scenario's pollutants. The others get a warning. */
export async function loadSources(context: Context): Promise<Sources> {
  const { root, inputs } = context;
  const entry = root.at('sources');
  // With faulty pollutants, every source is still checked.
  const wants = (isDust: boolean): boolean => {
    try {
      return isDust ? root.at('pollutants').value.includes('dust') : emittedOf(root).length > 0;
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  };
  const loaded = await mapAllAsync(entry.entries(), async ([name, source]): Promise<Loaded> => {
    const type = source.at('type').value;
    if (!wants(type === 'dust')) {
      inputs.warnings.add(
        source.place,
        t`It gives none of the \`pollutants\`, so it is left out.`,
        type === 'dust' ? t`Add dust to them.` : t`Add those that it emits.`,
      );
      return {};
    }
    if (type === 'road') return { roads: [await loadRoad(name, source.as(), context)] };
    if (type === 'network') return { roads: await loadNetwork(name, source.as(), context) };
    return type === 'dust'
      ? { dust: [await loadDustSource(name, source.as(), context)] }
      : { points: await loadPointSources(name, source.as(), context) };
  });
  const groups = groupsOf(loaded);
  // A case may remove every source, and then has its background alone.
  if (groups.length === 0)
    inputs.warnings.add(
      entry.place,
      t`There are no sources, so every contribution is 0.`,
      t`Add one, unless the background alone is wanted.`,
    );
  const [roads, points, dust] = [
    loaded.flatMap((each) => each.roads ?? []),
    loaded.flatMap((each) => each.points ?? []),
    loaded.flatMap((each) => each.dust ?? []),
  ];
  checkCount(roads.length + points.length + dust.length, LIMITS.sources, later('sources'), entry.place);
  return { roads, points, dust, groups: groups.length > 0 ? groups : [EXISTING], seasons: seasonsOf(dust, context) };
}
