import { type Pollutant, POLLUTANTS, unitsOf } from '../../data/substances.js';
import { mapAll, type Place, refuse } from '../faults.js';
import { projectChecked } from '../geometry/lon-lat.js';
import { MOST_COORDINATE_M, type XY } from '../geometry/plane.js';
import { later, t } from '../language.js';
import type { Columns, Heading } from '../tables/headings.js';
import type { SheetRow } from '../tables/rows.js';
import type { TableRef } from '../tables/sheet.js';
import { readTable, type Table } from '../tables/table.js';
import type { Context } from './context.js';
import type { Background } from './model.js';
import { andOwn, rowOf } from './pollutants.js';
import { MOST_HEIGHT_M } from './schema/parts.js';
import { ABOVE_GROUND } from './sources/point/records.js';

const metres = { units: { m: 1, metres: 1, meters: 1, km: 1000, cm: 0.01, mm: 0.001 }, optional: true };
const axes = {
  east: /^(e|east(ing)?|東(西|方向|西方向|向き)?|e-?w|w-?e)$/,
  north: /^(n|north(ing)?|北(方向|向き)?|南北(方向)?|n-?s|s-?n)$/,
};
const plane = {
  ...metres,
  notes: { ...axes, system: /^(平面直角.*|第?[ivx\d]+系|公共座標|測量座標|世界測地系|jgd20\d\d)$/ },
};
const degrees = {
  units: ['degrees', 'deg', '度', '°'],
  notes: { system: /^(世界測地系|wgs-?84|jgd20\d\d|10進(法|数|度)?|十進(法|数|度)?|decimal(degrees)?)$/ },
  optional: true,
};

export const POSITION_COLUMNS = {
  x: { names: ['x', 'east', 'easting', '東', '東西', 'x座標'], ...plane },
  y: { names: ['y', 'north', 'northing', '北', '南北', 'y座標'], ...plane },
  lon: { names: ['lon', 'longitude', '経度', '東経', 'lng'], ...degrees },
  lat: { names: ['lat', 'latitude', '緯度', '北緯'], ...degrees },
};
type PositionKey = keyof typeof POSITION_COLUMNS;

/**
 * The columns of east and north. A heading's name or note says which it is, and the other is then the other. Plain x and
 * y are east and north. Undefined if they may be a survey's, such as X座標, with nothing more said.
 */
function eastAndNorth(x: Heading, y: Heading): ('x' | 'y')[] | undefined {
  const says = ({ name, said }: Heading, axis: keyof typeof axes): boolean => axis in said || axes[axis].test(name);
  const [isUsual, isSwapped] = [says(x, 'east') || says(y, 'north'), says(x, 'north') || says(y, 'east')];
  if (isUsual && isSwapped)
    y.cell.refuse(
      t`The headings "${x.cell.written}" and "${y.cell.written}" do not make one east and one north.`,
      t`Head the two columns "east" and "north" (or 東 and 北), whichever each is.`,
    );
  const isSurveyed = ({ name, over = '', said }: Heading): boolean =>
    (name + over).includes('座標') || 'system' in said;
  if (isSwapped) return ['y', 'x'];
  return isUsual || ![x, y].some(isSurveyed) ? ['x', 'y'] : undefined;
}

/** A reader of each row's position, from x and y or from longitude and latitude. */
export async function positionReader<K extends string>(
  table: Table<K | PositionKey>,
  context: Context,
): Promise<(row: SheetRow) => XY> {
  const { headings, index } = table.header;
  const [x, y] = [headings[index.x ?? -1], headings[index.y ?? -1]];
  const keys = x && y && eastAndNorth(x, y);
  if (keys) {
    const bounds = { min: -MOST_COORDINATE_M, max: MOST_COORDINATE_M };
    return (row) => mapAll(keys, (key) => table.cell(row, key).number(key, bounds, 'm')) as [number, number];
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
  if (x && y)
    x.cell.refuse(
      t`X座標 is north in a Japanese survey, and east in most GIS.`,
      t`Head the two columns "east" and "north" (or 東 and 北), whichever each is.`,
    );
  const place = { ...table.place, line: headings[0]!.cell.place.line };
  return refuse(
    place,
    t`The table has no positions.`,
    t`Head two columns "east" and "north" (東 and 北), or "lon" and "lat". In a survey's coordinates, X is north.`,
  );
}

export const backgroundColumns = ({ root }: Context): Columns<Pollutant> =>
  Object.fromEntries(
    andOwn(POLLUTANTS, root).map((each) => [
      each,
      {
        names: [`background_${each}`, `バックグラウンド${each}`, `BG_${each}`],
        units: unitsOf(rowOf(root, each)),
        optional: true,
      },
    ]),
  ) as unknown as Columns<Pollutant>;

export const RECEPTOR_COLUMNS = {
  name: { names: ['name', '地点名', '名称', '予測地点', '地点', '名前', 'receptor', 'id'], isLabel: true },
  ...POSITION_COLUMNS,
  height: { names: ['height', '高さ', '予測高さ', '地上高', '地上高さ', 'z'], ...ABOVE_GROUND, optional: true },
};

export interface PointRow {
  name: string;
  place: Place;
  at: XY;
  heightM?: number;
  groundM?: number;
  background: Background;
}

/** Reads a table of `name,x,y`, with `height` and `background_NO2` and the like if it has them. */
export async function readPointTable(ref: TableRef, context: Context): Promise<PointRow[]> {
  const table = await readTable<keyof typeof RECEPTOR_COLUMNS | Pollutant>(
    ref,
    { ...RECEPTOR_COLUMNS, ...backgroundColumns(context) },
    context.inputs,
  );
  const positionOf = await positionReader(table, context);
  for (const position of table.otherColumns()) {
    const { cell, name } = table.header.headings[position]!;
    if (!/高|h[ei]{2}g|background|バックグラウンド|no2|nox|spm|so2/.test(name)) continue;
    const remedy = t`Head a height above the ground "height", and a background "background_NO2" or the like.`;
    context.inputs.warnings.add(cell.place, t`The column "${cell.written}" is not used.`, remedy);
  }
  const noHeight = table.has('height') && table.column('height').find((cell) => cell.blank);
  if (noHeight)
    context.inputs.warnings.add(noHeight.place, t`A blank height is taken as 1.5 m.`, t`Write each height.`);
  return mapAll(table.rows, (row) => {
    const name = table.cell(row, 'name');
    if (name.text === '') name.refuse(t`The receptor has no name.`, t`Give it one.`);
    const optional = (key: 'height' | Pollutant, what: string, max: number, unit: string): number | undefined =>
      table.cell(row, key).blank ? undefined : table.cell(row, key).number(what, { min: 0, max }, unit);
    const backgrounds = andOwn(POLLUTANTS, context.root).map((each) => {
      const { mostAnnualMean, unit } = rowOf(context.root, each);
      return [each, optional(each, later('background'), mostAnnualMean, unit)] as const;
    });
    return {
      name: name.written,
      place: name.place,
      at: positionOf(row),
      heightM: optional('height', later('height'), MOST_HEIGHT_M, 'm'),
      background: Object.fromEntries(backgrounds.filter(([, value]) => value !== undefined)),
    };
  });
}
