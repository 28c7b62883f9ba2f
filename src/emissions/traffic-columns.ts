// Sorts a traffic survey's columns by direction and vehicle class. Directions may stand in a row above the classes,
// or in the headings themselves: 上り小型車, 小型車(上り), small_north.
import { refuse } from '../faults.js';
import { t } from '../language.js';
import type { Column } from '../tables/headings.js';
import { HOUR_COLUMN } from '../tables/hours.js';
import { goesBy, splitHeading } from '../tables/notes.js';
import type { Sheet } from '../tables/rows.js';
import { keyOf } from '../tables/text.js';
import { isTotalLabel } from '../tables/totals.js';

export const CLASS_NAMES = {
  small: ['small', '小型車', '小型車類', '小型', 'small vehicles', '小型車計'],
  large: ['large', '大型車', '大型車類', '大型', 'large vehicles', '大型車計'],
  motorcycle: ['motorcycle', '二輪車', '自動二輪車', '自動二輪', '二輪', 'motorcycles', '動力付き二輪車類', 'バイク'],
  car: ['乗用車', '乗用車類'],
  van: ['小型貨物車', '小型貨物'],
  bus: ['バス', 'bus'],
  lorry: ['普通貨物車', '大型貨物車', '普通貨物', '大型貨物'],
  total: ['total', '合計', '計', '全車', '自動車類計', '全車種', 'sum', '自動車計'],
};
export type VehicleClass = keyof typeof CLASS_NAMES;

const COUNT_UNITS = ['vehicles/h', 'veh/h', 'vehicles/hour', 'vehicles', 'veh', '台/時', '台/時間', '台/h', '台'];

/** Which day or year was counted. Two columns that differ only in this are refused. */
const COUNT_NOTES = {
  parts: /^((乗用車|(小型|普通|大型)貨物車?|バス)[・+]?)+$/,
  when: /^(平日|休日|現況|将来|weekday|holiday|(19|20)\d\d(年度?)?)$/,
};

const DIRECTION =
  /上り|下り|方向|方面|行|向|側|流入|流出|[→←⇒]|[東西南北]|[内外]回|north|south|east|west|bound|^(up|down|in|out|[ab12nsew]b?|dir.*)$/;

/** Whether a label stands for both directions together. */
export function isBothWays(label: string): boolean {
  return /^(断面.*|両方向.*|上下.*|往復.*|双方向.*|上り.*下り|both.*)$/.test(keyOf(label)) || isTotalLabel(label);
}

export interface CountColumn {
  /** The column's key and heading in the table. */
  key: string;
  vehicleClass: VehicleClass;
  /** Empty for both directions together. */
  direction: string;
}

/** Longest first, so that 小型貨物車 is not read as 小型 going in the direction 貨物車. */
const NAMES = Object.entries(CLASS_NAMES)
  .flatMap(([vehicleClass, names]) =>
    names.map((name) => ({ vehicleClass: vehicleClass as VehicleClass, name: keyOf(name) })),
  )
  .sort((a, b) => b.name.length - a.name.length);

const isDirection = (label: string): boolean => DIRECTION.test(label) || isBothWays(label);

function classify(heading: string): { vehicleClass: VehicleClass; label: string; notes: string[] } | undefined {
  const { name, notes: written } = splitHeading(heading);
  const notes = written.flatMap((note) => (note.includes('/') && isDirection(note) ? note.split('・') : note));
  const inBrackets = notes.find(isDirection);
  for (const each of NAMES) {
    if (!name.startsWith(each.name) && !name.endsWith(each.name)) continue;
    const rest = name.replace(each.name, '').replace(/^[-・/:]+|[-・/:]+$/g, '');
    if (rest !== '' && !isDirection(rest)) continue;
    return {
      vehicleClass: each.vehicleClass,
      label: rest || (inBrackets ?? ''),
      notes: notes.filter((note) => note !== inBrackets),
    };
  }
  return undefined;
}

/** The sheet with one plain row of headings, and its columns of counts. */
export function sortTrafficColumns(sheet: Sheet): {
  sheet: Sheet;
  counts: CountColumn[];
  columns: Record<string, Column>;
} {
  const classesIn = (cells: string[]): string[] =>
    cells.flatMap((cell) => classify(cell)?.vehicleClass ?? []).filter((each) => each !== 'total');
  const at = sheet.rows.slice(0, 50).findIndex(({ cells }) => new Set(classesIn(cells)).size >= 2);
  if (at < 0) {
    const required = (key: 'small' | 'large'): Column => ({ names: CLASS_NAMES[key] });
    return { sheet, counts: [], columns: { small: required('small'), large: required('large') } };
  }
  const [row, upper] = [sheet.rows[at]!, sheet.rows[at - 1]?.cells ?? []];
  const found = row.cells.map(classify);
  const plainClasses = found.flatMap((each) =>
    each?.label === '' && each.vehicleClass !== 'total' && !each.notes.some((note) => /^(%|km\/h)$/.test(note))
      ? [each.vehicleClass]
      : [],
  );
  const isGrouped = new Set(plainClasses).size < plainClasses.length && upper.some((cell) => cell.trim() !== '');
  const counts: CountColumn[] = [];
  const cells = row.cells.map((cell, i) => {
    const each = found[i];
    if (!each) return cell.trim() === '' && goesBy(HOUR_COLUMN, splitHeading(upper[i] ?? '').name) ? upper[i]! : cell;
    const over = splitHeading(upper.slice(0, i + 1).findLast((text) => text.trim() !== '') ?? '');
    const label = each.label || (isGrouped ? over.name : '');
    if (label !== '' && !isDirection(label)) {
      refuse(
        { ...sheet.place, line: row.line },
        t`The counts under "${label}" may not be a direction, so they cannot be added up.`,
        t`Keep one day and case in a table, with directions headed 上り and 下り or the like.`,
      );
    }
    const key = `${label} ${each.vehicleClass}`.trim();
    // Of two columns with one key, the table takes one or refuses both.
    if (!counts.some((other) => other.key === key))
      counts.push({ key, vehicleClass: each.vehicleClass, direction: isBothWays(label) ? '' : label });
    // What stands over the classes, such as 交通量(台/時), is part of their heading. A title is not.
    const isOver =
      isGrouped ||
      (upper.slice(1, i + 1).some((text) => text.trim() !== '') && /交通量|台数|traffic|^$/.test(over.name));
    const notes = [...each.notes, ...(isOver ? over.notes.filter((note) => !isDirection(note)) : [])];
    return key + notes.map((note) => ` (${note})`).join('');
  });
  const columns = Object.fromEntries(
    counts.map(({ key }) => [key, { names: [key], units: COUNT_UNITS, notes: COUNT_NOTES, summed: true }]),
  );
  return {
    sheet: { ...sheet, rows: [...sheet.rows.slice(0, at), { ...row, cells }, ...sheet.rows.slice(at + 1)] },
    counts,
    columns,
  };
}

/** A class of vehicles, as a message names it. */
export function vehiclesText(name: 'small' | 'large' | 'motorcycle'): string {
  if (name === 'motorcycle') return t`motorcycle vehicles`;
  return name === 'small' ? t`small vehicles` : t`large vehicles`;
}
