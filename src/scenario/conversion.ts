import { NO2_ROAD } from '../../data/conversions.js';
import { isPrecursor, type Pollutant, POLLUTANTS, substanceOf, SUBSTANCES } from '../../data/substances.js';
import type { No2Method } from '../dispersion/no2.js';
import { gather, mapAll, mapAllAsync } from '../faults.js';
import { t } from '../language.js';
import { type Fit, fitDaily, fitNo2 } from '../monitoring/fit.js';
import { readStations, type StationYear } from '../monitoring/stations.js';
import type { Entry } from '../tables/yaml/entry.js';
import { checkConcentration } from './background.js';
import { coefficientsOf } from './coefficients.js';
import type { Context } from './context.js';
import type { Conversion, DailyMethod, Targets } from './model.js';
import { andOwn, hasAnnual, pollutantsOf } from './pollutants.js';
import type { DailySpec, No2Spec } from './schema/case.js';
import type { FitSpec } from './schema/observations.js';

type LineSpec = { a?: number; b?: number; fit?: FitSpec };

/** A conversion's a and b, as given or fitted to stations. */
async function loadCoefficients(
  entry: Entry<LineSpec>,
  fitTo: (stations: StationYear[]) => Fit,
  { inputs }: Context,
): Promise<{ a: number; b: number; standing: 'given' | 'fitted'; fit?: Fit }> {
  const { a, b, fit } = entry.value;
  if (!fit) {
    const given = (key: 'a' | 'b'): number =>
      entry.at(key).value ?? entry.at(key).refuse(t`It is missing.`, t`Give both a and b, or \`fit\`.`);
    return { a: given('a'), b: given('b'), standing: 'given' };
  }
  if (a !== undefined || b !== undefined)
    entry.refuse(t`There are both coefficients and a \`fit\`.`, t`Keep one or the other.`);
  const source = {
    files: entry.at('fit').at('stations').tableRefs(),
    prefectures: fit.prefecture === undefined ? undefined : [fit.prefecture].flat().map(String),
    stationClass: fit.station_class?.toString(),
    place: entry.at('fit').place,
  };
  const fitted = fitTo(await inputs.once(`stations ${JSON.stringify(source)}`, () => readStations(source, inputs)));
  return { a: fitted.a, b: fitted.b, standing: 'fitted', fit: fitted };
}

export async function loadNo2Method(entry: Entry<No2Spec | undefined>, context: Context): Promise<No2Method> {
  const spec = entry.value ?? 'road-2013';
  const given = typeof spec === 'string' ? { method: spec } : spec;
  if (given.method === 'ratio') return { method: 'ratio', standing: 'checked' };
  if (given.method === 'all') return { method: 'all', standing: 'given' };
  if ('ozone' in given) {
    const { recalled } = coefficientsOf(context.root);
    return {
      ...{ ...given, standing: 'recalled', betaByDay: recalled.no2_beta },
      stacks: { alpha: recalled.no2_alpha_stacks, gamma: recalled.no2_gamma_stacks },
      vehicles: { alpha: recalled.no2_alpha_vehicles, gamma: recalled.no2_gamma_vehicles },
    };
  }
  if (given.method === 'power')
    return {
      method: 'power',
      ...(await loadCoefficients(entry.as(), (stations) => fitNo2(stations, entry.place), context)),
    };
  const built = { method: given.method, ...NO2_ROAD[given.method] };
  return Object.keys(given).length > 1 ? { ...built, ...given, method: given.method, standing: 'given' } : built;
}

async function loadDailyMethod(pollutant: Pollutant, context: Context): Promise<DailyMethod | undefined> {
  const { daily } = substanceOf(pollutant);
  if (!daily || !hasAnnual(context.root)) return undefined;
  const conversion = context.root.at('conversion');
  const entry = conversion.at('daily').as<Partial<Record<Pollutant, DailySpec>>>().at(pollutant);
  if (typeof entry.value === 'object' && entry.value.method === 'linear') {
    if (entry.value.fit && substanceOf(pollutant).monitored !== 'fitted')
      entry.refuse(t`No conversion is fitted for ${pollutant}.`, t`Give a and b in place of \`fit\`.`);
    return {
      method: 'linear',
      ...(await loadCoefficients(entry.as(), (stations) => fitDaily(stations, pollutant, entry.place), context)),
    };
  }
  if (daily.road2013) return { method: 'road-2013', ...daily.road2013, standing: 'checked' };
  context.inputs.warnings.add(
    conversion.place,
    substanceOf(pollutant).standard?.annual
      ? t`road-2013 has no daily conversion for ${pollutant}, so only its annual mean is judged.`
      : t`road-2013 has no daily conversion for ${pollutant}, so it gets no daily value and no verdict.`,
    t`Give one: conversion: { daily: { ${pollutant}: { method: linear, a: …, b: … } } }.`,
  );
  return undefined;
}

export async function loadConversion(context: Context): Promise<Conversion> {
  const { no2, byGroup, daily } = await gather({
    byGroup: () =>
      mapAllAsync(
        context.root.at('conversion').at('groups').entries(),
        async ([group, each]) => [group, await loadNo2Method(each.at('no2'), context)] as const,
      ),
    no2: () => loadNo2Method(context.root.at('conversion').at('no2'), context),
    daily: () =>
      mapAllAsync(pollutantsOf(context.root), async (each) => [each, await loadDailyMethod(each, context)] as const),
  });
  return {
    no2,
    no2ByGroup: new Map(byGroup),
    daily: Object.fromEntries(daily.flatMap(([name, method]) => (method ? [[name, method]] : []))),
  };
}

export function loadTargets({ daily }: Conversion, { root, inputs }: Context): Targets {
  const entry = root.at('targets').as<Targets | undefined>();
  const targets: Targets = entry.value ?? {};
  const backgrounds = pollutantsOf(root).map((each) => `${each}: …`);
  mapAll(andOwn(POLLUTANTS, root), (pollutant) => {
    const [target, place] = [targets[pollutant], entry.at(pollutant)];
    if (!target) return;
    for (const value of Object.values(target)) checkConcentration(place, pollutant, value);
    if (target.one_hour && !root.at('one_hour').given && !root.at('hour_by_hour').value)
      inputs.warnings.add(
        place.place,
        t`The one-hour target is not judged.`,
        t`At the top of the scenario, add one_hour: { background: { ${backgrounds.join(', ')} } }.`,
      );
    if (!pollutantsOf(root).includes(pollutant))
      inputs.warnings.add(place.place, t`This target is not judged.`, t`Add ${pollutant} to \`pollutants\`.`);
    else if (!hasAnnual(root) && (target.annual ?? target.daily))
      inputs.warnings.add(place.place, t`This target is not judged.`, t`Remove annual: false.`);
    else if (target.daily !== undefined && !daily[pollutant]) {
      place.refuse(
        t`${pollutant} has no daily value to judge.`,
        substanceOf(pollutant).daily
          ? t`Give one: conversion: { daily: { ${pollutant}: { method: linear, a: …, b: … } } }.`
          : isPrecursor(pollutant, SUBSTANCES)
            ? t`Remove \`daily\`, or move it to NO2 if that is meant. NOx can have an \`annual\` target.`
            : t`Give an \`annual\` or a \`one_hour\` target in its place.`,
      );
    }
  });
  return targets;
}
