// How one kind of source spreads in one weather, by the formulas or from a table of them.
import { max } from 'd3-array';
import { BUILDING, BY_CLASS } from '../../../data/point.js';
import { ROAD } from '../../../data/road.js';
import { underLid } from '../../dispersion/lid.js';
import { type Ageing, ageingOf, no2Share } from '../../dispersion/no2.js';
import { oneHourAt } from '../../dispersion/one-hour.js';
import { NEAREST_M } from '../../dispersion/point-annual.js';
import { sigmaYOf } from '../../dispersion/release.js';
import { roadPlume, roadPuff, roadSigmas } from '../../dispersion/road-point.js';
import { isCalm } from '../../dispersion/surface-layer.js';
import type { OneHourJob } from '../job.js';
import { feelsBuildings, hoursOf } from './releases.js';
import { inWeather, windAtRoadMS } from './weathers.js';

export interface Spread {
  /** A `round` puff is the same in every wind. A `drifting` one and a `plume` are highest about the wind from the source. */
  form: 'round' | 'drifting' | 'plume';
  /** Set where a value can jump as the wind turns, so that no smooth curve bounds it. */
  isAbrupt: boolean;
  /** At unit emission, x metres downwind and y across. */
  at: (x: number, y: number, degrees: number) => number;
  /** The same straight downwind. */
  peakAt: (distanceM: number) => number;
  /** σy, or for a drifting puff what stands for it. Over the distance, it is the width in radians of wind direction. */
  sigmaAt: (distanceM: number) => number;
  /** The most by which a building can widen σy, in metres. */
  wideningM: number;
  ageing?: Ageing;
}

/** Whether the lid moves with the wind's direction, and every source's value with it. */
const hasTurningLid = (job: OneHourJob): boolean => job.hasMovingLid && feelsBuildings(job);

export function pointSpread(job: OneHourJob, index: number, weather: number, heightM: number, riseM: number): Spread {
  const [{ neighbours }, hourAt] = [job.points[index]!.outlet, hoursOf(job)];
  const { releases, setting } = hourAt(weather, 0);
  const release = releases[index]!;
  const { regime, stability, speedMS, ageing } = release;
  const open = release.wake ? { ...release, wake: undefined } : release;
  const isAbrupt =
    (hasTurningLid(job) || (job.buildingEffect !== undefined && neighbours !== undefined)) && regime !== 'calm';
  const at: Spread['at'] = isAbrupt
    ? (x, y, degrees) => {
        const hour = hourAt(weather, degrees);
        return oneHourAt(hour.releases[index]!, x, y, heightM, hour.setting, riseM);
      }
    : (x, y) => oneHourAt(release, x, y, heightM, setting, riseM);
  const { startY, wide, growth, end } = BUILDING.wake;
  const tallestM = neighbours && job.buildingEffect === 'wake' ? max(neighbours, (each) => each.heightM)! : 0;
  return {
    form: regime === 'wind' ? 'plume' : regime === 'weak' ? 'drifting' : 'round',
    isAbrupt,
    at,
    peakAt: (distanceM) => at(distanceM, 0, 0),
    sigmaAt: (distanceM) =>
      regime === 'wind'
        ? sigmaYOf(open, Math.max(distanceM, NEAREST_M), setting)
        : (distanceM * BY_CLASS[stability].alpha) / speedMS,
    wideningM: tallestM * (startY * wide + growth * end),
    ageing,
  };
}

export function roadSpread(job: OneHourJob, index: number, weather: number, receptorHeightM: number): Spread {
  const [{ shape, section, no2 }, hourAt] = [job.roads[index]!, hoursOf(job)];
  const [{ isDay }, speedMS] = [job.weathers[weather]!, windAtRoadMS(job, weather, shape.sourceHeightM)];
  const road = { ...shape, receptorHeightM, ageing: ageingOf(no2, 'vehicles', isDay) };
  const gamma = isDay ? ROAD.puff.gammaDay : ROAD.puff.gammaNight;
  const from = (x: number, y: number, setting: typeof road): number =>
    speedMS ? roadPlume(x, y, setting) / speedMS : roadPuff(Math.sqrt(x * x + y * y), gamma, setting);
  const at: Spread['at'] =
    job.hasMovingLid || job.setting.lidM
      ? (x, y, degrees) =>
          underLid(
            (sourceHeightM) => from(x, y, { ...road, sourceHeightM }),
            shape.sourceHeightM,
            hourAt(weather, degrees).setting.lidM,
            !speedMS,
          )
      : (x, y) => from(x, y, road);
  return {
    form: speedMS ? 'plume' : hasTurningLid(job) ? 'drifting' : 'round',
    // Each of a section's sources comes in at once, as it passes abreast.
    isAbrupt: hasTurningLid(job) || (section !== undefined && speedMS !== undefined),
    at,
    peakAt: (distanceM) => at(distanceM, 0, 0),
    sigmaAt: (distanceM) => roadSigmas(distanceM, shape).sigmaYM,
    wideningM: 0,
    ageing: road.ageing,
  };
}

/** By the similarity model a road is two sources at once: its plume, and what meanders. */
export function airSpread(
  job: OneHourJob,
  index: number,
  weather: number,
  receptorHeightM: number,
  isPlume: boolean,
): Spread {
  const [{ shape, section, no2 }, hourAt] = [job.roads[index]!, hoursOf(job)];
  const ageing = ageingOf(no2, 'vehicles', job.weathers[weather]!.isDay);
  const road = { ...inWeather(job, weather, shape), receptorHeightM, ageing, lidM: hourAt(weather, 0).setting.lidM };
  const isTurning = hasTurningLid(job);
  const at: Spread['at'] = (x, y, degrees) => {
    const own = isTurning ? { ...road, lidM: hourAt(weather, degrees).setting.lidM } : road;
    return isPlume ? roadPlume(x, y, own) : roadPuff(Math.sqrt(x * x + y * y), 0, own);
  };
  const blows = isPlume && !isCalm(road.flow);
  return {
    form: blows ? 'plume' : isTurning ? 'drifting' : 'round',
    isAbrupt: isTurning || (section !== undefined && blows),
    at,
    peakAt: (distanceM) => at(distanceM, 0, 0),
    sigmaAt: (distanceM) => roadSigmas(distanceM, road).sigmaYM,
    wideningM: 0,
    ageing,
  };
}

/** Knots of distance: so many to each doubling, from the nearest out to 130 km. */
const [PER_OCTAVE, FROM_M, OCTAVES] = [64, 0.25, 19];
const KNOTS = PER_OCTAVE * OCTAVES;
const [float, words] = ((bytes) => [new Float32Array(bytes), new Int32Array(bytes)] as const)(new ArrayBuffer(4));
/** A knot's number is the leading bits of a float, and the rest say how far past it a distance lies. */
const [SHIFT, FIRST_KNOT] = [17, (127 + Math.log2(FROM_M)) * PER_OCTAVE];
const LEAST_LOG = -700;

/**
 * The same from a table of σy and of the peak's logarithm, which keeps a plume's tails in proportion. It only ranks
 * hours. Knots are filled when first needed.
 */
export function tabulated(exact: Spread): Spread {
  if (exact.isAbrupt) return exact;
  const { form, ageing } = exact;
  const table = new Float32Array(2 * KNOTS + 2).fill(NaN);
  const fill = (knot: number): void => {
    const distanceM = FROM_M * 2 ** Math.floor(knot / PER_OCTAVE) * (1 + (knot % PER_OCTAVE) / PER_OCTAVE);
    table[2 * knot] = Math.max(Math.log(exact.peakAt(distanceM)), LEAST_LOG);
    table[2 * knot + 1] = form === 'round' ? 0 : exact.sigmaAt(distanceM);
  };
  /** The row of the knot before a distance, or −1 beyond the table. It leaves that distance in `float`. */
  const rowOf = (distanceM: number): number => {
    float[0] = distanceM;
    const knot = (words[0]! >> SHIFT) - FIRST_KNOT;
    if (knot < 0 || knot >= KNOTS) return -1;
    if (Number.isNaN(table[2 * knot])) fill(knot);
    if (Number.isNaN(table[2 * knot + 2])) fill(knot + 1);
    return 2 * knot;
  };
  const between = (cell: number): number =>
    table[cell]! + (table[cell + 2]! - table[cell]!) * (words[0]! & ((1 << SHIFT) - 1)) * (1 / (1 << SHIFT));
  const plume: Spread['at'] = (x, y, degrees) => {
    if (x < -FROM_M) return 0;
    const row = x < FROM_M ? -1 : rowOf(x);
    if (row < 0) return exact.at(x, y, degrees);
    const aside = y / between(row + 1);
    const value = Math.exp(between(row) - 0.5 * aside * aside);
    return ageing ? (value * no2Share(ageing, Math.sqrt(x * x + y * y))) / no2Share(ageing, x) : value;
  };
  return {
    form,
    isAbrupt: false,
    at: form === 'plume' ? plume : exact.at,
    peakAt: (distanceM) => {
      const row = rowOf(distanceM);
      return row < 0 ? exact.peakAt(distanceM) : Math.exp(between(row));
    },
    sigmaAt: (distanceM) => {
      const row = rowOf(distanceM);
      return row < 0 ? exact.sigmaAt(distanceM) : between(row + 1);
    },
    wideningM: exact.wideningM,
    ageing,
  };
}
