import { mapAll, type Place, refuse, type Warnings } from '../faults.js';
import { t, translate } from '../language.js';
import { findUnit, NO_NOTES, type Reading, strangeNote, type Vocabulary } from './notes.js';
import { type CellMark, columnLetters, type Sheet, type SheetRow } from './rows.js';
import { keyOf, parseNumber, plain } from './text.js';

interface Bounds {
  min?: number;
  max?: number;
  /** What to do about a value outside them. */
  remedy?: string;
}

/** What a cell's heading says of it. */
export type CellHeading = Reading & { vocabulary?: Vocabulary };

const ERROR = /^#(N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|GETTING_DATA|#{3,})$|^Err:\d+$/;

/** One cell of a sheet, which knows where it stands. */
export class Cell {
  /** The cell's text with full-width forms made plain. */
  readonly text: string;

  constructor(
    private readonly sheet: Sheet,
    private readonly row: SheetRow,
    private readonly column: number,
    readonly heading: CellHeading = NO_NOTES,
  ) {
    this.text = plain(row.cells[column] ?? '');
  }

  /** The text as the user wrote it, for names. */
  get written(): string {
    return (this.row.cells[this.column] ?? '').trim();
  }

  get mark(): CellMark {
    return this.row.marks?.get(this.column) ?? {};
  }

  get place(): Place {
    const turned = this.sheet.turnedFrom?.[this.column];
    const [{ line, number }, column] = turned ? [turned, this.row.number - 1] : [this.row, this.column];
    return { ...this.sheet.place, line, cell: `${columnLetters(column)}${number}` };
  }

  /** Empty, or a dash that stands for nothing. */
  get blank(): boolean {
    return /^[-ー]*$/.test(this.text);
  }

  /** A spreadsheet's error, or a formula with no value: neither a blank nor a name. */
  get isBroken(): boolean {
    return ERROR.test(this.text) || this.row.marks?.get(this.column)?.isUncomputed === true;
  }

  refuse(cause: string, remedy: string): never {
    return refuse(this.place, cause, remedy);
  }

  refuseIfBroken(): void {
    if (!this.isBroken) return;
    if (this.mark.isUncomputed)
      this.refuse(
        t`The formula ${this.text.slice(0, 40)} was saved with no value.`,
        t`Open the workbook in Excel, enable editing, and save it.`,
      );
    this.refuse(t`The cell shows the error ${this.text}.`, t`Mend its formula, or type the value.`);
  }

  /** The cell's number, in the unit in use. `what` names it in messages, which translate it, and `unit` may follow the digits. */
  number(what: string, bounds: Bounds = {}, unit = ''): number {
    if (this.blank)
      this.refuse(
        t`The ${translate(what)} is missing.`,
        bounds.min === 0 ? t`Write a number: 0 if there is none.` : t`Write a number.`,
      );
    return unit && this.text.endsWith(unit) && parseNumber(this.text.slice(0, -unit.length)) !== undefined
      ? this.numberIn(this.text.slice(0, -unit.length), what, bounds, 1)
      : this.numberIn(this.text, what, bounds);
  }

  /** The number in a part of the cell's text, times its unit's factor. */
  numberIn(text: string, what: string, bounds: Bounds, headingFactor = this.heading.factor): number {
    const { min = -Infinity, max = Infinity } = bounds;
    const [digits, factor = headingFactor] = this.withoutUnit(text);
    if (this.sheet.commaMayBeDecimal && /,|^-?[1-9]\d{0,2}\.\d{3}$/.test(digits)) {
      this.refuse(
        t`Between semicolons, the sign in "${this.text}" may mark decimals or thousands.`,
        t`Save the table as .xlsx, or with commas between cells and decimal points.`,
      );
    }
    const value = parseNumber(digits) ?? this.refuseAsText(what);
    if (value * factor >= min && value * factor <= max) return value * factor;
    const inOwnUnit = (bound: number): number => Number((bound / factor).toPrecision(6));
    return this.refuse(
      value * factor < min
        ? t`The ${translate(what)} ${value} is below ${inOwnUnit(min)}.`
        : t`The ${translate(what)} ${value} is above ${inOwnUnit(max)}.`,
      bounds.remedy ?? t`Check the value and its unit.`,
    );
  }

  /** The digits, and the factor of a unit that follows them if it is not the heading's. */
  private withoutUnit(text: string): [digits: string, factor?: number] {
    const { vocabulary, unit: stated } = this.heading;
    if (!vocabulary || parseNumber(text) !== undefined) return [text];
    const [, lead, digits, written] = /^(\p{L}*)\s*([-+]?[\d.,]+)\s*([^\d.,].*)$/u.exec(text) ?? [];
    if (lead && strangeNote([keyOf(lead)], vocabulary)) return [text];
    const [unit, factor] = (written && findUnit(written, vocabulary)) || [];
    if (unit === stated) return [digits!];
    // A list of units says nothing of how they convert, unless the heading leaves the choice to the cell.
    return unit !== undefined && (stated === '' || !Array.isArray(vocabulary.units)) ? [digits!, factor] : [text];
  }

  private refuseAsText(what: string): never {
    this.refuseIfBroken();
    return this.refuse(
      t`The ${translate(what)} "${this.written}" is not a number.`,
      this.mark.stored === undefined && !this.text.endsWith('%')
        ? t`Write digits alone, in the column's unit.`
        : t`Set the cell's format to General (標準), and write digits alone, in the column's unit.`,
    );
  }
}

/** Refuses every broken cell by name. */
export function refuseBroken(cells: readonly Cell[]): void {
  mapAll(cells, (cell) => cell.refuseIfBroken());
}

/** A merged amount may be each cell's, as it is taken, or the total of them all. */
export function warnIfMerged(cell: Cell, warnings: Warnings): void {
  if (cell.mark.isMerged && !cell.blank && parseFloat(cell.text) !== 0)
    warnings.add(
      cell.place,
      t`This cell is merged with others, and ${cell.written} is taken for each of them.`,
      t`If it is their total, unmerge them and give each its share.`,
    );
}
