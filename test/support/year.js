// A synthetic year of hours, and scenarios that run on it.
import { seeded } from '../../bench/support.js';
import { lines, POINTS, scenario } from './site.js';

/** The 8,760 hours of 2023, each with what `valuesOf` gives for its index. */
export function yearCsv(headings, valuesOf) {
  const day = (i) => new Date(Date.UTC(2023, 0, 1 + Math.floor(i / 24))).toISOString().slice(0, 10);
  return lines(
    `date,hour,${headings}`,
    Array.from({ length: 8760 }, (_, i) => `${day(i)},${(i % 24) + 1},${valuesOf(i)}`),
  );
}

/** Weather that changes every hour, at the speeds that the classes stand for unless others are given. */
export function changingWeather(speeds = [0, 0.7, 1.5, 2.5, 3.5, 5, 7]) {
  const random = seeded(7);
  const pick = (list) => list[Math.floor(random() * list.length)];
  return yearCsv('direction,speed,stability', () => {
    const speed = pick(speeds);
    return [
      speed < 0.5 ? 'calm' : pick([...POINTS, 'N', 'NW', 'NW']),
      speed,
      pick(['A', 'B-C', 'C', 'D', 'D', 'F', 'G']),
    ];
  });
}

export const hourByHour = (changes) =>
  scenario({
    weather: { hourly: 'hours.csv', anemometer_height: 10, land_use: 'suburban' },
    hour_by_hour: true,
    ...changes,
  });
