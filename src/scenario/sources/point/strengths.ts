// A source's emission from what an engineer has: rates, work units, machines and ships.
import type { z } from 'zod';
import {
  ENGINE_SUBSTANCES,
  type EngineSubstance,
  FUEL_DIVISOR,
  KW_PER_PS,
  SHIP_SUBSTANCE,
} from '../../../../data/machinery.js';
import type { Recalled } from '../../../../data/point.js';
import { type Emitted, EMITTED, substanceOf } from '../../../../data/substances.js';
import {
  engineFactorGKWh,
  machineGramsPerHour,
  shipNoxNm3H,
  soxNm3H,
  tablesFuelRateGKWh,
} from '../../../emissions/engines.js';
import { ML_PER_NM3, type RateBasis, type Rates, readRate } from '../../../emissions/rates.js';
import { recordedFactor, testedValue, type UsedRecord, validRecord } from '../../../emissions/recorded.js';
import { gather, mapAll, mapAllAsync, refuse, type Warnings } from '../../../faults.js';
import { later, t } from '../../../language.js';
import { readIn, splitQuantity } from '../../../tables/quantity.js';
import { readTable } from '../../../tables/table.js';
import type { Entry } from '../../../tables/yaml/entry.js';
import type { Context } from '../../context.js';
import type { PointSource } from '../../model.js';
import { type Recorded, recordName } from '../../schema/parts.js';
import { type ExhaustSpec, machine, ship, workUnit } from '../../schema/works.js';
import { scaledItem } from './kind.js';
import { attributesOf, HEADINGS, type Located, NOTES, readRecord } from './records.js';

type Item = PointSource['items'][number];

/** An entry, or only some of its keys, as a record, so that inline items and a table's rows are read alike. */
export function located<T>(entry: Entry<T>, only?: string[]): Located<T> {
  const keys = entry.as<Record<string, Record<string, unknown>>>();
  const value = only ? (Object.fromEntries(only.map((key) => [key, keys.at(key).value])) as T) : entry.value;
  return {
    value,
    placeOf: (key) => (keys.at('emission').at(key).given ? keys.at('emission').at(key) : keys.at(key)).place,
  };
}

async function listOf<S extends z.ZodObject>(
  entry: Entry<unknown>,
  schema: S,
  context: Context,
): Promise<Located<z.infer<S>>[]> {
  if (!entry.given) return [];
  if (!entry.namesFile) return mapAll(entry.as<z.infer<S>[]>().items(), (item) => located(item.as<z.infer<S>>()));
  const table = await readTable<string>(
    entry.tableRef(),
    {
      name: { names: ['name', ...HEADINGS.name!], ...NOTES.name, optional: true },
      count: { names: ['count', ...HEADINGS.count!], ...NOTES.count, summed: true },
    },
    context.inputs,
  );
  if (table.has('name')) for (const row of table.rows) table.checkNamed(row, 'name');
  return mapAll(table.rows, (row) =>
    readRecord(schema, attributesOf(table, row), { ...table.place, line: row.line }, context),
  );
}

export function givenRates(
  { value, placeOf }: Located<{ emission?: Partial<Record<Emitted, string | number>> }>,
  basis: RateBasis,
): Rates {
  const given = [...basis.rows.keys()].filter((each) => value.emission?.[each] !== undefined);
  return Object.fromEntries(
    mapAll(given, (each) => [each, readRate(value.emission![each]!, each, basis, placeOf(each))]),
  );
}

const POWER_KW = { kW: 1, PS: KW_PER_PS, 馬力: KW_PER_PS };
/** The estimating tables' litres a kWh are the same figure, times 1,000, as their grams. */
const BY_VOLUME = { 'L/kWh': 1000, 'L/PSh': 1000 / KW_PER_PS };
const BY_MASS = { 'g/kWh': 1, 'g/PSh': 1 / KW_PER_PS, 'kg/kWh': 1000 };
type Rated = Pick<Item, 'rates' | 'rating'>;

const perSecond = (nm3H: number): number => (nm3H * ML_PER_NM3) / 3600;

const ENGINE_KEYS = [...ENGINE_SUBSTANCES, 'cycle_fuel'] as const;
type EngineKey = (typeof ENGINE_KEYS)[number];
type Machine = Located<z.infer<typeof machine>> & { own: Partial<Record<EngineKey, number>>; records: UsedRecord[] };

/** A machine with its own factors as numbers. A record for all of them must have the first, and gives what else it has. */
async function withOwnFactors(each: Located<z.infer<typeof machine>>, { inputs }: Context): Promise<Machine> {
  const [{ factors = {} }, place] = [each.value, each.placeOf('factors')];
  let given = factors as Partial<Record<EngineKey, number | Recorded>>;
  if (typeof factors === 'string' || 'record' in factors) {
    const test = await validRecord(recordName(factors), place, 'off-road-engine', inputs);
    given = Object.fromEntries(
      ENGINE_KEYS.map((key, i) => [key, i === 0 || testedValue(test, key) ? factors : undefined]),
    );
    const lacking = ENGINE_KEYS.filter((key) => !given[key]);
    if (lacking.length > 0)
      inputs.warnings.add(
        place,
        t`The test has no ${lacking.join(', ')}, so the tier's is used.`,
        t`Check the \`tier\`.`,
      );
  }
  const machineOf: Machine = { ...each, own: {}, records: [] };
  for (const key of ENGINE_KEYS) {
    const spec = given[key];
    if (spec === undefined || typeof spec === 'number') machineOf.own[key] = spec;
    else {
      const { factor, record } = await recordedFactor(recordName(spec), place, 'off-road-engine', key, inputs);
      machineOf.own[key] = factor;
      machineOf.records.push(record);
    }
  }
  return machineOf;
}

/** The fuel rate as the estimating tables would give it. */
function fuelRateGKWh({ value, placeOf }: Machine, warnings: Warnings): number {
  const isWeighed = value.weighed_fuel_rate !== undefined;
  const [written, place] = isWeighed
    ? [value.weighed_fuel_rate, placeOf('weighed_fuel_rate')]
    : [value.fuel_rate, placeOf('fuel_rate')];
  if (written === undefined || (isWeighed && value.fuel_rate !== undefined))
    refuse(
      place,
      t`A machine needs either \`fuel_rate\` (燃料消費率) or \`weighed_fuel_rate\` (実測燃料消費率).`,
      t`Give one of the two, such as fuel_rate: 0.175 L/kWh.`,
    );
  const rate = readIn(written, isWeighed ? BY_MASS : { ...BY_VOLUME, ...BY_MASS }, later('fuel rate'), place);
  if (rate < 10 || rate > 1500)
    refuse(
      place,
      t`No engine burns ${written}.`,
      isWeighed ? t`Check the value and its unit.` : t`Check the unit: 0.175 L/kWh is 175 g/kWh.`,
    );
  if (!isWeighed && /^k?g/i.test(splitQuantity(written).unit))
    warnings.add(
      place,
      t`The fuel rate ${written} is taken as the estimating tables' figure, and divided by ${FUEL_DIVISOR}.`,
      t`If it is, write it as ${Number((rate / 1000).toPrecision(6))} L/kWh. If the fuel was weighed, give it as \`weighed_fuel_rate\` (実測燃料消費率).`,
    );
  return isWeighed ? tablesFuelRateGKWh(rate) : rate;
}

function machineRates(each: Machine, { rows }: RateBasis, warnings: Warnings): Rated {
  const { value, placeOf, own, records } = each;
  const ratedKW = readIn(value.power, POWER_KW, later('power'), placeOf('power'));
  const fuelRate = fuelRateGKWh(each, warnings);
  const factorOf = (key: EngineKey): number => own[key] ?? engineFactorGKWh(ratedKW, value.tier, key);
  const [cycleFuel, sulphurPercent] = [factorOf('cycle_fuel'), value.sulphur_percent];
  const bySubstance = (of: (name: EngineSubstance) => number): Record<EngineSubstance, number> =>
    Object.fromEntries(ENGINE_SUBSTANCES.map((name) => [name, of(name)])) as Record<EngineSubstance, number>;
  const rate = (name: EngineSubstance): number =>
    (rows.get(name)!.perGram!.value * machineGramsPerHour(ratedKW, factorOf(name), fuelRate, cycleFuel)) / 3600;
  return {
    rates: { ...bySubstance(rate), ...fuelRates((ratedKW * fuelRate) / FUEL_DIVISOR / 1000, value, rows) },
    rating: {
      ...{
        kind: 'machine',
        ratedKW,
        tier: value.tier,
        fuelRateGKWh: fuelRate,
        isWeighed: value.weighed_fuel_rate !== undefined,
      },
      ...{ factorsGKWh: bySubstance(factorOf), cycleFuel, records, sulphurPercent },
      isBuiltIn: ENGINE_KEYS.some((key) => own[key] === undefined),
    },
  };
}

/** What follows from the fuel that is burnt, where its sulphur or its grams a kilogram are stated. */
function fuelRates(
  fuelKgH: number,
  stated: { sulphur_percent?: number; spm_g_per_kg?: number },
  rows: RateBasis['rows'],
): Rates {
  const rates = EMITTED.flatMap((name) => {
    const key = substanceOf(name).fromFuel;
    const part = key && stated[key];
    if (part === undefined) return [];
    return [
      [
        name,
        key === 'sulphur_percent'
          ? perSecond(soxNm3H(fuelKgH, part))
          : (rows.get(name)!.perGram!.value * fuelKgH * part) / 3600,
      ],
    ];
  });
  return Object.fromEntries(rates) as Rates;
}

function shipRates(
  { value, placeOf }: Located<z.infer<typeof ship>>,
  { rows, hoursPerDay }: RateBasis,
  recalled: Recalled,
): Rated {
  const { load, fuel, sulphur_percent: sulphur, spm_g_per_kg: spm } = value;
  const ratedPS = readIn(value.power, POWER_KW, later('power'), placeOf('power')) / KW_PER_PS;
  const rates: Rates = { [SHIP_SUBSTANCE]: perSecond(shipNoxNm3H(ratedPS, load, recalled)) };
  const rating = { kind: 'ship', ratedPS, load, sulphurPercent: sulphur, spmGKg: spm } as const;
  if (sulphur === undefined && spm === undefined) return { rates, rating };
  if (fuel === undefined)
    refuse(
      placeOf('fuel'),
      t`SO2 and SPM follow from the ship's fuel, which is missing.`,
      t`Give \`fuel\`, such as 300 kg/h.`,
    );
  const perPSh = (ratedPS * load) / 1000;
  const units = {
    'kg/h': 1,
    'kg/day': 1 / hoursPerDay,
    't/h': 1000,
    't/day': 1000 / hoursPerDay,
    'g/PSh': perPSh,
    'g/kWh': perPSh * KW_PER_PS,
  };
  const fuelKgH = readIn(fuel, units, later('fuel'), placeOf('fuel'));
  return { rates: { ...rates, ...fuelRates(fuelKgH, value, rows) }, rating: { ...rating, fuelKgH } };
}

/** Reads a source's lists once. The function that it gives turns them into rates for given working hours. */
export async function loadEquipment(
  entry: Entry<ExhaustSpec>,
  context: Context,
): Promise<(basis: RateBasis, recalled: Recalled) => Item[]> {
  const { units, machines, ships } = await gather({
    units: () => listOf(entry.at('units'), workUnit, context),
    machines: async () =>
      mapAllAsync(await listOf(entry.at('machines'), machine, context), (each) => withOwnFactors(each, context)),
    ships: () => listOf(entry.at('ships'), ship, context),
  });
  const items = <T extends Located<{ name?: string | number; count: number }>>(
    list: T[],
    kind: string,
    rate: (each: T) => Rated,
  ): (() => Item)[] =>
    list.map((each, i) => () => {
      const { rates, rating } = rate(each);
      return scaledItem(
        { name: String(each.value.name ?? `${kind} ${i + 1}`), count: 1, rates, rating },
        each.value.count,
      );
    });
  return (basis, recalled) =>
    mapAll(
      [
        ...items(units, 'unit', (each) => ({ rates: givenRates(each, basis) })),
        ...items(machines, 'machine', (each) => machineRates(each, basis, context.inputs.warnings)),
        ...items(ships, 'ship', (each) => shipRates(each, basis, recalled)),
      ],
      (read) => read(),
    );
}
