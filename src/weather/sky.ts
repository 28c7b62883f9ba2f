import { max, mean } from 'd3-array';
import { refuse } from '../faults.js';
import { t } from '../language.js';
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

/** Any month in Japan has an hour brighter than this. */
const BRIGHT_MJ = 1.3;
const MONTH_HOURS = 30 * 24;

/** Checks on a whole series that no single cell can show. */
export function checkSky({ values, columns }: Series<typeof SKY_ELEMENTS>): void {
  const headingOf = (element: string): (typeof columns)[number] =>
    columns.find((column) => column.element === element)!;
  const times = values.insolation.times();
  const lightMJ = (time: number): number => {
    const value = values.insolation.get(time)!;
    return value === BLANK ? 0 : value;
  };
  const midnights = times.filter((time) => hourOf(time) >= 23 || hourOf(time) <= 2);
  if (mean(midnights, (time) => Number(lightMJ(time) > 0))! > 0.1) {
    const remedy = t`Check that the times are Japan Standard Time. If it is the sensor's offset, set the night's values to 0.`;
    refuse(
      headingOf('insolation').heading.place,
      t`There is insolation around midnight, which would make the night count as day.`,
      remedy,
    );
  }
  const brightest = max(times, lightMJ) ?? 0;
  if (times.length >= MONTH_HOURS && brightest > 0 && brightest < BRIGHT_MJ) {
    refuse(
      headingOf('insolation').heading.place,
      t`The brightest hour has only ${brightest.toPrecision(2)} MJ/m².`,
      t`Check the heading's unit.`,
    );
  }
  const clouds = values.cloud.values();
  if (clouds.length >= MONTH_HOURS / 3 && max(clouds)! <= 1) {
    refuse(
      headingOf('cloud').heading.place,
      t`The sky is never more than a tenth covered.`,
      t`Check the heading's unit: tenths or %.`,
    );
  }
}
