import { JC08 } from '../../../data/light-vehicle-test.js';
import { InputError, mapAllAsync } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import type { Entry } from '../../tables/yaml/entry.js';
import type { Tree } from '../../tables/yaml/tree.js';
import { validate } from '../../tables/yaml/validate.js';
import type { Outcome, Working } from '../working.js';
import { atZeroCharge, showIdle, withRegeneration } from './corrections.js';
import { showRoadLoad } from './road-load.js';
import { type Run, runEmissions } from './run.js';
import { lightVehicleRecord, type LightVehicleSpec, RUN_KEYS, type RunSpec } from './schema.js';
import type { Emissions, Gas } from './tables.js';
import { checkTrace, readTarget, type Target, wltcTarget } from './trace.js';

type Root = Entry<LightVehicleSpec>;

async function drive(
  root: Root,
  part: 'cold' | 'hot' | undefined,
  target: Target | undefined,
  inputs: Inputs,
  whole: Working,
): Promise<Emissions> {
  const own: Entry<RunSpec | undefined> = part ? root.at(part) : root;
  const at: Run['at'] = (key) => (own.at(key).given || !root.at(key).given ? own : root).as<RunSpec>().at(key).as();
  const working = part ? whole.within(part) : whole;
  const isJc08 = root.value.cycle === 'JC08';
  if (at('trace').given) {
    const against =
      target ??
      root.at('target').refuse(t`JC08's speeds do not come with Kazashimo.`, t`Add \`target\`, a table of time,speed.`);
    await checkTrace(at('trace'), against, inputs, working.within('trace'));
  }
  const measured = await runEmissions({
    at,
    fuel: root.value.fuel,
    isJc08,
    cycleS: isJc08 ? JC08.seconds : target!.speedsKmH.length - 1,
    inputs,
    working,
  });
  return at('hybrid').given ? atZeroCharge(measured, at('hybrid'), inputs, working.within('hybrid')) : measured;
}

async function driven(root: Root, inputs: Inputs, working: Working): Promise<Emissions> {
  const { cycle, cold, hot, trace, hybrid, exhaust } = root.value;
  if (cycle !== 'JC08' && root.at('target').given)
    root.at('target').refuse(t`WLTC's speeds are built in.`, t`Remove it.`);
  const target =
    cycle !== 'JC08'
      ? wltcTarget(cycle)
      : root.at('target').given
        ? await readTarget(root.at('target'), inputs)
        : undefined;
  if (!cold && !hot) return drive(root, undefined, target, inputs, working);
  if (!cold || !hot || cycle !== 'JC08')
    root
      .at(cold ? 'cold' : 'hot')
      .refuse(
        t`Only JC08 has a cold and a hot run, and it needs both.`,
        cycle === 'JC08'
          ? t`Give both, or write one run's keys at the top.`
          : t`Write the whole cycle's keys at the top.`,
      );
  if (trace ?? hybrid ?? exhaust)
    root
      .at(trace ? 'trace' : hybrid ? 'hybrid' : 'exhaust')
      .refuse(t`This belongs to one run.`, t`Remove it here, and give each run's own under \`cold\` and \`hot\`.`);
  const [first, second] = (await mapAllAsync(['cold', 'hot'] as const, (part) =>
    drive(root, part, target, inputs, working),
  )) as [Emissions, Emissions];
  if ((first.PM === undefined) !== (second.PM === undefined))
    root.at('cold').refuse(t`Only one of the runs has PM.`, t`Give each run its own \`pm\`, or neither.`);
  const weighted = (gas: Gas): number =>
    working.show(
      `weighted.${gas}`,
      t`${gas}, cold × 0.25 + hot × 0.75`,
      JC08.coldWeight * first[gas]! + JC08.hotWeight * second[gas]!,
      'g/km',
    );
  return Object.fromEntries((Object.keys(first) as Gas[]).map((gas) => [gas, weighted(gas)]));
}

/** Attachment 42. A record may hold only a road load or an idle reading, and then has no emissions. */
export async function lightVehicleTest(tree: Tree, file: string, inputs: Inputs, working: Working): Promise<Outcome> {
  const { root, faults } = validate(lightVehicleRecord, tree, file);
  if (faults.length > 0) throw new InputError(faults);
  const { cycle, road_load: roadLoad, idle, regeneration } = root.value;
  if (roadLoad) await showRoadLoad(root.at('road_load').as(), inputs, working.within('road_load'));
  if (idle) showIdle(root.at('idle'), working.within('idle'));
  if ((roadLoad ?? idle) && ![...RUN_KEYS, 'cold', 'hot', 'target', 'regeneration'].some((key) => key in root.value))
    return { cycle, emissions: {} };
  const measured = await driven(root, inputs, working);
  const emissions = Object.entries(
    regeneration
      ? await withRegeneration(measured, root.at('regeneration'), inputs, working.within('regeneration'))
      : measured,
  );
  for (const [gas] of emissions.filter(([, value]) => value < 0))
    inputs.warnings.add(
      { file },
      t`${gas} comes out below zero.`,
      t`It is lost in the dilution air's. Check both, and do not use it as a factor.`,
    );
  return { cycle, emissions: Object.fromEntries(emissions.map(([gas, value]) => [gas, { value, unit: 'g/km' }])) };
}
