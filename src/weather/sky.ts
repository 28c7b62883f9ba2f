import { hourOf, monthOf, type Time } from '../tables/calendar.js';
import type { Series } from '../tables/series.js';
import { BLANK, type SKY_ELEMENTS } from './elements.js';
import type { Sky } from './stability.js';

/** Everywhere in Japan, all year, the sun is up in these hours. */
const [FIRST_LIGHT_HOUR, LAST_LIGHT_HOUR] = [9, 16];
const CLEARLY_LIGHT_MJ = 0.1;
/** Cloud seen every third hour stands for hours up to 3 away: the nearest, and of two the earlier (ours). */
const CLOUD_OFFSETS = [0, -1, 1, -2, 2, -3, 3];

/** The sky at any hour. A blank insolation is night, unless that hour is light on most days of its month. */
export function skyReader({ values }: Series<typeof SKY_ELEMENTS>): (time: Time) => Sky {
  const slot = (time: Time): number => 24 * monthOf(time) + hourOf(time);
  // For each month and hour, the days on which it is clearly light, less those on which it is not.
  const lightLead = new Int32Array(13 * 24 + 1);
  let isObserved = false;
  for (const time of values.insolation.times()) {
    const value = values.insolation.get(time)!;
    isObserved ||= value !== BLANK;
    lightLead[slot(time)]! += value !== BLANK && value >= CLEARLY_LIGHT_MJ ? 1 : -1;
  }
  const mayBeDark = (time: Time): boolean =>
    isObserved && (hourOf(time) < FIRST_LIGHT_HOUR || hourOf(time) > LAST_LIGHT_HOUR) && lightLead[slot(time)]! <= 0;
  return (time) => {
    const insolation = values.insolation.get(time);
    const offset = CLOUD_OFFSETS.find((each) => values.cloud.get(time + each) !== undefined);
    return {
      insolationMJ: insolation === BLANK ? (mayBeDark(time) ? 0 : undefined) : insolation,
      netRadiationMJ: values.netRadiation.get(time),
      cloudTenths: values.cloud.get(time + (offset ?? 0)),
    };
  };
}
