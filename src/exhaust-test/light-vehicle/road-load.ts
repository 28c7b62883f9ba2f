// Road load by coast-down or by wheel torque (Attachment 42; read).
import { groups, max, mean, sum } from 'd3-array';
import { harmonicMean, linearRegression } from 'simple-statistics';
import { ROAD_LOAD } from '../../../data/light-vehicle-test.js';
import { listSome, mapAll, refuse } from '../../faults.js';
import { later, t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import { readTable } from '../../tables/table.js';
import { keyOf, labelKey } from '../../tables/text.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { amountOf, KILOGRAMS } from '../amounts.js';
import type { Working } from '../working.js';
import type { RoadLoadSpec } from './schema.js';
import { numbersIn, secondsIn, SPEED, TIME } from './tables.js';
import { absoluteKPa, kelvin } from './volume.js';

/** The force in N that slows a mass by 10 km/h in a time: F = W/(0.36·t). */
function coastDownN(massKg: number, seconds: number): number {
  return massKg / (0.36 * seconds);
}

/** The precision of n pairs of runs about their mean: p = h·σ/(√n·mean). */
function precisionOf(values: readonly number[], centre: number): number {
  const n = values.length;
  return (
    ((ROAD_LOAD.h[n - 3] ?? ROAD_LOAD.h.at(-1)!) * Math.sqrt(sum(values, (value) => (value - centre) ** 2) / (n - 1))) /
    (Math.sqrt(n) * centre)
  );
}

/** a + b·V² brought to still air at 293 K and 101.3 kPa: a₀ = (a − b·v²)·(1 + 0.00864·(T − 293)), b₀ = 0.346·b·T/P. */
function inStandardAir(
  a: number,
  b: number,
  windKmH: number,
  airK: number,
  pressureKPa: number,
): [a0: number, b0: number] {
  return [(a - b * windKmH ** 2) * (1 + 0.00864 * (airK - 293)), (0.346 * b * airK) / pressureKPa];
}

/** How far the speed may stray from its mean in a run of so many seconds: 0.2 km/h for each whole 5 s, to 1.2. */
const steadyKmH = (seconds: number): number => 0.2 * Math.min(Math.max(Math.floor(seconds / 5 + 1e-9), 1), 6);

const LEAST_PAIRS = 3;
const KMH = { 'km/h': 1, 'm/s': 3.6 };

/** Speeds in km/h, each with its force or torque. */
type Points = [number, number][];

function checkPairs(values: readonly number[], centre: number, working: Working): void {
  working.check('pairs', t`Pairs of runs`, values.length, '', { min: LEAST_PAIRS });
  if (values.length >= LEAST_PAIRS)
    working.check('precision', t`Statistical precision`, precisionOf(values, centre), '', {
      max: ROAD_LOAD.mostPrecision,
    });
}

function checkSpeeds(speeds: readonly number[], file: string): void {
  const lacking = ROAD_LOAD.speedsKmH.filter((each) => !speeds.includes(each));
  if (lacking.length > 0)
    refuse({ file }, t`There are no runs at ${listSome(lacking)} km/h.`, t`Give every 10 km/h from 20 to 90.`);
}

async function coastDown(
  entry: Entry<RoadLoadSpec>,
  massKg: number,
  inputs: Inputs,
  working: Working,
): Promise<Points> {
  const columns = {
    speed: SPEED,
    out: { names: ['outward', '往路'], units: TIME.units },
    back: { names: ['return', '復路'], units: TIME.units },
  };
  const table = await readTable(entry.at('coast_down').tableRef(), columns, inputs);
  const speeds = numbersIn(table, 'speed', later('speed'), 10, 200);
  const [out, back] = mapAll(['out', 'back'] as const, (key) =>
    numbersIn(table, key, later('coasting time'), 0.5, 300),
  );
  checkSpeeds(speeds, table.place.file);
  return groups(speeds.keys(), (i) => speeds[i]!).map(([speed, rows]) => {
    const own = working.within(String(speed));
    const pairs = rows.map((i, n) =>
      own.show(`pair_${n + 1}`, t`Harmonic mean of a pair`, harmonicMean([out![i]!, back![i]!]), 's'),
    );
    const seconds = own.show('time', t`Coasting time`, harmonicMean(pairs), 's');
    checkPairs(pairs, seconds, own);
    return [speed, own.show('force', t`Road load`, coastDownN(massKg, seconds), 'N')];
  });
}

/** r = v/(3.6·2π·N), from the wheels' turns a second at 80 km/h. */
function tyreRadiusM(entry: Entry<RoadLoadSpec>): number {
  if (entry.at('tyre_radius').given === entry.at('wheel_frequency').given)
    entry.refuse(t`Wheel torque needs either \`tyre_radius\` or \`wheel_frequency\`.`, t`Give one of the two.`);
  if (entry.at('tyre_radius').given)
    return amountOf(entry.at('tyre_radius'), { m: 1, mm: 0.001 }, { min: 0.15, max: 0.7 });
  return 80 / (3.6 * 2 * Math.PI * amountOf(entry.at('wheel_frequency'), { Hz: 1, rpm: 1 / 60 }, { min: 5, max: 24 }));
}

const TORQUE_COLUMNS = {
  set: { names: ['set_speed', '指定速度'], units: SPEED.units },
  pair: { names: ['pair', '回'] },
  way: { names: ['direction', '方向'] },
  time: TIME,
  speed: SPEED,
  torque: { names: ['torque', 'トルク'], units: ['Nm', 'N·m', 'N・m'] },
};

async function wheelTorque(
  entry: Entry<RoadLoadSpec>,
  massKg: number,
  inputs: Inputs,
  working: Working,
): Promise<Points> {
  const radiusM = working.show('tyre_radius', t`Tyres' dynamic radius`, tyreRadiusM(entry), 'm');
  const table = await readTable(entry.at('wheel_torque').tableRef(), TORQUE_COLUMNS, inputs);
  const [set, speeds, torques] = [
    numbersIn(table, 'set', later('speed'), 10, 200),
    numbersIn(table, 'speed', later('speed'), 5, 250),
    numbersIn(table, 'torque', later('torque'), -2000, 5000),
  ];
  const [pairs, ways, times] = [table.column('pair'), table.column('way'), table.column('time')];
  checkSpeeds(set, table.place.file);
  const runOf = (rows: number[], setKmH: number, own: Working): [number, number] => {
    const seconds = secondsIn(rows.map((i) => times[i]!));
    const spanS = seconds.at(-1)! - seconds[0]!;
    const speed = own.show(
      'speed',
      t`Mean speed`,
      mean(rows, (i) => speeds[i])!,
      'km/h',
    );
    own.check('duration', t`Length of the run`, spanS, 's', { min: 5 });
    own.check(
      'interval',
      t`Sampling interval`,
      Number(max(seconds, (each, i) => each - (seconds[i - 1] ?? each))!.toFixed(6)),
      's',
      { max: 0.1 },
    );
    own.check(
      'steadiness',
      t`Largest departure from the mean speed`,
      max(rows, (i) => Math.abs(speeds[i]! - speed))!,
      'km/h',
      { max: steadyKmH(spanS) },
    );
    own.check('offset', t`Mean speed's departure from the set one`, Math.abs(speed - setKmH), 'km/h', {
      max: Math.max(1, 0.02 * setKmH),
    });
    const accelerationMS2 = own.show(
      'acceleration',
      t`Mean acceleration`,
      linearRegression(rows.map((i, n) => [seconds[n]!, speeds[i]!])).m / 3.6,
      'm/s²',
    );
    // What sped the vehicle up, Cs = (m + mr)·α·r, is no road load.
    return [
      speed,
      own.show('torque', t`Running torque`, mean(rows, (i) => torques[i])! - massKg * accelerationMS2 * radiusM, 'N·m'),
    ];
  };
  return groups(
    set.keys(),
    (i) => set[i]!,
    (i) => labelKey(pairs[i]!.text),
    (i) => keyOf(ways[i]!.text),
  ).flatMap(([setKmH, byPair]) => {
    const own = working.within(String(setKmH));
    const runs = byPair.map(([pair, byWay]) => {
      if (byWay.length !== 2)
        ways[byWay[0]![1][0]!]!.refuse(
          t`Pair ${pair} at ${setKmH} km/h has ${byWay.length} directions.`,
          t`Give one run each way.`,
        );
      return byWay.map(([way, rows]) => runOf(rows, setKmH, own.within(`${pair}.${way}`)));
    });
    const means = runs.map((pair) => mean(pair, ([, torque]) => torque)!);
    checkPairs(means, own.show('torque', t`Running torque`, mean(means)!, 'N·m'), own);
    return runs.flat();
  });
}

export async function showRoadLoad(entry: Entry<RoadLoadSpec>, inputs: Inputs, working: Working): Promise<void> {
  const isTorque = entry.at('wheel_torque').given;
  if (isTorque === entry.at('coast_down').given)
    entry.refuse(t`Road load needs either \`coast_down\` or \`wheel_torque\`.`, t`Give one of the two.`);
  const kg = (key: 'mass' | 'kerb_mass'): number => amountOf(entry.at(key), KILOGRAMS, { min: 200, max: 10_000 });
  const rotatingKg = entry.at('rotating_mass').given
    ? amountOf(entry.at('rotating_mass'), KILOGRAMS, { max: 1000 })
    : ROAD_LOAD.rotatingPart * kg('kerb_mass');
  const massKg = kg('mass') + working.show('rotating_mass', t`Rotating parts' equivalent mass`, rotatingKg, 'kg');
  const [alongKmH] = (['along', 'across'] as const).map((way) => {
    const windKmH = Math.abs(amountOf(entry.at('wind').at(way), KMH, { min: -150, max: 150 }));
    working.check(
      `wind_${way}`,
      way === 'along' ? t`Wind along the track` : t`Wind across the track`,
      windKmH / 3.6,
      'm/s',
      { max: ROAD_LOAD.mostWindMS[way] },
    );
    return windKmH;
  });
  const points = await (isTorque ? wheelTorque : coastDown)(entry, massKg, inputs, working);
  const { b: constant, m: square } = linearRegression(points.map(([speed, value]) => [speed ** 2, value]));
  const standard = inStandardAir(
    constant,
    square,
    alongKmH!,
    kelvin(entry.at('temperature')),
    absoluteKPa(entry.at('pressure')),
  );
  const [first, second, unit] = isTorque ? ['c', 'd', 'N·m'] : ['a', 'b', 'N'];
  working.show(first, t`Rolling term, as measured`, constant, unit);
  working.show(second, t`Air term, as measured`, square, `${unit}/(km/h)²`);
  working.show(`${first}0`, t`Rolling term in standard air`, standard[0], unit);
  working.show(`${second}0`, t`Air term in standard air`, standard[1], `${unit}/(km/h)²`);
}
