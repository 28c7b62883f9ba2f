// A scenario's text, with the value and the place of each of its parts.
import {
  type Alias,
  isAlias,
  isMap,
  isPair,
  isScalar,
  isSeq,
  type Pair,
  type ParsedNode,
  parseDocument,
  visit,
} from 'yaml';
import { LIMITS } from '../../../data/limits.js';
import { entriesIn, type KeyPath, type Value, type Values, Written } from './values.js';

export type Entry = Pair<ParsedNode, ParsedNode | null>;
export type Item = Entry | ParsedNode;

export const MERGE = '<<';

export const nameOf = ({ key }: Entry): string => (isScalar(key) ? key.source : '');

export const itemsOf = (node: ParsedNode | null | undefined): Item[] => (isMap(node) || isSeq(node) ? node.items : []);

const entryOf = (node: ParsedNode | null | undefined, name: string): Entry | undefined =>
  isMap(node) ? (node.items as Entry[]).find((each) => nameOf(each) === name) : undefined;

export class Parsed {
  readonly root: ParsedNode | null;
  /** With aliases and merges expanded. */
  readonly value: Value;
  /** Whether the text is valid YAML, so that it can be rewritten. */
  isSound: boolean;
  /** What each alias stands for, in the text's order. */
  readonly targets = new Map<Alias, ParsedNode | undefined>();
  private readonly known = new Map<ParsedNode, { value: Value; size: number }>();
  private size = 0;

  constructor(readonly text: string) {
    const document = parseDocument(text, { keepSourceTokens: true, prettyErrors: false, uniqueKeys: false });
    const anchors = new Map<string, ParsedNode>();
    visit(document, {
      Node: (_, node) => {
        if (isAlias(node)) this.targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node as ParsedNode);
      },
    });
    this.root = document.contents;
    this.isSound = document.errors.length === 0;
    const value = this.valueOf(this.root);
    this.value = this.size > LIMITS.yamlValues ? null : value;
    this.isSound &&= this.value === value;
  }

  /** An alias shares its target's value, so only the count grows with aliases that repeat. */
  valueOf(node: ParsedNode | null): Value {
    if (!node) return null;
    const known = this.known.get(node);
    if (known) return ((this.size += known.size), known.value);
    // An alias inside its own anchor would never end.
    this.known.set(node, { value: null, size: Infinity });
    const before = this.size++;
    const value = this.convert(node);
    this.known.set(node, { value, size: this.size - before });
    return value;
  }

  private convert(node: ParsedNode): Value {
    if (isAlias(node)) {
      this.isSound &&= this.targets.get(node) !== undefined;
      return this.valueOf(this.targets.get(node) ?? null);
    }
    if (isScalar(node)) {
      const isOdd = typeof node.value === 'number' && node.source !== String(node.value);
      return isOdd ? new Written(node.source) : (node.value as Value);
    }
    if (isSeq(node)) return node.items.map((item) => this.valueOf(item));
    const entries = node.items as Entry[];
    const own = entries.filter((each) => nameOf(each) !== MERGE);
    this.isSound &&= new Set(entries.map(nameOf)).size === entries.length;
    return new Map([
      ...this.inheritedBy(node),
      ...own.map((each) => [nameOf(each), this.valueOf(each.value)] as const),
    ]);
  }

  /** What a map has through `<<`. Of several, the first wins. */
  inheritedBy(node: ParsedNode): Values {
    const entries = [this.valueOf(entryOf(node, MERGE)?.value ?? null)].flat().flatMap(entriesIn);
    return new Map([...entries, ...entries.toReversed()]);
  }

  /** Where an item starts, with its anchor. */
  startOf(item: Item): number {
    const node = isPair(item) ? item.key : item;
    return node.anchor ? this.text.lastIndexOf(`&${node.anchor}`, node.range[0]) : node.range[0];
  }

  /** Where an item ends, before any comment or line break. */
  endOf(item: Item): number {
    if (isPair(item)) return this.endOf(item.value ?? item.key);
    if ((isMap(item) || isSeq(item)) && !item.flow) return this.endOf(itemsOf(item).at(-1)!);
    return this.text.slice(0, item.range[1]).trimEnd().length;
  }

  /** The entries written along a path of keys, as far as they go. */
  entriesAlong(path: KeyPath): Entry[] {
    const found: Entry[] = [];
    for (const key of path) {
      const entry = entryOf(found.length > 0 ? found.at(-1)!.value : this.root, String(key));
      if (!entry) break;
      found.push(entry);
    }
    return found;
  }

  /** The keys that lead to a place in the text, and whether it is in the last of them. */
  pathTo(offset: number): { path: KeyPath; isKey: boolean } {
    const path: (string | number)[] = [];
    for (let node = this.root; ;) {
      const items = itemsOf(node);
      const index = items.findLastIndex((item) => this.startOf(item) <= offset);
      const item = items[index];
      if (!item) return { path, isKey: false };
      path.push(isPair(item) ? nameOf(item) : index);
      if (isPair(item) && offset <= item.key.range[1]) return { path, isKey: true };
      node = isPair(item) ? item.value : item;
    }
  }
}
