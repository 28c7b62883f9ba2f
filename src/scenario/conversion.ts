import { DAILY_ROAD_2013, NO2_ROAD } from '../../data/conversions.js';
import type { Pollutant } from '../../data/pollutants.js';
import { STANDARDS } from '../../data/standards.js';
import { listSome, mapAll } from '../faults.js';
import type { Context } from './context.js';
import type { Background, Conversion, DailyMethod, No2Method, Targets } from './model.js';
import { pollutantsOf } from './pollutants.js';
import type { DailySpec, No2Spec } from './schema.js';

function no2Method(spec: No2Spec): No2Method {
  const given = typeof spec === 'string' ? { method: spec } : spec;
  if (given.method === 'ratio') return { method: 'ratio', standing: 'checked' };
  if (given.method === 'power') return { ...given, standing: 'given' };
  const built = { method: given.method, ...NO2_ROAD[given.method] };
  return Object.keys(given).length > 1 ? { ...built, ...given, method: given.method, standing: 'given' } : built;
}

function dailyMethod(spec: DailySpec, pollutant: Pollutant): DailyMethod | undefined {
  if (typeof spec === 'object' && spec.method === 'linear') return { ...spec, standing: 'given' };
  if (pollutant === 'NOx' || pollutant === 'CO') return undefined;
  return { method: 'road-2013', ...DAILY_ROAD_2013[pollutant], standing: 'checked' };
}

export function loadConversion({ root, inputs }: Context): Conversion {
  const entry = root.at('conversion');
  const given = entry.at('daily').value;
  const specs: Partial<Record<Pollutant, DailySpec>> = typeof given === 'object' ? given : {};
  const daily: Conversion['daily'] = {};
  for (const pollutant of pollutantsOf(root)) {
    const method = dailyMethod(specs[pollutant] ?? 'road-2013', pollutant);
    if (method) daily[pollutant] = method;
    else if (STANDARDS[pollutant]) {
      inputs.warnings.add(
        entry.place,
        `road-2013 has no daily conversion for ${pollutant}, so ${pollutant} gets no daily value and no verdict.`,
        `Give one: conversion: { daily: { ${pollutant}: { method: linear, a: …, b: … } } }.`,
      );
    }
  }
  return { no2: no2Method(entry.at('no2').value ?? 'road-2013'), daily };
}

export function loadTargets(context: Context): Targets {
  const entry = context.root.at('targets');
  const targets: Targets = entry.value ?? {};
  const { daily } = loadConversion(context);
  mapAll(pollutantsOf(context.root), (pollutant) => {
    if (targets[pollutant]?.daily === undefined || daily[pollutant]) return;
    entry
      .at(pollutant)
      .refuse(`${pollutant} has no daily value to judge.`, 'Give it a daily conversion, or an annual target.');
  });
  return targets;
}

/** NO2 and targets cannot do without a background. Other pollutants then get their contribution alone. */
export function checkBackgrounds(
  context: Context,
  receptors: readonly { name: string; background: Background }[],
): void {
  const { root, inputs } = context;
  const entry = root.at('background');
  const pollutants = pollutantsOf(root);
  const needed = (pollutant: Pollutant): string | undefined => {
    if (pollutants.includes('NO2') && (pollutant === 'NO2' || pollutant === 'NOx')) return 'NO2 cannot be computed';
    return root.at('targets').at(pollutant).given ? 'its target cannot be judged' : undefined;
  };
  mapAll(pollutants, (pollutant) => {
    const lacking = receptors.filter(({ background }) => background[pollutant] === undefined).map(({ name }) => name);
    if (lacking.length === 0) return;
    const cause = `There is no ${pollutant} background${lacking.length < receptors.length ? ` for ${listSome(lacking)}` : ''}`;
    const remedy = `Give its annual mean: background: { ${pollutant}: … }.`;
    const loss = needed(pollutant);
    if (loss) entry.refuse(`${cause}, so ${loss}.`, remedy);
    if (STANDARDS[pollutant])
      inputs.warnings.add(entry.place, `${cause}, so there is no total and no verdict.`, remedy);
  });
  if (!pollutants.includes('NO2')) return;
  const byRatio = loadConversion(context).no2.method === 'ratio';
  for (const { name, background } of receptors) {
    const [nox, no2] = [background.NOx!, background.NO2!];
    if (no2 > nox) {
      entry.refuse(`For ${name}, background NO2 (${no2}) is above NOx (${nox}), which includes it.`, 'Check both.');
    }
    if (byRatio && nox === 0) entry.refuse('The ratio method divides by the NOx background, which is 0.', 'Check it.');
  }
}
