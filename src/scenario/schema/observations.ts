// The parts of the schema that name observations: weather, backgrounds and stations.
import { z } from 'zod';
import { FALL, POLLUTANTS } from '../../../data/substances.js';
import { LAND_USES, STABILITIES } from '../../../data/weather.js';
import { SEASONS } from '../../tables/calendar.js';
import { SCHEMES } from '../../weather/stability.js';
import { calendarYear, inUnit, ITS_UNIT, label, someOf, table } from './parts.js';

const tables = z.union([table, z.array(table).min(1)]);
const station = label.optional().describe("a station's name or code, where the files hold several");

const hourly = z.strictObject({
  hourly: tables.describe('a file of hourly values, or a list of them'),
  station,
  year: calendarYear.optional().describe('the calendar year to use, such as 2020'),
  fiscal_year: calendarYear.optional().describe('the fiscal year to use, from April, such as 2020'),
});
export type HourlySpec = z.infer<typeof hourly>;

export const weather = z
  .strictObject({
    ...hourly.partial().shape,
    sky: z
      .strictObject({ hourly: hourly.shape.hourly.optional(), station })
      .optional()
      .describe('another station for insolation and cloud: { hourly, station }'),
    stability: z.enum(SCHEMES).optional().describe('cloud, net-radiation or insolation'),
    minimum_hours: z.int().min(24).optional().describe('the fewest valid hours to accept; 6000 if left out'),
    anemometer_height: inUnit('m')
      .min(0.5)
      .max(300)
      .optional()
      .describe("the anemometer's height above the ground in metres"),
    land_use: z
      .enum(LAND_USES)
      .optional()
      .describe('urban, suburban or open, the words for 市街地, 郊外 and 障害物のない平坦地'),
    joint_frequency: table
      .optional()
      .describe('a table of direction,speed,stability,frequency_percent at the anemometer'),
    seasonal_rose: table.optional().describe('a table of season,direction,frequency_percent,mean_speed'),
    wind_by_hour: table.optional().describe('a table of hour,direction,frequency_percent,mean_speed at source height'),
  })
  .describe('the weather, such as { hourly: jma.csv, anemometer_height: 10, land_use: suburban }');

export const stabilityTable = z
  .array(z.array(z.enum(STABILITIES)).length(7))
  .length(5)
  .describe('5 rows of wind speed, each with 4 classes for the day and 3 for the night');

export const concentration = inUnit(ITS_UNIT)
  .min(0)
  .max(1000)
  .describe("a concentration in the substance's unit, such as ppm for NO2 and mg/m3 for SPM");

export const dustFall = inUnit('t/km2/month').min(0).max(1000).describe('t/km2 a month');

export const background = z
  .strictObject({
    ...someOf(
      POLLUTANTS,
      z
        .union([concentration, hourly])
        .describe("an annual mean in the substance's unit, such as ppm or mg/m3, or { hourly: FILES }"),
    ).shape,
    [FALL]: z
      .union([dustFall, someOf(SEASONS, dustFall)])
      .optional()
      .describe('t/km2 a month, for all seasons or by season: { winter: 2.1 }'),
    ...hourly.partial().shape,
  })
  .describe(
    'annual means without these sources, such as { NOx: 0.008, NO2: 0.006 }, or measured ones: { hourly: FILES }',
  );
export type BackgroundSpec = z.infer<typeof background>;

export const fit = z
  .strictObject({
    stations: tables.describe("the National Institute's annual files, or a table of annual,daily or NOx,NO2"),
    prefecture: z
      .union([label, z.array(label).min(1)])
      .optional()
      .describe("a prefecture's name or code, or a list"),
    station_class: label.optional().describe('1 or general (一般局), 2 or roadside (自排局)'),
  })
  .describe('the stations to fit to: { stations, prefecture, station_class }');
export type FitSpec = z.infer<typeof fit>;
