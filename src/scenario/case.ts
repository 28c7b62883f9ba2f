import { group } from 'd3-array';
import { gather, InputError, listSome, mapAllAsync, type Place } from '../faults.js';
import { type Crs, crsOf, KNOWN_CRS } from '../geometry/crs.js';
import type { Inputs } from '../tables/files.js';
import type { Context } from './context.js';
import { checkBackgrounds, loadConversion, loadTargets } from './conversion.js';
import type { Entry } from './entry.js';
import { type Case, EXISTING, type Road } from './model.js';
import { loadNetwork } from './network.js';
import { emittedOf, perGramOf, pollutantsOf } from './pollutants.js';
import { loadReceptors } from './receptors.js';
import { loadRoad } from './roads.js';
import type { CaseSpec } from './schema.js';
import type { Tree } from './tree.js';
import { validate } from './validate.js';

function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => (loading ??= load());
}

async function loadCrs(entry: Entry<CaseSpec['crs']>): Promise<Crs | undefined> {
  if (entry.value === undefined) return undefined;
  const epsg = Number(/\d+/.exec(String(entry.value))![0]);
  return (await crsOf(epsg)) ?? entry.refuse(`EPSG:${epsg} is not a known system in metres.`, `Use ${KNOWN_CRS}.`);
}

/** A printed wind table holds for one source height. */
function warnOfSharedWind(roads: readonly Road[], { root, inputs }: Context): void {
  for (const sharing of group(roads, (road) => road.wind).values()) {
    const heights = [...new Set(sharing.map((road) => road.shape.sourceHeightM))].sort((a, b) => a - b);
    if (heights.length === 1) continue;
    inputs.warnings.add(
      root.at('weather').place,
      `One wind table serves source heights of ${listSome(heights)} m, though it holds for only one.`,
      'Give the other roads their own `wind_by_hour`.',
    );
  }
}

async function loadSources(context: Context): Promise<Road[]> {
  const entry = context.root.at('sources');
  const sources = entry.entries();
  if (sources.length === 0) entry.refuse('There are no sources.', 'Add at least one.');
  const loaded = await mapAllAsync(sources, async ([name, source]) =>
    source.at('type').value === 'road'
      ? [await loadRoad(name, source.as(), context)]
      : loadNetwork(name, source.as(), context),
  );
  warnOfSharedWind(loaded.flat(), context);
  return loaded.flat();
}

function groupsOf(roads: readonly Road[]): string[] {
  const groups = [...new Set(roads.flatMap((road) => road.emissions.map((emission) => emission.group)))];
  return groups.sort((a, b) => Number(b === EXISTING) - Number(a === EXISTING));
}

/** Checks one case and reads its tables. Throws every fault that it has. */
export async function loadCase(name: string, place: Place, tree: Tree, inputs: Inputs): Promise<Case> {
  const { root, faults } = validate(tree, place.file);
  const context: Context = { root, inputs, crs: once(() => loadCrs(root.at('crs'))) };
  const sources = once(() => loadSources(context));
  const receptors = once(() => loadReceptors(sources, context));
  const { crs, roads, where, conversion, targets } = await gather({
    schema: () => {
      if (faults.length > 0) throw new InputError(faults);
    },
    crs: () => context.crs(),
    roads: sources,
    where: receptors,
    conversion: () => loadConversion(context),
    targets: () => loadTargets(context),
    backgrounds: async () => {
      const whole = { name: 'the grid', background: root.at('background').value ?? {} };
      // With faulty receptors, the scenario's own background is still worth checking, if it has one.
      const known = await receptors().catch(() => undefined);
      if (known) checkBackgrounds(context, [...known.receptors, ...(known.grid ? [whole] : [])]);
      else if (root.at('background').given) checkBackgrounds(context, [{ ...whole, name: 'the scenario' }]);
    },
  });
  return {
    name,
    place,
    title: String(root.at('title').value ?? ''),
    language: root.at('language').value ?? 'en',
    crs,
    pollutants: pollutantsOf(root),
    emitted: emittedOf(root),
    perGram: perGramOf(root),
    groups: groupsOf(roads),
    roads,
    background: root.at('background').value ?? {},
    conversion,
    targets,
    ...where,
  };
}
