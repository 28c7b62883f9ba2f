import { dirname, relative, sep } from 'node:path';
import { sum } from 'd3-array';
import { DUST } from '../../data/dust.js';
import { ENGINES, FUEL_DIVISOR } from '../../data/machinery.js';
import { BY_CLASS, CONCAWE_FACTOR, PLUME_PATH, SIGMA_Z } from '../../data/point.js';
import { ROAD } from '../../data/road.js';
import { GOLDER, SIMILARITY } from '../../data/similarity.js';
import { substanceOf } from '../../data/substances.js';
import type { AssessOptions } from '../assessment/case-result.js';
import type { No2Method } from '../dispersion/no2.js';
import { spanName } from '../emissions/schedule.js';
import { VERSION } from '../package.js';
import type { Scenario } from '../scenario/load.js';
import type { Case, DailyMethod, Kind, RoadFactors, SourceOf } from '../scenario/model.js';
import { kindsOf } from '../scenario/sources/kinds.js';
import type { Inputs } from '../tables/files.js';
import { weatherRecord } from '../weather/summary.js';
import { buildingsThatCount } from '../scenario/neighbours.js';

/** A path from a folder, written the same on every system. */
export function portablePath(from: string, to: string): string {
  return relative(from, to).split(sep).join('/');
}

/** A factor that is the same all day is written once. */
function factorRecord({ gKm, ...rest }: RoadFactors): object {
  const short = (byHour: readonly number[]): unknown => (new Set(byHour).size === 1 ? byHour[0] : byHour);
  return { ...rest, gKm: { small: short(gKm.small), large: short(gKm.large) } };
}

function methodRecord({ fit, ...method }: No2Method | DailyMethod): object {
  return { ...method, n: fit?.n, r2: fit?.r2 };
}

/** The version and the inputs' hashes, with paths from a folder; and the warnings. */
export function provenance(inputs: Inputs, from: string): object {
  return {
    format: 1,
    version: VERSION,
    inputs: Object.fromEntries([...inputs.hashes].map(([path, hash]) => [portablePath(from, path), hash])),
    warnings: inputs.warnings.list().map((warning) => ({ ...warning, file: portablePath(from, warning.file) })),
  };
}

const [ROAD_MANUAL, NOX_MANUAL] = ['道路環境影響評価の技術手法', '窒素酸化物総量規制マニュアル'];

/** What is recorded of each source, and the coefficients behind its kind. */
const RECORDS: { [K in Kind]: { source: (source: SourceOf[K]) => object; methods: object } } = {
  roads: {
    source: ({ name, shape, heightStanding, factors }) => ({
      name,
      ...shape,
      heightStanding,
      factors: factors.map(factorRecord),
    }),
    methods: { road: { source: ROAD_MANUAL, standing: 'read', ...ROAD } },
  },
  points: {
    source: ({ name, outlet: { heightM, stack }, groundM, flueGas, hours, daysPerYear, parking }) => ({
      name,
      heightM,
      groundM,
      stack,
      flueGas,
      hours,
      daysPerYear,
      carPark: parking && { ...parking, factors: parking.factors.map(factorRecord), byHour: undefined },
    }),
    methods: {
      point: {
        source: NOX_MANUAL,
        standing: 'read',
        sigmaZ: SIGMA_Z,
        byClass: BY_CLASS,
        concaweFactor: CONCAWE_FACTOR,
      },
      engines: { source: ROAD_MANUAL, standing: 'recalled', fuelDivisor: FUEL_DIVISOR, table: ENGINES },
    },
  },
  dust: {
    source: ({ name, regions, strength, c }) => ({ name, areaM2: sum(regions, ({ areaM2 }) => areaM2), strength, c }),
    methods: { dust: { source: ROAD_MANUAL, standing: 'read', ...DUST } },
  },
};

function caseRecord(each: Case): object {
  const { pollutants, conversion } = each;
  const oneHours = each.oneHours.map((oneHour) => ({ ...oneHour, no2: methodRecord(oneHour.no2) }));
  const listed = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);
  return {
    name: each.name,
    year: each.year,
    schedulePeriod: each.schedule && spanName(each.schedule.plan, each.schedule.span),
    weatherMonths: each.schedule?.weatherMonths,
    crs: each.crs ? `EPSG:${each.crs.epsg}` : null,
    groups: each.groups,
    weather: each.observations && weatherRecord(each.observations),
    background: each.background,
    measuredBackgrounds: each.measured.map((measured) => ({ ...measured, readings: undefined })),
    hourByHour: each.hourly && { hours: each.hourly.hours.length, thresholds: each.hourly.thresholds },
    conversion: {
      no2: pollutants.includes('NO2') ? methodRecord(conversion.no2) : undefined,
      groups: Object.fromEntries([...conversion.no2ByGroup].map(([name, method]) => [name, methodRecord(method)])),
      daily: Object.fromEntries(Object.entries(conversion.daily).map(([name, method]) => [name, methodRecord(method)])),
    },
    perGram: Object.fromEntries(each.emitted.map((name) => [name, each.perGram[name]])),
    standards: Object.fromEntries(pollutants.map((name) => [name, substanceOf(name).standard])),
    targets: each.targets,
    ...Object.fromEntries(
      kindsOf().map((key) => [key, each[key].map((source) => RECORDS[key].source(source as never))]),
    ),
    roadModel: each.similarity && {
      method: 'similarity',
      ...each.similarity,
      source: 'Venkatram and others, 2013',
      standing: 'recalled',
      ...SIMILARITY,
      golder: GOLDER,
    },
    sectorSmoothing: each.smoothing,
    coefficients: each.points.length > 0 ? { standing: 'recalled, unless given', ...each.coefficients } : undefined,
    oneHour: oneHours.find(({ name }) => name === undefined),
    conditions: listed(oneHours.filter(({ name }) => name !== undefined)),
    notArising: listed(each.notArising.map(({ name }) => name)),
    substances: each.substances.size > 0 ? Object.fromEntries(each.substances) : undefined,
    buildings: listed(buildingsThatCount(each)),
    buildingEffect: each.buildingEffect,
    terrain: each.terrain && {
      pathCoefficient: { usual: PLUME_PATH.usual, stable: each.terrain.stablePath },
      elevation: each.terrain.kinds,
      gapsM: each.terrain.gapsM,
    },
  };
}

/** run.json: what a reviewer needs to know how the numbers were made. Paths start from the scenario's folder. */
export function runRecord(
  { file, cases, inputs }: Scenario,
  { backend, audit }: AssessOptions,
  folder: string,
): object {
  const used = kindsOf().filter((key) => cases.some((each) => each[key].length > 0));
  return {
    ...provenance(inputs, dirname(file)),
    backend,
    selfCheck: backend === 'direct' ? undefined : audit?.selfCheck,
    gpu: audit?.gpu,
    scenario: portablePath(folder, file),
    methods: Object.assign({}, ...used.map((key) => RECORDS[key].methods)) as object,
    cases: cases.map(caseRecord),
  };
}
