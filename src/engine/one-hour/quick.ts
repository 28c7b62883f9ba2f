// The search for a receptor's worst hour that passes over every weather and wind whose ceiling is too low.
import type { OneHourJob } from '../job.js';
import { ceilingIn, Compass } from './compass.js';
import type { Fan } from './fans.js';
import { possibleWeathers } from './weathers.js';

export interface Found {
  weather: number;
  degrees: number;
  value: number;
}

/** From 0 up to 360, without the dust of sums. */
export const onCompass = (degrees: number): number => (Math.round(1000 * degrees + 720_000) % 360_000) / 1000;

/** A peak between two steps of a compass is at most this many times the higher of them. Beside a jump it can be far more. */
const [SMOOTH_GAIN, ABRUPT_GAIN] = [1.08, 2];
/** A value that falls by more within a tenth of a degree stands at a jump, which is then found to a hundredth. */
const JUMP = 0.98;

/** The highest value within a step of a wind, by halving. */
function climb(compass: Compass, start: Found, step: number): Found {
  let best = start;
  const valueAt = (turned: number): number => {
    const degrees = onCompass(turned);
    const value = compass.valueAt(degrees);
    if (value > best.value) best = { weather: best.weather, degrees, value };
    return value;
  };
  const tryBoth = (turn: number): number => {
    const { degrees } = best;
    return Math.min(valueAt(degrees - turn), valueAt(degrees + turn));
  };
  for (let tenths = Math.ceil(5 * step); tenths > 1; tenths = Math.ceil(tenths / 2)) tryBoth(tenths / 10);
  tryBoth(0.1);
  if (compass.isAbrupt && tryBoth(0.1) < JUMP * best.value) [0.05, 0.02, 0.01, 0.01].forEach(tryBoth);
  return best;
}

/** Of equals, the first weather. */
const isAbove = (found: Found, best: Found): boolean =>
  found.value > best.value || (found.value === best.value && found.weather < best.weather);

export function quickWorst(job: OneHourJob, fans: readonly Fan[]): Found {
  const weathers = possibleWeathers(job)
    .map((weather) => ceilingIn(weather, fans))
    .sort((a, b) => b.aligned - a.aligned);
  const stated = job.directions?.map(onCompass);
  let best: Found = { weather: 0, degrees: stated?.[0] ?? 0, value: 0 };
  const valueIn = (compass: Compass, degrees: number): Found => {
    const found = { weather: compass.weather, degrees, value: compass.valueAt(degrees) };
    if (isAbove(found, best)) best = found;
    return found;
  };
  const summits: { compass: Compass; found: Found; step: number; most: number }[] = [];
  for (const { weather, ceiling } of weathers) {
    if (ceiling * 1.01 < best.value) continue;
    const compass = new Compass(weather, fans);
    if (compass.isRound) valueIn(compass, stated?.[0] ?? 0);
    else if (stated) stated.forEach((degrees) => valueIn(compass, degrees));
    else {
      const [ceilings, gain] = [compass.scan(), compass.isAbrupt ? ABRUPT_GAIN : SMOOTH_GAIN];
      const [count, step] = [ceilings.length, 360 / ceilings.length];
      const least = best.value / gain;
      const tried = new Map<number, Found>();
      const hopeful: number[] = [];
      for (let k = 0; k < count; k++) if (ceilings[k]! > least) hopeful.push(k);
      for (const k of hopeful.sort((a, b) => ceilings[b]! - ceilings[a]!)) {
        if (gain * ceilings[k]! <= best.value) break;
        tried.set(k, valueIn(compass, onCompass(k * step)));
      }
      for (const [k, found] of tried) {
        const isSummit = [1, count - 1].every((turn) => found.value >= (tried.get((k + turn) % count)?.value ?? 0));
        if (isSummit) summits.push({ compass, found, step, most: Math.min(gain * found.value, 1.01 * ceiling) });
      }
    }
  }
  for (const { compass, found, step, most } of summits.sort((a, b) => b.most - a.most)) {
    if (most <= best.value) break;
    const top = climb(compass, found, step);
    if (isAbove(top, best)) best = top;
  }
  return best;
}
