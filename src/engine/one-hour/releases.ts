import { max } from 'd3-array';
import { downwashSpeedMS, type Outlet, type Release, releaseOf } from '../../dispersion/release.js';
import type { OneHourSetting } from '../../dispersion/sigmas.js';
import type { OneHourJob } from '../job.js';

/** A job's points in one weather and wind: each one's release, and the setting with that hour's lid. */
export interface Hour {
  releases: Release[];
  setting: OneHourSetting;
}

/** In downwash the wind at the top is v/1.5, and the effective height is the stack's (ours, as is usual). */
function releaseIn(job: OneHourJob, outlet: Outlet, weather: number, degrees: number): Release {
  const [{ heightM, stack }, given] = [outlet, job.weathers[weather]!];
  const around = { effect: job.buildingEffect, degrees, setting: job.setting };
  if (!job.isDownwash || !stack)
    return releaseOf(outlet, given, job.anemometerHeightM ?? heightM, job.recalled, around);
  return releaseOf(
    { ...outlet, stack: undefined },
    { ...given, speedMS: downwashSpeedMS(stack) },
    heightM,
    job.recalled,
    around,
  );
}

/** Whether the releases depend on the wind's direction. */
export const feelsBuildings = ({ buildingEffect, points, stacks }: OneHourJob): boolean =>
  buildingEffect !== undefined &&
  [...points.map(({ outlet }) => outlet), ...stacks].some(({ neighbours }) => neighbours);

const MOST_KEPT_RELEASES = 200_000;
const finders = new WeakMap<OneHourJob, (weather: number, degrees: number) => Hour>();

/** Gives a function for a job's hours, which keeps them from one receptor to the next. */
export function hoursOf(job: OneHourJob): (weather: number, degrees: number) => Hour {
  if (finders.has(job)) return finders.get(job)!;
  const [known, turns] = [new Map<number, Hour>(), feelsBuildings(job)];
  const find = (weather: number, degrees: number): Hour => {
    const key = turns ? 1000 * weather + degrees : weather;
    const kept = known.get(key);
    if (kept) return kept;
    if (known.size * job.points.length > MOST_KEPT_RELEASES) known.clear();
    const releases = job.points.map(({ outlet, ageing }) => {
      const release = releaseIn(job, outlet, weather, degrees);
      return ageing ? { ...release, ageing: ageing[Number(job.weathers[weather]!.isDay)] } : release;
    });
    const lidM = job.hasMovingLid
      ? max(job.stacks, (each) => releaseIn(job, each, weather, degrees).sourceHeightM)
      : job.setting.lidM;
    // A plume that is washed down to the ground has no layer under it.
    const hour = { releases, setting: { ...job.setting, lidM: lidM || undefined } };
    known.set(key, hour);
    return hour;
  };
  finders.set(job, find);
  return find;
}
