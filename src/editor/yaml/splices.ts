// The smallest changes of text that add, remove or replace one part of a YAML file.
import { isPair, isSeq, type ParsedNode, type YAMLMap, type YAMLSeq } from 'yaml';
import { itemsOf, type Parsed } from './parsed.js';

export interface Splice {
  from: number;
  to: number;
  insert: string;
}

export type Collection = ParsedNode & (YAMLMap | YAMLSeq);

export const spliced = (text: string, splices: readonly Splice[]): string =>
  splices
    .toSorted((a, b) => b.from - a.from)
    .reduce((all, { from, to, insert }) => all.slice(0, from) + insert + all.slice(to), text);

const lineStart = (text: string, at: number): number => (at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1);
const lineEnd = (text: string, at: number): number => (text.includes('\n', at) ? text.indexOf('\n', at) : text.length);
const beginsLine = (text: string, at: number): boolean => text.slice(lineStart(text, at), at).trim() === '';
const at = (offset: number, insert: string): Splice => ({ from: offset, to: offset, insert });

export const columnOf = (text: string, offset: number): number => offset - lineStart(text, offset);

/** Where each item starts. In a list of lines, that is its dash. */
function startsOf(parsed: Parsed, node: Collection): number[] {
  const token = node.srcToken;
  if (token?.type !== 'block-seq') return itemsOf(node).map((item) => parsed.startOf(item));
  return token.items.flatMap(({ start }) => start.find(({ type }) => type === 'seq-item-ind')?.offset ?? []);
}

/** Puts items in before the one at `index`, or at the end, laid out as their neighbours are. */
export function insertion(parsed: Parsed, node: Collection, index: number, texts: readonly string[]): Splice {
  const [{ text }, starts, items] = [parsed, startsOf(parsed, node), itemsOf(node)];
  const neighbour = starts[index] ?? starts.at(-1)!;
  const newLine = `\n${' '.repeat(columnOf(text, neighbour))}`;
  const isBefore = index < items.length;
  const between = node.flow ? (isBefore && beginsLine(text, neighbour) ? `,${newLine}` : ', ') : newLine;
  const added = texts.map((each) => (isSeq(node) && !node.flow ? `- ${each}` : each)).join(between);
  if (isBefore) return at(neighbour, added + between);
  const end = parsed.endOf(items.at(-1)!);
  return at(node.flow ? end : lineEnd(text, end), between + added);
}

/** Takes out one item of several. One that has lines to itself takes them along, with their comments. */
export function removal(parsed: Parsed, node: Collection, index: number): Splice[] {
  const [{ text }, starts, items] = [parsed, startsOf(parsed, node), itemsOf(node)];
  const [start, end] = [starts[index]!, parsed.endOf(items[index]!)];
  const cut = (from: number, to: number): Splice => ({ from, to, insert: '' });
  const lines = (to: number): Splice =>
    start === 0 ? cut(0, lineEnd(text, to) + 1) : cut(Math.max(lineStart(text, start) - 1, 0), lineEnd(text, to));
  if (!node.flow) return [beginsLine(text, start) ? lines(end) : cut(start, starts[index + 1]!)];
  const comma = /^\s*,[ \t]*/.exec(text.slice(end))?.[0];
  if (comma !== undefined) {
    const to = end + comma.length;
    return [beginsLine(text, start) && /^[#\n]/.test(text.slice(to)) ? lines(to) : cut(start, to)];
  }
  const before = parsed.endOf(items[Math.max(index - 1, 0)]!);
  const gap = text.slice(before, start);
  return gap.includes('#') ? [cut(before, before + gap.indexOf(',') + 1), cut(start, end)] : [cut(before, end)];
}

/** Puts new text, which begins with a space or a line break, in a node's place. Its anchor and its comment stay. */
export function replacement(parsed: Parsed, node: ParsedNode, insert: string): Splice {
  const { text } = parsed;
  const [start, end] = [node.range[0], parsed.endOf(node)];
  const before = text.slice(0, start).trimEnd().length;
  // A value that is left out has no text.
  if (end <= start) return at(before, insert);
  const isLines = itemsOf(node).length > 0 && !(node as Collection).flow;
  if (!isLines && insert.startsWith(' ')) return { from: start, to: end, insert: insert.slice(1) };
  const isAfterComment = /(^|\s)#/.test(text.slice(lineStart(text, before), before));
  if (!isAfterComment || insert.startsWith('\n')) return { from: before, to: end, insert };
  // A list of lines may stand as far left as its key, which nothing else may.
  return { from: start, to: end, insert: (isPair(itemsOf(node)[0]) ? '' : '  ') + insert.slice(1) };
}
