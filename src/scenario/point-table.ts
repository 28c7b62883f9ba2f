import { POLLUTANTS, type Pollutant, UNIT } from '../../data/pollutants.js';
import { mapAll, type Place, refuse } from '../faults.js';
import { projectChecked } from '../geometry/lon-lat.js';
import { MOST_COORDINATE_M, type XY } from '../geometry/plane.js';
import { later, t } from '../language.js';
import { mostAnnualMean } from '../monitoring/units.js';
import type { Columns } from '../tables/headings.js';
import type { SheetRow, TableRef } from '../tables/sheet.js';
import { readTable, type Table } from '../tables/table.js';
import type { Context } from './context.js';
import type { Background } from './model.js';
import { MOST_HEIGHT_M } from './schema-parts.js';

const metres = { units: ['m', 'metres', 'meters'], optional: true };
const degrees = { units: ['degrees', 'deg', '度', '°'], optional: true };

export const POSITION_COLUMNS = {
  x: { names: ['x', 'east', 'easting', '東', '東西'], ...metres },
  y: { names: ['y', 'north', 'northing', '北', '南北'], ...metres },
  lon: { names: ['lon', 'longitude', '経度', '東経', 'lng'], ...degrees },
  lat: { names: ['lat', 'latitude', '緯度', '北緯'], ...degrees },
};
type PositionKey = keyof typeof POSITION_COLUMNS;

/** A reader of each row's position, from x and y or from longitude and latitude. */
export async function positionReader<K extends string>(
  table: Table<K | PositionKey>,
  context: Context,
): Promise<(row: SheetRow) => XY> {
  if (table.has('x') && table.has('y')) {
    const bounds = { min: -MOST_COORDINATE_M, max: MOST_COORDINATE_M };
    return (row) =>
      mapAll(['x', 'y'] as const, (key) => table.cell(row, key).number(key, bounds, 'm')) as [number, number];
  }
  if (table.has('lon') && table.has('lat')) {
    const crs = await context.crs();
    return (row) => {
      const [lon, lat] = [table.cell(row, 'lon'), table.cell(row, 'lat')];
      return projectChecked(
        [lon.number(later('longitude')), lat.number(later('latitude'))],
        crs,
        crs ? lon.place : table.place,
      );
    };
  }
  const { headings } = table.header;
  headings
    .find(({ name }) => name === 'x座標')
    ?.cell.refuse(
      t`X座標 is north in a Japanese survey, and east in most GIS.`,
      t`Head the two columns "east" and "north" (or 東 and 北), whichever each is.`,
    );
  const place = { ...table.place, line: headings[0]!.cell.place.line };
  return refuse(
    place,
    t`The table has no positions.`,
    t`Head two columns "x" and "y" (east and north), or "lon" and "lat".`,
  );
}

const BACKGROUND_COLUMNS = Object.fromEntries(
  POLLUTANTS.map((each) => [
    each,
    { names: [`background_${each}`, `バックグラウンド${each}`, `BG_${each}`], units: [UNIT[each]], optional: true },
  ]),
) as unknown as Columns<Pollutant>;

const COLUMNS = {
  name: { names: ['name', '地点名', '名称', '予測地点', '地点', '名前', 'receptor', 'id'] },
  ...POSITION_COLUMNS,
  height: { names: ['height', '高さ', '予測高さ', '地上高', '地上高さ', 'z'], ...metres },
  ...BACKGROUND_COLUMNS,
};

export interface PointRow {
  name: string;
  place: Place;
  at: XY;
  heightM?: number;
  background: Background;
}

/** Reads a table of `name,x,y`, with `height` and `background_NO2` and the like if it has them. */
export async function readPointTable(ref: TableRef, context: Context): Promise<PointRow[]> {
  const table = await readTable(ref, COLUMNS, context.inputs);
  const positionOf = await positionReader(table, context);
  for (const position of table.otherColumns()) {
    const { cell, name } = table.header.headings[position]!;
    if (!/高|h[ei]{2}g|background|バックグラウンド|no2|nox|spm|so2/.test(name)) continue;
    const remedy = t`Head a height above the ground "height", and a background "background_NO2" or the like.`;
    context.inputs.warnings.add(cell.place, t`The column "${cell.written}" is not used.`, remedy);
  }
  return mapAll(table.rows, (row) => {
    const name = table.cell(row, 'name');
    if (name.text === '') name.refuse(t`The receptor has no name.`, t`Give it one.`);
    const optional = (key: 'height' | Pollutant, what: string, max: number, unit: string): number | undefined =>
      table.cell(row, key).blank ? undefined : table.cell(row, key).number(what, { min: 0, max }, unit);
    const backgrounds = POLLUTANTS.map(
      (each) => [each, optional(each, later('background'), mostAnnualMean(each), UNIT[each])] as const,
    );
    return {
      name: name.written,
      place: name.place,
      at: positionOf(row),
      heightM: optional('height', later('height'), MOST_HEIGHT_M, 'm'),
      background: Object.fromEntries(backgrounds.filter(([, value]) => value !== undefined)),
    };
  });
}
