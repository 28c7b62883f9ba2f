import { type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import type { Column } from '../tables/headings.js';

export const FREQUENCY_COLUMN: Column = {
  names: ['frequency_percent', '出現頻度', 'frequency', '頻度', '出現率', '出現割合', 'percent', 'share'],
  units: ['%', 'percent'],
  summed: true,
};

/** To m/s. A knot is 1,852 m an hour. */
export const SPEED_UNITS = {
  'm/s': 1,
  'm/sec': 1,
  'm/秒': 1,
  'm s-1': 1,
  'km/h': 1 / 3.6,
  kt: 1852 / 3600,
  kn: 1852 / 3600,
  knots: 1852 / 3600,
  ノット: 1852 / 3600,
  '0.1m/s': 0.1,
  'cm/s': 0.01,
};

export const MEAN_SPEED_COLUMN: Column = {
  names: ['mean_speed', '平均風速', 'speed', '風速', 'wind speed', 'mean wind speed'],
  units: SPEED_UNITS,
};

const MOST_POINTS_OFF = 2;

/** Printed shares are rounded, so they are scaled to 100%. This refuses a sum that rounding cannot explain. */
export function checkPercentTotal(totalPercent: number, what: string, place: Place): void {
  if (Math.abs(totalPercent - 100) <= MOST_POINTS_OFF + 1e-9) return;
  refuse(
    place,
    t`The shares of ${translate(what)} add up to ${Number(totalPercent.toFixed(2))}%, not 100%.`,
    Math.abs(totalPercent - 1) < 0.03
      ? t`They look like fractions: give them as plain numbers in percent, 12.5 for 0.125.`
      : t`Look for a missing or mistyped value. In a wind table, weak wind and calm count too.`,
  );
}

/** Above any hourly wind measured in Japan's lowlands, and below the 99.9 that stands for a missing value. */
export const MOST_SPEED_MS = 75;
