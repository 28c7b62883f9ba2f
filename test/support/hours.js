// Synthetic hourly data.
import { join } from 'node:path';
import { Inputs } from '../../src/tables/files.js';
import { observationsOf, readWeather } from '../../src/weather/observations.js';
import { folderWith, lines, POINTS } from './site.js';

export const JAPANESE = '北 北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西'.split(
  ' ',
);

/** Each hour of some days: its date parts, its hour from 1 to 24, and the stamp at its end. */
export function hoursFrom(date, days) {
  return Array.from({ length: 24 * days }, (_, i) => {
    const [start, end] = [i, i + 1].map((n) => new Date(Date.parse(date) + n * 3_600_000));
    const [year, month, day] = [start.getUTCFullYear(), start.getUTCMonth() + 1, start.getUTCDate()];
    const stamp = `${end.getUTCFullYear()}/${end.getUTCMonth() + 1}/${end.getUTCDate()} ${end.getUTCHours()}:00:00`;
    return {
      i,
      year,
      month,
      day,
      hour: (i % 24) + 1,
      date: start.toISOString().slice(0, 10),
      iso: end.toISOString().slice(0, 16),
      stamp,
    };
  });
}

/** Varied weather that depends on the hour's number alone. */
export function weatherAt({ i, hour }) {
  const noise = (salt) => (((i + 1) * salt) % 1009) / 1009;
  return {
    direction: Math.floor(16 * noise(389) ** 2),
    speed: Math.round(90 * noise(577) ** 2) / 10,
    insolation:
      hour > 6 && hour < 19 ? Math.round(1 + 300 * noise(211) * Math.sin(((hour - 6) * Math.PI) / 13)) / 100 : 0,
    cloud: Math.floor(11 * noise(97)),
  };
}

export function weatherCsv(hours, at = weatherAt) {
  const row = (each, { direction, speed, insolation, cloud }) =>
    [each.date, each.hour, POINTS[direction], speed, insolation, cloud].join();
  return lines(
    'date,hour,direction,speed,insolation (MJ/m2),cloud',
    hours.map((each) => row(each, at(each))),
  );
}

/** Reads files of hourly weather, however short. */
export async function observe(contents, choices = {}, inputs = new Inputs()) {
  const names = [contents].flat().map((content, i) => [`${i}.csv`, content]);
  const folder = folderWith(Object.fromEntries(names));
  const source = {
    files: names.map(([name]) => ({ file: join(folder, name) })),
    place: { file: 'test' },
    minimumHours: 1,
    ...choices,
  };
  return observationsOf(await readWeather(source, inputs), source, inputs);
}
