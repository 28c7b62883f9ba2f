// A scenario's values as the editor holds them, and their text in YAML.
import { isMap, isScalar, parseDocument } from 'yaml';

/** A number that must stay as it was written, such as the chapter 6.10. */
export class Written {
  constructor(readonly text: string) {}
}

/** Maps keep the file's order, also where the keys are numbers. */
export type Value = string | number | boolean | null | Written | Value[] | Values;
export type Values = Map<string, Value>;
export type KeyPath = readonly (string | number)[];

export const mapOf = (keys: Record<string, Value>): Values => new Map(Object.entries(keys));

export const entriesIn = (value: Value | undefined): [string, Value][] => (value instanceof Map ? [...value] : []);

export function valueAt(value: Value | undefined, path: KeyPath): Value | undefined {
  for (const key of path)
    value = value instanceof Map ? value.get(String(key)) : Array.isArray(value) ? value[Number(key)] : undefined;
  return value;
}

/** A copy with one value set, or if that is undefined, removed. What is missing on the way is added. */
export function withValue(whole: Value | undefined, [key, ...rest]: KeyPath, value?: Value): Value | undefined {
  if (key === undefined) return value;
  const before = valueAt(whole, [key]);
  const child = withValue(before, rest, value);
  if (child === before) return whole;
  if (typeof key === 'number')
    return (Array.isArray(whole) ? whole : []).toSpliced(key, 1, ...(child === undefined ? [] : [child]));
  const copy = new Map(entriesIn(whole));
  if (child === undefined) copy.delete(key);
  else copy.set(key, child);
  return copy;
}

/** The innermost places at which two values differ. */
export function differences(a: Value | undefined, b: Value | undefined, path: KeyPath = []): KeyPath[] {
  if (a === b) return [];
  if (a instanceof Map && b instanceof Map)
    return [...new Set([...a.keys(), ...b.keys()])].flatMap((key) =>
      differences(a.get(key), b.get(key), [...path, key]),
    );
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((each, i) => isSame(each, b[i])) ? [] : [path];
  return a instanceof Written && b instanceof Written && a.text === b.text ? [] : [path];
}

export const isSame = (a: Value | undefined, b: Value | undefined): boolean => differences(a, b).length === 0;

export const startsWith = (path: KeyPath, start: KeyPath): boolean => start.every((key, i) => key === path[i]);

/** A path as faults name it: `sources.main.path[2]`. */
export const keyText = (path: KeyPath): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i > 0 ? `.${key}` : key)).join('');

/** Text stays bare where YAML reads it back as it is. A key may look like a number. */
export function scalarText(text: string, isKey = false): string {
  const { contents, errors } = parseDocument(`{ ${text}: ${text} }`);
  const node = isMap(contents) && contents.items.length === 1 ? contents.items[0]!.value : undefined;
  const isBare = isScalar(node) && node.type === 'PLAIN' && (isKey ? node.source : node.value) === text;
  return isBare && errors.length === 0 && text !== '' && !text.startsWith('%') ? text : JSON.stringify(text);
}

/** A value on one line. */
export function flowText(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(flowText).join(', ')}]`;
  if (value instanceof Map)
    return value.size === 0 ? '{}' : `{ ${[...value].map(([key, each]) => pairText(key, each)).join(', ')} }`;
  return value instanceof Written ? value.text : typeof value === 'string' ? scalarText(value) : String(value);
}

function depthOf(value: Value): number {
  const isNested = value instanceof Map || Array.isArray(value);
  return isNested ? [...value.values()].reduce((most: number, each) => Math.max(most, 1 + depthOf(each)), 1) : 0;
}

/** What follows a key's colon. Under a key at `indent`, a source or a deep map has a line for each of its own keys. */
export function afterColon(value: Value, indent?: number): string {
  const isLong = (each: Value): boolean =>
    each instanceof Map && (each.has('type') || depthOf(each) > 2 || [...each.values()].some(isLong));
  if (indent === undefined || !isLong(value)) return ` ${flowText(value)}`;
  const start = `\n${' '.repeat(indent + 2)}`;
  return entriesIn(value)
    .map(([key, each]) => start + pairText(key, each, indent + 2))
    .join('');
}

export const pairText = (key: string, value: Value, indent?: number): string =>
  `${scalarText(key, true)}:${afterColon(value, indent)}`;
