import { groups, rollups, sum } from 'd3-array';
import { mapAll, refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Cell } from '../tables/cell.js';
import type { Inputs } from '../tables/files.js';
import { rowsByHour, withHoursDown } from '../tables/hour-rows.js';
import { HOUR_COLUMN, HOURS } from '../tables/hours.js';
import type { SheetRow } from '../tables/rows.js';
import { readSheet, type TableRef } from '../tables/sheet.js';
import { findTable, type Table } from '../tables/table.js';
import { codeKey, parseNumber } from '../tables/text.js';
import { verifyTotal } from '../tables/totals.js';
import { isCensusFile } from './census.js';
import type { Traffic } from './road-emission.js';
import {
  type CountColumn,
  isBothWays,
  sortTrafficColumns,
  type VehicleClass,
  vehiclesText,
} from './traffic-columns.js';

/** No road carries this many in an hour: the figure is a daily one. */
export const MOST_VEHICLES_AN_HOUR = 30_000;

/** Whether a survey's motorcycles count as small vehicles. */
type Motorcycles = 'small' | 'exclude';

interface TrafficTable {
  table: Table<string>;
  counts: CountColumn[];
}

const DIRECTION_COLUMN = {
  names: ['direction', '方向', '方向別', '上下', '上り下り', '上り・下りの別'],
  isLabel: true,
  optional: true,
};

/** Reads a table of `hour,small,large`, or a survey with directions and more classes. */
export async function readTrafficTable(ref: TableRef, inputs: Inputs): Promise<TrafficTable> {
  const read = await readSheet(ref, inputs);
  const { table, counts } = inputs.once(`traffic ${JSON.stringify(read.place)}`, () => {
    if (isCensusFile(read))
      refuse(
        ref.namedAt ?? read.place,
        t`"${ref.file}" is a census file.`,
        t`Name it as { census: FILE, city: …, section: … }.`,
      );
    const { sheet, counts, columns } = sortTrafficColumns(withHoursDown(read));
    return { table: findTable(sheet, { hour: HOUR_COLUMN, direction: DIRECTION_COLUMN, ...columns }, inputs), counts };
  });
  if (counts.length === 0)
    refuse(table.place, t`The columns of counts cannot be told apart.`, t`Head them "small" and "large".`);
  return { table: table.chosen(ref, inputs.warnings), counts };
}

function warnOfUncountedColumns(table: Table<string>, inputs: Inputs): void {
  for (const position of table.otherColumns()) {
    const values = table.rows.map((row) => parseNumber(table.cell(row, position).text));
    const { cell, notes } = table.header.headings[position]!;
    if (notes.includes('%') || cell.text.endsWith('率') || values.includes(undefined) || new Set(values).size === 1)
      continue;
    inputs.warnings.add(
      cell.place,
      t`The column "${cell.written}" is not counted.`,
      t`If it holds vehicles, add them to the small or the large class.`,
    );
  }
}

type Counts = Record<'small' | 'large' | 'motorcycle', Cell[]>;
const PARTS: Record<keyof Counts, VehicleClass[]> = { small: ['car', 'van'], large: ['bus', 'lorry'], motorcycle: [] };

const readCount = (cell: Cell): number =>
  cell.number(later('vehicle count'), { min: 0, max: MOST_VEHICLES_AN_HOUR }, '台');

/** The cells of one direction in one row, with its subtotals and its total verified. */
function countsIn(table: Table<string>, row: SheetRow, columns: CountColumn[], inputs: Inputs): Counts {
  const cells = (classes: VehicleClass[]): Cell[] =>
    columns.filter((each) => classes.includes(each.vehicleClass)).map(({ key }) => table.cell(row, key));
  const [small, large, motorcycle] = (['small', 'large', 'motorcycle'] as const).map((name) => {
    const [own, parts] = [cells([name]), cells(PARTS[name])];
    mapAll([...own, ...parts], readCount);
    if (own[0] && parts.length === 2) verifyTotal(own[0], [parts], inputs.warnings);
    if (own[0] && parts.length === 1) {
      refuse(
        table.place,
        t`It is not clear whether the ${vehiclesText(name)} include the column beside them for buses, cars or goods vehicles.`,
        t`Keep only the columns "small" and "large", with every vehicle in one of them.`,
      );
    }
    if (own.length === 0 && parts.length < PARTS[name].length) {
      refuse(
        table.place,
        columns[0]!.direction
          ? t`There is no column of ${vehiclesText(name)} for "${columns[0]!.direction}".`
          : t`There is no column of ${vehiclesText(name)}.`,
        t`Head one "${name}".`,
      );
    }
    return own.length > 0 ? own : parts;
  }) as [Cell[], Cell[], Cell[]];
  for (const total of cells(['total']))
    verifyTotal(
      total,
      [
        [...small, ...large],
        [...small, ...large, ...motorcycle],
      ],
      inputs.warnings,
    );
  return { small, large, motorcycle };
}

/** Adds up directions. Where their sum is given too, it is verified and left out. */
function addDirections(directions: Counts[], sums: Counts[], inputs: Inputs): Counts {
  if (directions.length === 0) return sums[0]!;
  const of = (name: keyof Counts): Cell[] => {
    const parts = directions.flatMap((each) => each[name]);
    for (const each of sums) if (each[name].length === 1) verifyTotal(each[name][0]!, [parts], inputs.warnings);
    return parts;
  };
  return { small: of('small'), large: of('large'), motorcycle: of('motorcycle') };
}

function countsOfRow({ table, counts }: TrafficTable, row: SheetRow, inputs: Inputs): Counts {
  const ways = groups(counts, ({ direction }) => direction);
  const isOnlyTotal = (columns: CountColumn[]): boolean =>
    columns.every(({ vehicleClass }) => vehicleClass === 'total');
  const read = (isBoth: boolean): Counts[] =>
    ways
      .filter(([way, columns]) => (way === '') === isBoth && !isOnlyTotal(columns))
      .map(([, columns]) => countsIn(table, row, columns, inputs));
  const all = addDirections(read(false), read(true), inputs);
  for (const { key } of ways.flatMap(([way, columns]) => (way === '' && isOnlyTotal(columns) ? columns : []))) {
    verifyTotal(table.cell(row, key), [[...all.small, ...all.large], Object.values(all).flat()], inputs.warnings);
  }
  return all;
}

/** Directions are added up, so what is not one must not pass for one. `totals` are each one's small vehicles a day. */
function checkDirections(totals: [way: string, total: number][], { place }: Table<string>, inputs: Inputs): void {
  const ways = totals.filter(([way]) => way !== '' && !isBothWays(way));
  const all = sum(ways, ([, total]) => total);
  const hidden = ways.length > 2 && ways.find(([, total]) => total > 0 && 2 * total === all);
  if (hidden)
    refuse(
      place,
      t`"${hidden[0]}" equals the other directions together, so adding it would double the traffic.`,
      t`Head it 断面 or "total".`,
    );
  const other =
    ways.length > 1 && ways.find(([way]) => /平日|休日|[土日]曜|現況|将来|weekday|weekend|holiday/.test(way));
  if (other)
    refuse(place, t`"${other[0]}" is not a direction, so it cannot be added up.`, t`Choose one with \`where\`.`);
  if (ways.length === 1 && ways[0]![0] !== '') {
    inputs.warnings.add(
      place,
      t`Only the direction "${ways[0]![0]}" is counted.`,
      t`Check that the road is one-way, or that the other direction is a source of its own.`,
    );
  }
}

/** The traffic in a table of one road's 24 hours, with its directions added up. */
export function trafficOf(traffic: TrafficTable, inputs: Inputs, motorcycles?: Motorcycles): Traffic {
  const { table, counts } = traffic;
  // A city's table is thousands of these, with nothing to add up or verify.
  if (counts.length === 2 && table.has('small') && table.has('large') && !table.has('direction')) {
    const read = new Map(
      mapAll(
        table.rows,
        (row) => [row, mapAll([table.cell(row, 'small'), table.cell(row, 'large')], readCount)] as const,
      ),
    );
    const hours = rowsByHour(table).map((row) => read.get(row)!);
    warnOfUncountedColumns(table, inputs);
    return { small: hours.map(([small]) => small!), large: hours.map(([, large]) => large!) };
  }
  const byRow = new Map(mapAll(table.rows, (row) => [row, countsOfRow(traffic, row, inputs)] as const));
  const ways = mapAll(
    groups(table.rows, (row) => codeKey(table.cell(row, 'direction').text)),
    ([way, rows]) => {
      if (way === '' && table.has('direction') && rows.length < table.rows.length) {
        table.cell(rows[0]!, 'direction').refuse(t`This row has no direction.`, t`Fill it in on every row.`);
      }
      return { way, isBoth: isBothWays(way), hours: rowsByHour(table.subset(rows, -1)).map((row) => byRow.get(row)!) };
    },
  );
  const smallColumns = traffic.counts.filter(({ vehicleClass }) => vehicleClass === 'small' || vehicleClass === 'car');
  checkDirections(
    ways.map(({ way, hours }) => [
      way,
      sum(
        hours.flatMap((each) => each.small),
        readCount,
      ),
    ]),
    table,
    inputs,
  );
  checkDirections(
    rollups(
      smallColumns,
      ([column]) => sum(table.column(column!.key), readCount),
      ({ direction }) => direction,
    ),
    table,
    inputs,
  );
  const hourly = mapAll(HOURS, (_, i) => {
    const chosen = (isBoth: boolean): Counts[] =>
      ways.filter((way) => way.isBoth === isBoth).map(({ hours }) => hours[i]!);
    return addDirections(chosen(false), chosen(true), inputs);
  });
  warnOfUncountedColumns(table, inputs);
  if (motorcycles === undefined && hourly[0]!.motorcycle.length > 0) {
    inputs.warnings.add(
      table.place,
      t`Motorcycles are counted as small vehicles.`,
      t`State \`motorcycles: small\` or \`motorcycles: exclude\` beside the file.`,
    );
  }
  return {
    small: hourly.map((each) => sum([...each.small, ...(motorcycles === 'exclude' ? [] : each.motorcycle)], readCount)),
    large: hourly.map((each) => sum(each.large, readCount)),
  };
}
