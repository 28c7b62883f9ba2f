import { type Place, refuse } from '../faults.js';
import type { Sheet, SheetRow } from './sheet.js';
import { parseNumber, plain } from './text.js';

export interface Bounds {
  min?: number;
  max?: number;
}

function columnLetters(index: number): string {
  return (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** One cell of a sheet, which knows where it stands. */
export class Cell {
  /** The cell's text with full-width forms made plain. */
  readonly text: string;

  constructor(
    private readonly sheet: Sheet,
    private readonly row: SheetRow,
    private readonly column: number,
  ) {
    this.text = plain(row.cells[column] ?? '');
  }

  /** The text as the user wrote it, for names. */
  get written(): string {
    return (this.row.cells[this.column] ?? '').trim();
  }

  get place(): Place {
    return { ...this.sheet.place, line: this.row.line, cell: `${columnLetters(this.column)}${this.row.number}` };
  }

  /** Empty, or a dash that stands for nothing. */
  get blank(): boolean {
    return /^[-ー]*$/.test(this.text);
  }

  refuse(cause: string, remedy: string): never {
    return refuse(this.place, cause, remedy);
  }

  /** The cell's number. `what` names it in messages, and `unit` may follow the digits. */
  number(what: string, { min = -Infinity, max = Infinity }: Bounds = {}, unit = ''): number {
    if (this.blank) this.refuse(`The ${what} is missing.`, `Write a number${min === 0 ? ': 0 if there is none' : ''}.`);
    const digits = unit && this.text.endsWith(unit) ? this.text.slice(0, -unit.length) : this.text;
    if (this.sheet.commaMayBeDecimal && digits.includes(',')) {
      this.refuse(`The comma in "${this.text}" may mark decimals or thousands.`, 'Use a decimal point and no comma.');
    }
    const value = parseNumber(digits);
    if (value === undefined) this.refuse(`The ${what} "${this.written}" is not a number.`, 'Write digits alone.');
    if (value < min) this.refuse(`The ${what} ${value} is below ${min}.`, 'Check the value and its unit.');
    if (value > max) this.refuse(`The ${what} ${value} is above ${max}.`, 'Check the value and its unit.');
    return value;
  }
}
