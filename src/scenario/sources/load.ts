import { LIMITS } from '../../../data/limits.js';
import { FALL } from '../../../data/substances.js';
import { InputError, mapAllAsync } from '../../faults.js';
import { later, t } from '../../language.js';
import { type Season, SEASONS, seasonsText } from '../../tables/calendar.js';
import type { Entry } from '../../tables/yaml/entry.js';
import type { Context } from '../context.js';
import { checkCount } from '../limits.js';
import { type Case, EXISTING, type Kind, type SourceOf, type Sources } from '../model.js';
import { emittedOf } from '../pollutants.js';
import type { CaseSpec } from '../schema/case.js';
import { loadDustSource } from './dust/load.js';
import { allSources, KINDS, sourcesOf } from './kinds.js';
import { loadCarPark } from './point/car-park.js';
import { loadPointSources } from './point/load.js';
import { loadRoad } from './road/load.js';
import { loadNetwork } from './road/network.js';

export type LoadedSources = Sources & Pick<Case, 'groups' | 'seasons'>;

type Loader<K extends Kind> = (
  name: string,
  entry: Entry<never>,
  context: Context,
) => Promise<SourceOf[K] | SourceOf[K][]>;

/** The kind of source that each `type` loads as. */
const LOADERS: Record<CaseSpec['sources'][string]['type'], { [K in Kind]: [K, Loader<K>] }[Kind]> = {
  road: ['roads', loadRoad],
  network: ['roads', loadNetwork],
  point: ['points', loadPointSources],
  area: ['points', loadPointSources],
  route: ['points', loadPointSources],
  dust: ['dust', loadDustSource],
  'car-park': ['points', loadCarPark],
};

/** The seasons that every dust source has wind for. With no dust source, all four have no fall. */
function seasonsOf(dust: Case['dust'], { root, inputs }: Context): Season[] {
  const entry = root.at('pollutants');
  if (!entry.value.includes(FALL)) return [];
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
export async function loadSources(context: Context): Promise<LoadedSources> {
  const { root, inputs } = context;
  const entry = root.at('sources');
  // With faulty pollutants, every source is still checked.
  const wants = (givesFall: boolean): boolean => {
    try {
      return givesFall ? root.at('pollutants').value.includes(FALL) : emittedOf(root).length > 0;
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  };
  const loaded = await mapAllAsync(entry.entries(), async ([name, source]) => {
    const [key, load] = LOADERS[source.at('type').value];
    const { givesFall } = KINDS[key];
    if (wants(givesFall)) return { key, own: [await load(name, source.as(), context)].flat() };
    const remedy = givesFall ? t`Add dust to them.` : t`Add those that it emits.`;
    inputs.warnings.add(source.place, t`It gives none of the \`pollutants\`, so it is left out.`, remedy);
    return { key, own: [] };
  });
  const named = loaded.flatMap(({ key, own }) => own.flatMap((source) => KINDS[key].groups(source as never)));
  const groups = [...new Set(named)].sort((a, b) => Number(b === EXISTING) - Number(a === EXISTING));
  // A case may remove every source, and then has its background alone.
  if (groups.length === 0)
    inputs.warnings.add(
      entry.place,
      t`There are no sources, so every contribution is 0.`,
      t`Add one, unless the background alone is wanted.`,
    );
  const sources = sourcesOf((key) => loaded.flatMap((each) => (each.key === key ? each.own : [])));
  checkCount(allSources(sources).length, LIMITS.sources, later('sources'), entry.place);
  return { ...sources, groups: groups.length > 0 ? groups : [EXISTING], seasons: seasonsOf(sources.dust, context) };
}
