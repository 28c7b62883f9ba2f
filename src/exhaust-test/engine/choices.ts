// Which keys go with a record's cycle, sampling and method.
import { t } from '../../language.js';
import { needed, unused } from './keys.js';
import type { RecordEntry } from './schema.js';

type RunName = 'test' | 'cold' | 'hot';

function checkSampling(root: RecordEntry, names: RunName[]): void {
  const { method, sampling, exhaust_flow: source } = root.value;
  const runs = names.map((name) => root.at(name));
  if (sampling === 'dilute') {
    unused('sampling: dilute', root.at('exhaust_flow'), root.at('tracer'));
    for (const run of runs) needed('sampling: dilute', run.at('dilution_air'));
    if (method === 'mass')
      unused(
        'sampling: dilute, method: mass',
        root.at('chiller_dew_point'),
        ...runs.map((run) => run.at('intake_air').at('CO2')),
      );
    return;
  }
  needed('sampling: raw', root.at('exhaust_flow'));
  unused('sampling: raw', root.at('flow_meter'), ...runs.flatMap((run) => [run.at('dilution_air'), run.at('bag')]));
  (source === 'tracer' ? needed : unused)(`exhaust_flow: ${source!}`, root.at('tracer'));
  if (method === 'molar' && (source === 'tracer' || source === 'air-and-fuel'))
    root
      .at('exhaust_flow')
      .refuse(t`The molar method has no such way to the exhaust flow.`, t`Write measured, air or fuel.`);
}

/** Refuses keys that are missing or would be ignored, and gives the names of the record's runs. */
export function checkChoices(root: RecordEntry): RunName[] {
  const { cycle, method, measured_dry: dry, cold, hot } = root.value;
  const names: RunName[] = cycle === 'NRTC' ? ['cold', 'hot'] : ['test'];
  for (const name of ['test', 'cold', 'hot'] as const)
    (names.includes(name) ? needed : unused)(`cycle: ${cycle}`, root.at(name));
  checkSampling(root, names);
  if (method === 'molar') unused('method: molar', root.at('density_ratios'));
  if (dry.length === 0) unused('measured_dry: []', root.at('chiller_dew_point'));
  else if (method === 'molar') needed('method: molar', root.at('chiller_dew_point'));
  if (cold?.pm) needed('cold.pm', root.at('hot').at('pm'));
  if (hot?.pm) needed('hot.pm', root.at('cold').at('pm'));
  if (cycle !== '8-mode') return names;
  // One bag cannot tell the modes apart.
  unused('cycle: 8-mode', root.at('test').at('bag'));
  return names;
}
