import { ROAD_WIND_EXPONENT } from '../../data/weather.js';
import { type Fault, gather, InputError, type Place } from '../faults.js';
import { type Crs, crsOf, KNOWN_CRS } from '../geometry/crs.js';
import { askedLanguage, t, translate } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { remembered } from '../tables/memo.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Tree } from '../tables/yaml/tree.js';
import { validate } from '../tables/yaml/validate.js';
import { checkBackgrounds, loadBackground } from './background.js';
import { effectOf, loadBuildings, warnOfBuildings } from './buildings.js';
import { coefficientsOf } from './coefficients.js';
import { loadConditions } from './conditions.js';
import type { AmongCases, Context } from './context.js';
import { loadConversion, loadTargets } from './conversion.js';
import { adjustSources, grownBackground } from './growth.js';
import { loadHourByHour } from './hour-by-hour.js';
import { statedFactors } from './impact-factors.js';
import { loadMapStyle } from './maps.js';
import type { Case } from './model.js';
import { amongBuildings } from './neighbours.js';
import { emittedOf, hasAnnual, ownNamesIn, ownRowsOf, perGramOf, pollutantsOf } from './pollutants.js';
import { loadReceptors } from './receptors.js';
import { similarityOf, warnOfRoadModel } from './road-model.js';
import { applySchedule } from './schedule.js';
import { caseSchema, type CaseSpec } from './schema/case.js';
import { withNames } from './schema/own-substances.js';
import { warnOfSlips } from './slips/values.js';
import { loadSources } from './sources/load.js';
import { overTerrain } from './terrain.js';
import { loadObservations } from './weather.js';

const once = <T>(load: () => T): (() => T) => remembered<void, T>(load);

async function loadCrs(entry: Entry<CaseSpec['crs']>): Promise<Crs | undefined> {
  if (entry.value === undefined) return undefined;
  const epsg = Number(/\d+/.exec(String(entry.value))![0]);
  return (
    (await crsOf(epsg)) ??
    entry.refuse(t`EPSG:${epsg} is not a known system in metres.`, t`Use ${translate(KNOWN_CRS)}.`)
  );
}

/** What a case's parts are loaded with, and where it fails the schema. */
export function contextOf(
  tree: Tree,
  file: string,
  among: AmongCases,
  inputs: Inputs,
): { context: Context; faults: Fault[] } {
  const { root, faults } = validate(withNames(caseSchema, ownNamesIn(tree)), tree, file, ['cases']);
  const context: Context = {
    ...among,
    root,
    inputs,
    crs: once(() => loadCrs(root.at('crs'))),
    background: once(() => loadBackground(root.at('background'), context)),
    measured: [],
  };
  return { context, faults };
}

/** Checks one case and reads its tables. Throws every fault that it has. */
export async function loadCase(
  name: string,
  place: Place,
  tree: Tree,
  among: AmongCases,
  inputs: Inputs,
): Promise<Case> {
  const { context, faults } = contextOf(tree, place.file, among, inputs);
  const { root } = context;
  const conversion = once(() => loadConversion(context));
  const buildings = once(() => loadBuildings(context));
  const sources = once(async () => {
    const both = await gather({ sources: () => loadSources(context), buildings });
    return applySchedule(adjustSources(amongBuildings(both.sources, both.buildings), context), context);
  });
  const receptors = once(() => loadReceptors(sources, context));
  const loaded = await gather({
    schema: () => {
      if (faults.length > 0) throw new InputError(faults);
    },
    substances: () => ownRowsOf(root),
    crs: () => context.crs(),
    observations: () => loadObservations(context),
    sources,
    coefficients: () => coefficientsOf(root),
    buildingEffect: () => effectOf(root.at('building_effect'), context),
    conditions: async () => {
      if (root.at('one_hour').given)
        return loadConditions({ sources: await sources(), where: await receptors() }, context);
      if (!hasAnnual(root) && pollutantsOf(root).length > 0)
        root
          .at('annual')
          .refuse(
            t`With no annual means and no \`one_hour\`, there is nothing to compute.`,
            t`Add \`one_hour\`, or remove this.`,
          );
      return { oneHours: [], notArising: [] };
    },
    where: receptors,
    maps: async () => {
      const { grid } = await receptors();
      return grid && loadMapStyle(grid, context);
    },
    conversion,
    targets: async () => loadTargets(await conversion(), context),
    background: async () => {
      const background = grownBackground(await context.background(), context);
      // With faulty receptors, the scenario's own background is still worth checking, if it has one.
      const known = await receptors().catch(() => undefined);
      const seasons = (await sources().catch(() => undefined))?.seasons ?? [];
      if (known)
        checkBackgrounds(
          context,
          [...known.receptors, ...(known.grid ? [{ name: t`the grid`, background }] : [])],
          seasons,
        );
      else if (root.at('background').given) checkBackgrounds(context, [{ name: t`the scenario`, background }], seasons);
      return background;
    },
  });
  const landUse = root.at('weather').at('land_use').value;
  const scenarioCase: Case = {
    name,
    place,
    title: String(root.at('title').value ?? ''),
    language: root.at('language').value ?? askedLanguage() ?? 'en',
    year: root.at('year').value,
    crs: loaded.crs,
    pollutants: pollutantsOf(root),
    emitted: emittedOf(root),
    substances: loaded.substances,
    perGram: perGramOf(root),
    ...loaded.sources,
    adjustments: { growth: root.at('growth').value, scale: root.at('scale').value },
    hasAnnual: hasAnnual(root),
    ...loaded.conditions,
    buildings: await buildings(),
    buildingEffect: loaded.buildingEffect,
    smoothing: root.at('sector_smoothing').value ?? false,
    anemometerHeightM: root.at('weather').at('anemometer_height').value,
    roadExponent: landUse && ROAD_WIND_EXPONENT[landUse],
    similarity: similarityOf(context),
    coefficients: loaded.coefficients,
    observations: loaded.observations,
    background: loaded.background,
    measured: context.measured,
    conversion: loaded.conversion,
    targets: loaded.targets,
    ...loaded.where,
    maps: loaded.maps,
    report: {
      factors: statedFactors(context),
      chapter: root.at('report').at('chapter').value?.toString().normalize('NFKC'),
      hasComparison: root.at('report').at('comparison').value ?? true,
      decimals: root.at('report').at('decimals').value ?? {},
    },
  };
  scenarioCase.hourly = loadHourByHour(scenarioCase, context);
  warnOfSlips(scenarioCase, context);
  warnOfRoadModel(scenarioCase, context);
  warnOfBuildings(scenarioCase, context);
  return overTerrain(scenarioCase, context);
}
