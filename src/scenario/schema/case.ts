import { z } from 'zod';
import { EMITTED, FALL, POLLUTANTS, substanceOf, SUBSTANCES } from '../../../data/substances.js';
import { later } from '../../language.js';
import { carPark } from './car-park.js';
import { coefficients } from './coefficients.js';
import { background, concentration, dustFall, fit, weather } from './observations.js';
import { substances } from './own-substances.js';
import {
  calendarYear,
  coordinate,
  epsgCode,
  ground,
  heightM,
  inUnit,
  ITS_UNIT,
  label,
  NO_UNIT,
  polygon,
  position,
  someOf,
  table,
  tableOrGisFile,
} from './parts.js';
import { maps, report } from './report.js';
import { network, road, roadModel } from './roads.js';
import * as works from './works.js';

const percentAYear = inUnit('%').min(-50).max(50).describe('percent a year, such as 1.5 or -2');

const coefficient = inUnit(NO_UNIT).positive().max(100);

const method = <const T extends readonly string[]>(...names: T): z.ZodLiteral<T[number]> =>
  z.literal(names).describe('the name of the method');

const ozone = inUnit('ppm').min(0).max(0.5).describe('ozone in ppm, such as 0.028 for 28 ppb');

const no2 = z
  .union([
    z.enum(['road-2013', 'road-2000', 'ratio', 'all']),
    z.discriminatedUnion('method', [
      z.strictObject({
        method: method('road-2013', 'road-2000'),
        ...someOf(
          ['a', 'b', 'c'],
          coefficient.describe('a coefficient of a·R^b·(1 − B/(R+B))^c, in place of the built-in one'),
        ).shape,
      }),
      z.strictObject({ method: method('ratio', 'all') }),
      z.strictObject({
        method: method('exponential'),
        ozone: z
          .strictObject({ day: ozone, night: ozone })
          .describe('ozone in ppm, such as { day: 0.028, night: 0.013 }'),
      }),
      z.strictObject({
        method: method('power'),
        a: coefficient.optional().describe('the a of NO2 = a·NOx^b'),
        b: coefficient.max(2).optional().describe('the b of NO2 = a·NOx^b'),
        fit: fit.optional(),
      }),
    ]),
  ])
  .describe(
    'road-2013, road-2000, ratio, all, { method: power, a, b }, { method: power, fit } or { method: exponential, ozone }',
  );
export type No2Spec = z.infer<typeof no2>;

const dailyMethod = z
  .union([
    z.literal('road-2013'),
    z.discriminatedUnion('method', [
      z.strictObject({ method: method('road-2013') }),
      z.strictObject({
        method: method('linear'),
        a: coefficient.optional().describe('the a of daily value = a × annual mean + b'),
        b: inUnit(ITS_UNIT).min(-100).max(100).optional().describe('the b of daily value = a × annual mean + b'),
        fit: fit.optional(),
      }),
    ]),
  ])
  .describe('road-2013; { method: linear, a, b } for a × annual mean + b; or { method: linear, fit }');
export type DailySpec = z.infer<typeof dailyMethod>;

const conversion = z.strictObject({
  no2: no2.optional(),
  groups: z
    .record(z.string(), z.strictObject({ no2 }))
    .optional()
    .describe('groups with a method of their own, such as { ships: { no2: ratio } }'),
  daily: z
    .union([
      z.literal('road-2013'),
      someOf(
        POLLUTANTS.filter((each) => substanceOf(each).daily),
        dailyMethod,
      ),
    ])
    .optional()
    .describe('road-2013, or a method for each pollutant, such as { SPM: { method: linear, a: 1.6, b: 0.008 } }'),
});

const receptorKeys = {
  height: heightM.optional().describe('the height above the ground in metres; 1.5 if left out'),
  background: background.optional(),
};

const point = z
  .strictObject({ at: position, ...receptorKeys, ground })
  .describe('a receptor, such as { at: [120, 40] }');
export type PointSpec = z.infer<typeof point>;

const section = z.strictObject({
  road: label.describe('the name of a road or network under `sources`'),
  at: position,
  offsets: z
    .record(z.string(), inUnit('m').min(-1000).max(1000))
    .describe("metres to the right of the path's direction, by name, such as { west: -5.9, east: 5.8 }"),
  ...receptorKeys,
});
export type SectionSpec = z.infer<typeof section>;

const span = z.tuple([coordinate, coordinate]);

const grid = z.strictObject({
  x: span.optional().describe('[from, to] in metres, from west to east'),
  y: span.optional().describe('[from, to] in metres, from south to north'),
  around: z
    .union([label, position])
    .optional()
    .describe("in place of x and y: a source's name, or a position, for the grid's middle"),
  radius: inUnit('m').positive().max(100_000).optional().describe('metres from `around` to each side of the grid'),
  spacing: inUnit('m').min(0.01).describe('the distance between receptors in metres'),
  height: receptorKeys.height,
  site_boundary: polygon
    .optional()
    .describe(
      "the site's boundary, outside which maxima are sought: three or more corners [[x, y], …] in metres, or a GIS or CAD file",
    ),
});
export type GridSpec = z.infer<typeof grid>;

const elevationFile = z.string().min(1);

const terrain = z.strictObject({
  elevation: z
    .union([elevationFile, z.array(elevationFile).min(1)])
    .optional()
    .describe("GSI's elevation in GML, zipped or not, a GeoTIFF or a folder of GSI's tiles; or a list of them"),
  stable: inUnit(NO_UNIT)
    .min(0)
    .max(1)
    .optional()
    .describe('the plume path coefficient T in classes E to G; 0.5 if left out'),
  gaps: inUnit('m')
    .min(-500)
    .max(9000)
    .optional()
    .describe('the height in metres of water and gaps in the data, such as 0 for the sea'),
});

const oneHourKeys = { ...works.oneHourKeys, no2: no2.optional() };
const condition = z
  .strictObject({ ...works.conditionKeys, ...oneHourKeys })
  .describe('a condition, such as { speed: 1, stability: A } or { kind: fumigation }');
export type ConditionSpec = z.infer<typeof condition>;

const oneHour = z.strictObject({
  ...oneHourKeys,
  conditions: z
    .record(z.string(), condition)
    .optional()
    .describe('conditions by name, for which the keys beside this one are defaults'),
});

const hourByHour = z.strictObject({
  thresholds: someOf(
    POLLUTANTS,
    z.array(concentration.positive()).max(10).describe('up to 10 concentrations, such as [0.06, 0.1]'),
  )
    .optional()
    .describe('totals to count the hours over, such as { NO2: [0.06, 0.1] }'),
  no2: z
    .enum(['measured-ratio', 'conversion'])
    .optional()
    .describe("measured-ratio, or conversion to apply the scenario's own to each hour"),
  series: z.array(label).max(500).optional().describe('the receptors whose time series are written'),
});
export type HourByHourSpec = z.infer<typeof hourByHour>;

/** One case: the scenario with that case's patch applied. */
export const caseSchema = z.strictObject({
  format: z.literal(1).describe('1, the version of the scenario format'),
  title: label.optional().describe('the title of the maps and the report'),
  language: z.enum(['en', 'ja']).optional().describe('en or ja, the language of the maps and the report'),
  year: calendarYear.optional().describe("the year that is assessed, for vehicles' factors and growth"),
  crs: epsgCode.optional().describe('the coordinate system, such as EPSG:6677 for plane zone IX'),
  pollutants: z
    .array(z.enum(SUBSTANCES))
    .min(1)
    .describe(later('a list such as [NO2, SPM], from {0}', SUBSTANCES.join(', '))),
  substances: substances.optional(),
  weather: weather.optional(),
  background: background.optional(),
  conversion: conversion.optional().describe('how NOx becomes NO2, and annual means become daily values'),
  targets: someOf(
    POLLUTANTS,
    someOf(['annual', 'daily', 'one_hour'], concentration.positive()).describe(
      'targets for the annual mean, the daily value or one hour: { annual, daily, one_hour }',
    ),
  )
    .extend({
      [FALL]: z.strictObject({ monthly: dustFall }).optional().describe('the target for dust fall: { monthly }'),
    })
    .optional()
    .describe('local targets with the background included, such as { NO2: { daily: 0.04 } }'),
  coefficients: coefficients.optional(),
  maps: maps.optional(),
  report: report.optional(),
  sources: z
    .record(
      z.string(),
      z
        .discriminatedUnion('type', [road, network, works.point, works.area, works.route, works.dust, carPark])
        .describe('a source with type: road, network, point, area, route, dust or car-park'),
    )
    .describe('the sources, each under its name'),
  receptors: z
    .strictObject({
      points: z
        .union([z.record(z.string(), point), tableOrGisFile])
        .optional()
        .describe(
          'receptors by name, such as { school: { at: [120, 40] } }, a table of name,x,y,height, or a GIS or CAD file of points',
        ),
      more_points: z
        .record(z.string(), point)
        .optional()
        .describe('receptors by name, beside those of a file under `points`'),
      sections: z.record(z.string(), section).optional().describe("the road manual's cross-sections, by name"),
      grid: grid.optional().describe('a grid, such as { x: [-500, 500], y: [-500, 500], spacing: 10 }'),
    })
    .optional()
    .describe('points, sections or a grid'),
  terrain: terrain.optional().describe('the ground, such as { elevation: FG-GML-5238-74-DEM5A.zip }'),
  road_model: roadModel.optional(),
  buildings: works.buildings.optional(),
  building_effect: works.buildingEffect.optional(),
  annual: z.boolean().optional().describe('false to leave annual means out'),
  growth: z
    .strictObject({
      from: calendarYear.describe('the year of the traffic and backgrounds as given'),
      traffic: z
        .record(z.string(), percentAYear)
        .optional()
        .describe("each group's percent a year, such as { existing: 1 }"),
      background: someOf(POLLUTANTS, percentAYear)
        .optional()
        .describe("each substance's percent a year, such as { NOx: -2, NO2: -2 }"),
    })
    .optional()
    .describe('percent a year, such as { from: 2021, traffic: { existing: 1 }, background: { NOx: -2, NO2: -2 } }'),
  scale: z
    .record(z.string(), inUnit(NO_UNIT).min(0).max(1e9))
    .optional()
    .describe("factors on groups' emissions, such as { project: 1.5 }"),
  schedule: z
    .strictObject({
      table: table.describe(
        'a table with the months across and a row for each source, or one of source,month,count,days',
      ),
      counts: z
        .enum(['daily', 'monthly'])
        .optional()
        .describe("daily for how many work at once, or monthly for a month's total of count × days (延べ台数)"),
      weather: z
        .enum(['whole-year', 'own-months'])
        .optional()
        .describe("whole-year (the default), or own-months for the hourly weather of the period's calendar months"),
      period: z
        .union([z.enum(['peak-year', 'peak-month']), z.tuple([label, label])])
        .optional()
        .describe('peak-year (the default), peak-month, or [first, last]'),
      by: z.enum(EMITTED).optional().describe('the pollutant whose peak is meant; the first if left out'),
    })
    .optional()
    .describe('a construction schedule: { table, period }'),
  one_hour: oneHour.optional().describe('one-hour values: under stated conditions, or {} for the worst'),
  sector_smoothing: z.boolean().optional().describe('true to smooth machinery, ships and stacks between sectors'),
  hour_by_hour: z
    .union([z.boolean(), hourByHour])
    .optional()
    .describe('true to compute every hour too, or { thresholds, series }'),
});
export type CaseSpec = z.infer<typeof caseSchema>;
