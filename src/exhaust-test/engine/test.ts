// An off-road engine's test (Attachment 43), from its record to g/kWh.
import { sum } from 'd3-array';
import { DIESEL, RUN_WEIGHTS } from '../../../data/engine-test.js';
import { InputError, mapAllAsync } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import type { Tree } from '../../tables/yaml/tree.js';
import { validate } from '../../tables/yaml/validate.js';
import type { Outcome, Working } from '../working.js';
import { checkChoices } from './choices.js';
import { readTargets } from './cycles.js';
import { readFlowMeter } from './flow-meter.js';
import { fuelOf } from './fuel.js';
import { notChecked } from './keys.js';
import { adjustForRegeneration } from './regeneration.js';
import { type Bench, calculateRun, type RunTotals } from './run.js';
import { type RecordEntry, recordSchema } from './schema.js';
import { checkLeak, checkQuench } from './verifications.js';

async function readBench(root: RecordEntry, inputs: Inputs, working: Working): Promise<Bench> {
  const { fuel_atoms: atoms, engine, flow_meter: meter, sampling, cycle } = root.value;
  const fuel = fuelOf(atoms?.H ?? DIESEL.hydrogen, atoms?.O ?? DIESEL.oxygen);
  working.show('fuel.hydrogen', t`Fuel's hydrogen atoms to one of carbon`, fuel.alpha);
  working.show('fuel.carbon', t`Fuel's carbon by mass`, fuel.carbonPercent, '%');
  if (!engine) notChecked(inputs, root.at('engine').place, t`whether the engine followed its cycle`, 'engine');
  else if (cycle === '8-mode' && engine.idle_tolerance === undefined)
    notChecked(inputs, root.at('engine').place, t`the idle mode's speed`, 'idle_tolerance');
  if (sampling === 'dilute' && !meter)
    notChecked(inputs, root.at('flow_meter').place, t`the flow meter's calibration`, 'flow_meter');
  return {
    root,
    inputs,
    fuel,
    targets: engine && (await readTargets(root, inputs)),
    meter: meter && (await readFlowMeter(root, inputs, working.within('flow_meter'))),
  };
}

export async function engineTest(tree: Tree, file: string, inputs: Inputs, working: Working): Promise<Outcome> {
  const { root, faults } = validate(recordSchema, tree, file);
  if (faults.length > 0) throw new InputError(faults);
  const names = checkChoices(root);
  const bench = await readBench(root, inputs, working);
  const runs = await mapAllAsync(names, (name) =>
    calculateRun(bench, root.at(name), name === 'test' ? working : working.within(name)),
  );
  checkLeak(root, inputs, working);
  checkQuench(root, inputs, working);

  // Attachment 43; read: e = (0.1·mcold + 0.9·mhot)/(0.1·Wcold + 0.9·Whot).
  const weighted = (of: (run: RunTotals) => number): number => sum(runs, (run, i) => RUN_WEIGHTS[names[i]!] * of(run));
  const workKWh = weighted((run) => run.workKWh);
  if (runs.length > 1) working.show('work', t`Work of the cold and hot runs, weighted`, workKWh, 'kWh');
  const measured = Object.keys(runs[0]!.grams).filter((name) => name !== 'NMHC' || root.at('methane').given);
  const gKWh = adjustForRegeneration(
    root.at('regeneration'),
    Object.fromEntries(measured.map((name) => [name, weighted((run) => run.grams[name]!) / workKWh])),
    working,
  );
  const emissions = Object.keys(runs[0]!.grams).map((name) => {
    // Where methane was not measured, the procedure counts all THC as NMHC.
    const value = gKWh[name] ?? gKWh.THC!;
    if (value < 0)
      inputs.warnings.add(
        { file },
        t`${name} comes out below zero, and is no emission factor.`,
        t`Check its background, its zero and the order of the weighings.`,
      );
    return [name, { value, unit: 'g/kWh' }] as const;
  });
  return {
    cycle: root.at('cycle').value,
    emissions: Object.fromEntries(emissions),
    fuelConsumption: { value: weighted((run) => run.fuelG) / workKWh, unit: 'g/kWh' },
  };
}
