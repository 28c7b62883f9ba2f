// Changes a value in a YAML text, and leaves every other character as it is.
import { isAlias, isMap, isSeq, type ParsedNode } from 'yaml';
import { type Entry, itemsOf, MERGE, nameOf, Parsed } from './parsed.js';
import { type Collection, columnOf, insertion, removal, replacement, type Splice, spliced } from './splices.js';
import {
  afterColon,
  entriesIn,
  flowText,
  isSame,
  type KeyPath,
  pairText,
  scalarText,
  type Value,
  valueAt,
  type Values,
  withValue,
} from './values.js';

/** The text is written in a way that cannot be changed safely from outside. */
export class RewriteError extends Error {}

function mapSteps(parsed: Parsed, node: Collection, wanted: Values): Splice[] {
  const [entries, inherited] = [itemsOf(node) as Entry[], parsed.inheritedBy(node)];
  const indent = node.flow ? undefined : columnOf(parsed.text, parsed.startOf(entries[0]!));
  // A merge cannot leave a key out, so then the other keys are written out and it goes.
  const losesMerge = [...inherited.keys()].some((key) => !wanted.has(key));
  const names = entries.map(nameOf);
  const added = [...wanted].filter(
    ([key, value]) => !names.includes(key) && (losesMerge || !isSame(value, inherited.get(key))),
  );
  if (added.length > 0)
    return [
      insertion(
        parsed,
        node,
        entries.length,
        added.map(([key, value]) => pairText(key, value, indent)),
      ),
    ];
  const gone = names.findIndex((name) => (name === MERGE ? losesMerge : !wanted.has(name)));
  if (gone >= 0) return removal(parsed, node, gone);
  return entries.flatMap((entry) => {
    const [value, end] = [wanted.get(nameOf(entry)), entry.key.range[1]];
    if (value === undefined || isSame(value, parsed.valueOf(entry.value))) return [];
    return entry.value
      ? steps(parsed, entry.value, value, indent)
      : { from: end, to: end, insert: `:${afterColon(value)}` };
  });
}

function listSteps(parsed: Parsed, node: Collection, wanted: Value[]): Splice[] {
  const items = itemsOf(node) as ParsedNode[];
  const more = wanted.length - items.length;
  if (more === 0) return items.flatMap((item, i) => steps(parsed, item, wanted[i]!));
  const differs = items.findIndex((item, i) => !isSame(parsed.valueOf(item), wanted[i]));
  const first = differs < 0 ? items.length : differs;
  return more < 0
    ? removal(parsed, node, first)
    : [insertion(parsed, node, first, wanted.slice(first, first + more).map(flowText))];
}

/** The next changes that bring a node nearer to a value. `indent` is its key's, where that has a line to itself. */
function steps(parsed: Parsed, node: ParsedNode, wanted: Value, indent?: number): Splice[] {
  const present = parsed.valueOf(node);
  if (isSame(present, wanted)) return [];
  const hasItems = itemsOf(node).length > 0;
  if (isMap(node) && hasItems && entriesIn(wanted).length > 0) return mapSteps(parsed, node, wanted as Values);
  if (isSeq(node) && hasItems && Array.isArray(wanted) && wanted.length > 0) return listSteps(parsed, node, wanted);
  // What is no longer a map cannot be merged, so it hands its anchor on.
  if (isMap(node) && node.anchor && !(wanted instanceof Map))
    return [{ from: parsed.startOf(node), to: parsed.startOf(node) + node.anchor.length + 1, insert: '' }];
  // A change to an alias is its own, and never reaches back to the anchor. A map goes on sharing its other keys.
  const canMerge = isAlias(node) && present instanceof Map && wanted instanceof Map;
  return [replacement(parsed, node, canMerge ? ` { ${MERGE}: *${node.source} }` : afterColon(wanted, indent))];
}

/** If these changes would take an anchor away from an alias that stays, the alias becomes the anchor. */
function rescue(parsed: Parsed, splices: readonly Splice[]): Splice[] | undefined {
  const isLost = (offset: number): boolean => splices.some(({ from, to }) => offset >= from && offset < to);
  for (const [alias, target] of parsed.targets) {
    const [from, to] = alias.range!;
    if (isLost(parsed.startOf(target!)) && !isLost(from))
      return [{ from, to, insert: `&${alias.source} ${flowText(parsed.valueOf(target!))}` }];
  }
  return undefined;
}

/** For a file that is empty, or holds only comments. */
function firstLines(text: string, wanted: Value): Splice {
  const lines = entriesIn(wanted).map(([key, value]) => `${pairText(key, value, 0)}\n`);
  return { from: text.length, to: text.length, insert: (/[^\n]$/.test(text) ? '\n' : '') + lines.join('') };
}

function sound(parsed: Parsed): Parsed {
  if (!parsed.isSound) throw new RewriteError();
  return parsed;
}

/** Each step adds, removes or rescues something, so there are no more of them than the text has characters. */
const SPARE_STEPS = 100;

/** Sets the value at a path, or if that is undefined, removes it. The text is read again after each step, as a check. */
export function rewrite(start: Parsed, path: KeyPath, value?: Value): Parsed {
  // Removing from a list moves the next item to the same place, so the list as a whole is the goal.
  if (value === undefined && typeof path.at(-1) === 'number')
    return rewrite(start, path.slice(0, -1), valueAt(withValue(start.value, path), path.slice(0, -1)));
  let parsed = sound(start);
  for (let left = start.text.length + SPARE_STEPS; !isSame(valueAt(parsed.value, path), value); left--) {
    const wanted = withValue(parsed.value, path, value)!;
    const splices = parsed.value === null ? [firstLines(parsed.text, wanted)] : steps(parsed, parsed.root!, wanted);
    if (left === 0 || splices.length === 0) throw new RewriteError();
    parsed = sound(new Parsed(spliced(parsed.text, rescue(parsed, splices) ?? splices)));
  }
  return parsed;
}

/** Gives the last key of a path another name. */
export function rename(parsed: Parsed, path: KeyPath, name: string): Parsed {
  const key = sound(parsed).entriesAlong(path)[path.length - 1]?.key;
  if (!key) return rewrite(rewrite(parsed, [...path.slice(0, -1), name], valueAt(parsed.value, path)), path);
  const [from, to] = key.range;
  return sound(new Parsed(spliced(parsed.text, [{ from, to, insert: scalarText(name, true) }])));
}
