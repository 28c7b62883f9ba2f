import { type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import type { Sheet, SheetRow } from './sheet.js';
import { parseNumber, plain } from './text.js';

interface Bounds {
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

  /** The cell's number. `what` names it in messages, which translate it, and `unit` may follow the digits. */
  number(what: string, bounds: Bounds = {}, unit = ''): number {
    if (this.blank)
      this.refuse(
        t`The ${translate(what)} is missing.`,
        bounds.min === 0 ? t`Write a number: 0 if there is none.` : t`Write a number.`,
      );
    return this.numberIn(unit && this.text.endsWith(unit) ? this.text.slice(0, -unit.length) : this.text, what, bounds);
  }

  /** The number in a part of the cell's text, times a unit's factor. */
  numberIn(digits: string, what: string, { min = -Infinity, max = Infinity }: Bounds, factor = 1): number {
    if (this.sheet.commaMayBeDecimal && /,|^-?[1-9]\d{0,2}\.\d{3}$/.test(digits)) {
      this.refuse(
        t`Between semicolons, the sign in "${this.text}" may mark decimals or thousands.`,
        t`Save the table as .xlsx, or with commas between cells and decimal points.`,
      );
    }
    const value = parseNumber(digits);
    if (value === undefined)
      this.refuse(t`The ${translate(what)} "${this.written}" is not a number.`, t`Write digits alone.`);
    const inOwnUnit = (bound: number): number => Number((bound / factor).toPrecision(6));
    if (value * factor < min)
      this.refuse(t`The ${translate(what)} ${value} is below ${inOwnUnit(min)}.`, t`Check the value and its unit.`);
    if (value * factor > max)
      this.refuse(t`The ${translate(what)} ${value} is above ${inOwnUnit(max)}.`, t`Check the value and its unit.`);
    return value * factor;
  }
}
