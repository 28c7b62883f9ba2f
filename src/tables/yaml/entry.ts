import { dirname, isAbsolute, join } from 'node:path';
import { InputError, type Place, refuse } from '../../faults.js';
import type { TableRef } from '../sheet.js';
import { expandWildcards } from '../wildcards.js';
import { childOf, entriesOf, toPlain, type Tree } from './tree.js';

export type KeyPath = readonly PropertyKey[];

type Child<T, K extends keyof NonNullable<T>> = NonNullable<T>[K] | (undefined extends T ? undefined : never);

export type TableSpec = string | { file: string; sheet?: string | number; where?: Record<string, string | number> };

/** Where values failed the schema, as a tree of keys. */
export class Flaws {
  private static readonly NONE = new Flaws();
  private readonly below = new Map<string, Flaws>();
  /** A flaw lies here or above. */
  isFlawed = false;

  /** A flaw lies here, above or below. */
  get isTouched(): boolean {
    return this.isFlawed || this.below.size > 0;
  }

  at(key: PropertyKey): Flaws {
    return this.isFlawed ? this : (this.below.get(String(key)) ?? Flaws.NONE);
  }

  add([key, ...rest]: KeyPath): void {
    if (key === undefined) return void (this.isFlawed = true);
    if (!this.below.has(String(key))) this.below.set(String(key), new Flaws());
    this.below.get(String(key))!.add(rest);
  }
}

/**
 * A place in a scenario, typed by its schema. Reading a value that failed the schema stops that piece of loading with
 * no second message, so the sound parts of a faulty scenario are still loaded and their faults found.
 */
export class Entry<T> {
  constructor(
    private readonly file: string,
    private readonly tree: Tree | undefined,
    private readonly flaws: Flaws,
    private readonly path: KeyPath = [],
    private readonly line: number = tree?.line ?? 1,
  ) {}

  get place(): Place {
    const key = this.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
    return { file: this.file, line: this.line, ...(key && { key: key.slice(1) }) };
  }

  /** Whether the scenario has this key, or a misspelling of it. */
  get given(): boolean {
    return this.tree !== undefined || this.flaws.isTouched;
  }

  get value(): T {
    if (this.flaws.isTouched) throw new InputError([]);
    return (this.tree && toPlain(this.tree)) as T;
  }

  at<K extends keyof NonNullable<T>>(key: K): Entry<Child<T, K>> {
    const child = childOf(this.tree, key);
    return new Entry(this.file, child, this.flaws.at(key), [...this.path, key], child?.line ?? this.line);
  }

  /** A map's entries in the file's order. */
  entries(): [name: string, entry: Entry<NonNullable<T>[keyof NonNullable<T>]>][] {
    if (this.flaws.isFlawed) throw new InputError([]);
    return entriesOf(this.tree).map(([name]) => [name, this.at(name as keyof NonNullable<T>).as()]);
  }

  /** Narrows the type, once the caller has seen which form the value takes. */
  as<U>(): Entry<U> {
    return this as unknown as Entry<U>;
  }

  /** Whether this is a file's name, or a map that names a file. */
  get namesFile(): boolean {
    return [this.tree, childOf(this.tree, 'file')].some((tree) => typeof tree?.value === 'string');
  }

  /** The file that this entry names, with its path taken from the scenario's folder. */
  tableRef(): TableRef {
    const spec = this.as<TableSpec>().value;
    const { file, sheet, where } = typeof spec === 'string' ? { file: spec } : spec;
    const path = file.replaceAll('\\', '/');
    return {
      file: isAbsolute(path) ? path : join(dirname(this.file), path),
      sheet: sheet?.toString(),
      where,
      namedAt: this.place,
    };
  }

  /** A list's items, or else this entry alone. */
  items(): Entry<T extends readonly (infer U)[] ? U : T>[] {
    const list = this.as<unknown[]>();
    return Array.isArray(this.tree?.value) ? this.tree.value.map((_, i) => list.at(i).as()) : [this.as()];
  }

  /** The file or list of files that this entry names. */
  tableRefs(): TableRef[] {
    const items = this.items();
    if (items.length === 0) throw new InputError([]);
    return expandWildcards(items.map((item) => item.tableRef()));
  }

  /** Under a value that failed the schema every key seems given, so nothing more is said of it. */
  refuse(cause: string, remedy: string): never {
    if (this.flaws.isFlawed) throw new InputError([]);
    return refuse(this.place, cause, remedy);
  }
}
