import { mean, sum } from 'd3-array';
import type { VehicleType } from '../../../../data/fleet.js';
import type { Emitted, Own } from '../../../../data/substances.js';
import { hasVehicleData } from '../../../../data/vehicles.js';
import { recordedFactor, type UsedRecord } from '../../../emissions/recorded.js';
import type { ByClass } from '../../../emissions/road-emission.js';
import { type ClassFleet, fleetFactors } from '../../../emissions/turnover.js';
import {
  builtInFactor,
  builtInYearFor,
  type FactorQuery,
  type FactorSource,
  gradientMultiplier,
  readFactorTable,
} from '../../../emissions/vehicle-factors.js';
import { InputError, mapAll, mapAllAsync, type Place, refuse } from '../../../faults.js';
import { t } from '../../../language.js';
import type { Entry } from '../../../tables/yaml/entry.js';
import { checkPercentTotal } from '../../../weather/shares.js';
import type { Context } from '../../context.js';
import type { RoadFactors } from '../../model.js';
import { emittedOf } from '../../pollutants.js';
import type { ClassFleetSpec, FactorsSpec } from '../../schema/factors.js';
import { type Recorded, recordName } from '../../schema/parts.js';

type VehicleClass = keyof ByClass<unknown>;

function sharesOf(percents: readonly number[], what: string, place: Place): number[] {
  const total = sum(percents);
  checkPercentTotal(total, what, place);
  return percents.map((each) => each / total);
}

function classFleetOf(entry: Entry<ClassFleetSpec>): ClassFleet {
  const types = mapAll(entry.at('types').entries(), ([type, given]) => {
    const spec = given.value!;
    if (type.endsWith('goods') === (typeof spec === 'number')) {
      given.refuse(
        t`Goods vehicles' factors are per tonne, and cars' per vehicle.`,
        t`Write { percent, tonnes } for goods vehicles, and a percentage for cars.`,
      );
    }
    return { type: type as VehicleType, ...(typeof spec === 'number' ? { percent: spec, tonnes: 1 } : spec) };
  });
  const shares = sharesOf(
    types.map(({ percent }) => percent),
    t`the types`,
    entry.at('types').place,
  );
  return {
    types: types.map(({ type, tonnes }, i) => ({ type, tonnes, share: shares[i]! })),
    ageShares: sharesOf(entry.at('ages').value, t`the ages`, entry.at('ages').place),
  };
}

async function sourceOf(
  entry: Entry<FactorsSpec | undefined>,
  { inputs }: Context,
): Promise<[RoadFactors['origin']['small'], FactorSource]> {
  const [table, fleet] = [entry.at('table'), entry.at('fleet')];
  if (table.given && fleet.given) entry.refuse(t`There are both a \`table\` and a \`fleet\`.`, t`Keep one.`);
  if (table.given) {
    const key = `factors ${JSON.stringify(table.value)}`;
    return ['table', await inputs.once(key, () => readFactorTable(table.tableRef(), inputs))];
  }
  if (!fleet.given) return ['built-in', builtInFactor];
  const [small, large] = mapAll(['small', 'large'] as const, (each) => classFleetOf(fleet.at(each).as()));
  return ['fleet', fleetFactors({ small: small!, large: large! }, fleet.at('hold_limits').value ?? false)];
}

function covers(lookUp: FactorSource, query: FactorQuery): boolean {
  try {
    return Number.isFinite(lookUp({ ...query, onRecord: undefined }));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** What a network's link says for itself. It wins over the source's own keys. */
interface LinkFactors extends Pick<FactorsSpec, 'speed' | 'gradient'> {
  place: Place;
  outright: Outright;
}

interface ClassFactor extends Pick<RoadFactors, 'records'> {
  origin: RoadFactors['origin']['small'];
  gKm: number[];
}

type Outright = Map<`${Emitted} ${VehicleClass}`, { gKm: number; record?: UsedRecord }>;

/** The factors that are given as numbers or as test records. */
export async function outrightFactors(
  givenFor: (pollutant: Emitted, vehicleClass: VehicleClass) => { value: number | Recorded | undefined; place: Place },
  { root, inputs }: Context,
): Promise<Outright> {
  const outright: Outright = new Map();
  const slots = emittedOf(root).flatMap((pollutant) =>
    (['small', 'large'] as const).map((vehicleClass) => [pollutant, vehicleClass] as const),
  );
  await mapAllAsync(slots, async ([pollutant, vehicleClass]) => {
    const { value, place } = givenFor(pollutant, vehicleClass);
    if (value === undefined) return;
    const { factor: gKm, record } =
      typeof value === 'number'
        ? { factor: value, record: undefined }
        : await recordedFactor(recordName(value), place, 'light-vehicle', pollutant, inputs);
    if (record && vehicleClass === 'large')
      inputs.warnings.add(
        { file: place.file },
        t`A light vehicle's test stands for the large class.`,
        t`Check that these vehicles weigh 3.5 t at most.`,
      );
    outright.set(`${pollutant} ${vehicleClass}`, { gKm, record });
  });
  return outright;
}

/** Gives a function for the factors of a road, or of one of a network's links. One given outright wins, uncorrected. */
export async function loadFactors(
  entry: Entry<FactorsSpec | undefined>,
  context: Context,
): Promise<(link?: LinkFactors) => RoadFactors[]> {
  const { root, inputs } = context;
  const [origin, lookUp] = await sourceOf(entry, context);
  const spec = entry.value ?? {};
  const assessedYear = root.at('year').value;
  const year = spec.year ?? assessedYear;
  const tableYearOf = (each: number): number | undefined => (origin === 'built-in' ? builtInYearFor(each) : each);
  const stated = await outrightFactors(
    (pollutant, vehicleClass) => entry.at(pollutant as Exclude<Emitted, Own>).at(vehicleClass),
    context,
  );
  const outrightOf = (
    pollutant: Emitted,
    vehicleClass: VehicleClass,
    link?: LinkFactors,
  ): ReturnType<Outright['get']> =>
    link?.outright.get(`${pollutant} ${vehicleClass}`) ?? stated.get(`${pollutant} ${vehicleClass}`);
  const gradientsOf = (link?: LinkFactors): number[] => [link?.gradient ?? spec.gradient ?? 0].flat();
  const looksLikeFraction = gradientsOf().some((percent) => percent !== 0 && Math.abs(percent) < 0.1);
  const queries: FactorQuery[] = [];
  const factorOf = (pollutant: Emitted, vehicleClass: VehicleClass, link?: LinkFactors): ClassFactor => {
    const gradients = gradientsOf(link);
    const outright = outrightOf(pollutant, vehicleClass, link);
    if (outright !== undefined) {
      if (gradients.some(Boolean))
        inputs.warnings.add(
          entry.place,
          t`${pollutant} factors that are given outright are not corrected for the gradient.`,
          t`Give them as they are on the slope.`,
        );
      const records = outright.record ? [{ ...outright.record, vehicleClass }] : [];
      return { origin: 'given', gKm: Array<number>(24).fill(outright.gKm), records };
    }
    if (looksLikeFraction)
      inputs.warnings.add(
        entry.at('gradient').place,
        t`This gradient is under 0.1%, which looks like a fraction.`,
        t`Write 3 for 3%.`,
      );
    const speeds = link?.speed ?? spec.speed;
    if (speeds === undefined || year === undefined) {
      const lacking = year !== undefined ? '`speed`' : speeds !== undefined ? '`year`' : t`\`year\` and \`speed\``;
      refuse(
        entry.place,
        t`There are no emission factors for ${pollutant}.`,
        origin === 'table' || hasVehicleData(pollutant)
          ? t`Add ${pollutant}: { small: …, large: … } in g/km, or ${lacking} to look them up.`
          : t`Add ${pollutant}: { small: …, large: … } in g/km.`,
      );
    }
    const own = typeof speeds === 'object' && 'small' in speeds ? speeds[vehicleClass] : speeds;
    const records: RoadFactors['records'] = [];
    const at = (speedKmH: number): number => {
      const query = {
        pollutant,
        vehicleClass,
        year,
        speedKmH,
        place: link?.speed === undefined ? entry.place : link.place,
        onRecord: (record: UsedRecord) => records.push({ ...record, vehicleClass }),
      };
      queries.push(query);
      return lookUp(query) * mean(gradients, (percent) => gradientMultiplier(query, percent))!;
    };
    return { origin, gKm: typeof own === 'number' ? Array<number>(24).fill(at(own)) : mapAll(own, at), records };
  };

  const factorsFor = (link?: LinkFactors): RoadFactors[] =>
    mapAll(emittedOf(root), (pollutant) => {
      const [small, large] = mapAll(['small', 'large'] as const, (each) => factorOf(pollutant, each, link));
      const isLookedUp = [small!.origin, large!.origin].some((each) => each !== 'given');
      const speeds = link?.speed ?? spec.speed ?? [];
      const speedsKmH = [
        ...new Set(typeof speeds === 'object' ? Object.values<number | number[]>(speeds).flat() : [speeds]),
      ];
      return {
        pollutant,
        gKm: { small: small!.gKm, large: large!.gKm },
        origin: { small: small!.origin, large: large!.origin },
        records: [small!, large!].flatMap((each) => each.records),
        hasGradient: isLookedUp && gradientsOf(link).some(Boolean),
        lookedUp: isLookedUp ? { year: year!, tableYear: tableYearOf(year!)!, speedsKmH } : undefined,
      };
    });

  return (link) => {
    queries.length = 0;
    const factors = factorsFor(link);
    if (assessedYear === undefined || tableYearOf(year!) === tableYearOf(assessedYear)) return factors;
    // A network's other links may have speeds that the scenario's year lacks.
    const canFollow = !link && queries.every((query) => covers(lookUp, { ...query, year: assessedYear }));
    inputs.warnings.add(
      entry.at('year').place,
      t`The factors are those of ${tableYearOf(year!) ?? year!}, in a scenario for ${assessedYear}.`,
      canFollow
        ? t`Remove this \`year\` to follow the scenario's.`
        : t`Keep it if that is meant. Otherwise remove this \`year\`, and give the factors of ${assessedYear} outright or in a \`table\`.`,
    );
    return factors;
  };
}
