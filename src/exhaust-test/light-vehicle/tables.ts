// The columns of a light vehicle's tables.
import { mapAll } from '../../faults.js';
import { later, t } from '../../language.js';
import type { Cell } from '../../tables/cell.js';
import type { Inputs } from '../../tables/files.js';
import type { Column } from '../../tables/headings.js';
import type { TableRef } from '../../tables/sheet.js';
import { readTable, type Table } from '../../tables/table.js';
import { ZERO_K } from './formulas.js';

export const TIME: Column = { names: ['time', '時間', '経過時間', '時刻', 't'], units: ['s', '秒'] };
export const SPEED: Column = { names: ['speed', '速度', '車速'], units: ['km/h'] };

export function numbersIn<K extends string>(table: Table<K>, key: K, what: string, min: number, max: number): number[] {
  return mapAll(table.column(key), (cell) => cell.number(what, { min, max }));
}

/** A column of seconds, each after the last by a second at most. */
export function secondsIn(cells: readonly Cell[]): number[] {
  const seconds = mapAll(cells, (cell) => cell.number(later('time in seconds'), { min: 0, max: 1e6 }));
  const broken = seconds.findIndex(
    (each, i) => i > 0 && !(each > seconds[i - 1]! && each - seconds[i - 1]! <= 1 + 1e-9),
  );
  if (broken > 0)
    cells[broken]!.refuse(
      t`The time goes from ${seconds[broken - 1]!} to ${seconds[broken]!} s.`,
      t`Give the rows in order, a second apart at most, with none missing.`,
    );
  if (seconds.length < 2) cells[0]!.refuse(t`One row is not a series.`, t`Add its rows.`);
  return seconds;
}

/** A column of temperatures in kelvin. Its heading may say °C. */
export function kelvinsIn(table: Table<'temperature'>): number[] {
  const isCelsius = table.header.headings[table.header.index.temperature!]!.unit === '°C';
  const shift = isCelsius ? ZERO_K : 0;
  return numbersIn(table, 'temperature', later('temperature'), 230 - shift, 600 - shift).map((value) => value + shift);
}

export type Gas = 'CO' | 'THC' | 'NMHC' | 'NOx' | 'CO2' | 'PM';
export type Emissions = Partial<Record<Gas, number>>;

/** A table of other tests' g/km, a test to a row. It must have every one of `gases`. */
export async function readResults<K extends string>(
  ref: TableRef,
  gases: readonly Gas[],
  others: Record<K, Column>,
  inputs: Inputs,
): Promise<{ table: Table<K | Gas>; of: (gas: Gas) => number[] }> {
  const columns = Object.fromEntries(gases.map((gas) => [gas, { names: [gas], units: ['g/km'] }])) as unknown as Record<
    Gas,
    Column
  >;
  const table = await readTable<K | Gas>(ref, { ...columns, ...others }, inputs);
  return { table, of: (gas) => numbersIn(table, gas, later('emission'), 0, 5000) };
}
