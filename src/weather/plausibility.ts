// Checks on a whole series that no single cell can show.
import { max, mean } from 'd3-array';
import { refuse } from '../faults.js';
import { t } from '../language.js';
import { formatTime, hourOf } from '../tables/calendar.js';
import type { Inputs } from '../tables/files.js';
import type { Series } from '../tables/series.js';
import { BLANK, type SKY_ELEMENTS } from './elements.js';
import type { Observations } from './observations.js';

/** Any month in Japan has an hour brighter than this. */
const BRIGHT_MJ = 1.3;
const MONTH_HOURS = 30 * 24;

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

/** Real wind does not keep one speed for this long. */
const STUCK_HOURS = 48;

export function warnOfFaultyHours({ hours, counts, place }: Observations, inputs: Inputs): void {
  let since = 0;
  const stuck = hours.find(
    ({ speedMS }, i) => i - (since = speedMS === hours[since]!.speedMS ? since : i) >= STUCK_HOURS,
  );
  if (stuck) {
    const cause = t`The wind stays at ${stuck.speedMS} m/s for over ${STUCK_HOURS} hours from ${formatTime(hours[since]!.time)}.`;
    inputs.warnings.add(place, cause, t`If the instrument had failed, blank those hours.`);
  }
  if (counts.withStability > 0 && counts.withStability < 0.95 * counts.valid) {
    const cause = t`${counts.valid - counts.withStability} hours of valid wind have no stability class, and are left out of the joint frequency.`;
    inputs.warnings.add(place, cause, t`Check that the gaps are spread over days, nights and seasons.`);
  }
}
