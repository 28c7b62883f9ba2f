import { group } from 'd3-array';
import { listSome, type Place, type Warnings } from '../faults.js';
import { t } from '../language.js';
import { codeKey, labelKey } from './text.js';

/** Rows, features or sheets, indexed once so that many sources can each choose theirs by a label. */
export class Labelled<T> {
  private readonly byLabel: Map<string, T[]>;
  private readonly byValue: Map<string, T[][]>;

  /** `storedOf` gives the number behind a label that a cell's format has added words to. */
  constructor(
    items: readonly T[],
    private readonly labelOf: (item: T) => string,
    storedOf = labelOf,
  ) {
    this.byLabel = group(items, (item) => labelKey(labelOf(item)));
    this.byValue = group(this.byLabel.values(), ([first]) => codeKey(storedOf(first!)));
  }

  /** Each label as it was first written. */
  get labels(): string[] {
    return [...this.byLabel.values()].map(([first]) => this.labelOf(first!));
  }

  /** The items with no label. */
  get unlabelled(): readonly T[] {
    return this.byLabel.get('') ?? [];
  }

  /**
   * The items with a label. Failing that, those with the only label of the same value, since programs add and drop
   * zeros: `007` finds `7`. But `1.10` never finds `1.1`, and the reverse gets a warning.
   */
  find(wanted: string, place: Place, warnings: Warnings): T[] {
    const [key, value] = [labelKey(wanted), codeKey(wanted)];
    const alike = this.byValue.get(value) ?? [];
    const isWhole = Number.isInteger(Number(value));
    const exact = this.byLabel.get(key);
    const names = (): string => listSome(alike.map(([first]) => this.labelOf(first!)));
    if (exact) {
      if (isWhole && alike.length > 1)
        warnings.add(
          place,
          t`The labels ${names()} are taken to differ, and only ${wanted} is chosen.`,
          t`If they are one, write them alike.`,
        );
      return exact;
    }
    if (alike.length !== 1 || (!isWhole && key !== value)) return [];
    if (!isWhole) warnings.add(place, t`${wanted} is taken to mean ${names()}.`, t`If it does, write it so.`);
    return alike[0]!;
  }
}
