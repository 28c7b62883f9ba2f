import { group } from 'd3-array';
import { mapAll } from '../faults.js';
import { later, t } from '../language.js';
import { type Season, seasonOf, SEASONS, seasonsText } from '../tables/calendar.js';
import type { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import { splitHeading } from '../tables/notes.js';
import type { TableRef } from '../tables/sheet.js';
import { hoursOfDay, type Observations } from './observations.js';
import { type Rose, roseFromRecords, roseOf } from './rose.js';
import { MOST_SPEED_MS } from './shares.js';
import { readWindRecords } from './wind-table.js';

/** The rose of each season that has data, in the seasons' order. */
export type SeasonalRose = Map<Season, Rose>;

function inOrder<T>(bySeason: Map<Season, T[]>, rose: (items: T[], season: Season) => Rose): SeasonalRose {
  const present = SEASONS.filter((season) => bySeason.has(season));
  return new Map(mapAll(present, (season) => [season, rose(bySeason.get(season)!, season)]));
}

/** The seasonal rose over working hours, at the anemometer (road manual; read). Calm counts in the total. */
export function seasonalRoseOf(observed: Observations, workingHours: readonly number[]): SeasonalRose {
  return inOrder(
    group(hoursOfDay(observed, workingHours), ({ time }) => seasonOf(time)),
    roseOf,
  );
}

const SEASON_NAMES = [
  /^(spring|春[季期]?)$/,
  /^(summer|夏[季期]?)$/,
  /^(autumn|fall|秋[季期]?)$/,
  /^(winter|冬[季期]?)$/,
];

function readSeason(cell: Cell): Season {
  const season = SEASONS[SEASON_NAMES.findIndex((pattern) => pattern.test(splitHeading(cell.text).name))];
  return (
    season ??
    cell.refuse(t`"${cell.written}" is not a season.`, t`Write spring, summer, autumn or winter, or 春, 夏, 秋 or 冬.`)
  );
}

/** Reads a table of `season,direction,frequency_percent,mean_speed`, or its wide form. */
export async function readSeasonalRose(ref: TableRef, inputs: Inputs): Promise<SeasonalRose> {
  const records = await readWindRecords(
    ref,
    { season: { names: ['season', '季節', '季', '時期'], isLabel: true } },
    true,
    inputs,
  );
  const seasons = mapAll(records, (record) => readSeason(record.keys.season));
  return inOrder(
    group(records, (_, i) => seasons[i]!),
    (some, season) =>
      roseFromRecords(some, seasonsText([season]), ({ speed }) =>
        speed.number(later('mean speed'), { min: 0.1, max: MOST_SPEED_MS }, 'm/s'),
      ),
  );
}
