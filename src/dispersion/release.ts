import { BY_CLASS, type Recalled } from '../../data/point.js';
import type { Stability } from '../../data/weather.js';
import { type Condition, speedClassOf } from '../weather/joint-frequency.js';
import { windAtHeightMS } from '../weather/profile.js';
import { briggsRiseM, concaweRiseM, downwashM, type Stack, weakWindRiseM } from './plume-rise.js';

/** Where a machine, ship or stack lets out its exhaust. */
export interface Outlet {
  heightM: number;
  stack?: Stack;
}

/** An outlet under one kind of weather: which formula holds, the wind that it meets, and its effective height. */
export interface Release {
  regime: 'calm' | 'weak' | 'wind';
  stability: Stability;
  speedMS: number;
  sourceHeightM: number;
}

/**
 * The speed at the anemometer sets the formula, and is then brought to the outlet's height (ours). In wind, a plume
 * that is washed down does not also rise (ours).
 */
export function releaseOf(
  { heightM, stack }: Outlet,
  weather: Omit<Condition, 'direction'>,
  anemometerHeightM: number,
  recalled: Recalled,
): Release {
  const { stability, isDay } = weather;
  const regime = (['calm', 'weak'] as const)[speedClassOf(weather.speedMS)] ?? 'wind';
  const speedMS =
    regime === 'calm' ? 0 : windAtHeightMS(weather.speedMS, anemometerHeightM, heightM, BY_CLASS[stability].p);
  const riseM = (given: Stack): number => {
    if (regime === 'calm') return briggsRiseM(given.heatCalS, isDay, recalled);
    if (regime === 'weak') return weakWindRiseM(given.heatCalS, speedMS, isDay, recalled);
    return downwashM(given, speedMS) ?? concaweRiseM(given.heatCalS, speedMS);
  };
  return { regime, stability, speedMS, sourceHeightM: Math.max(heightM + (stack ? riseM(stack) : 0), 0) };
}
