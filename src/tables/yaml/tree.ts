import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml';
import { LIMITS } from '../../../data/limits.js';
import { InputError, mapAll, type Place, refuse } from '../../faults.js';
import { currentLanguage, later, t, translate } from '../../language.js';
import type { Inputs } from '../files.js';
import { checkBrackets, decodeText, parseNumber } from '../text.js';

/** A YAML value that remembers its line. Maps keep the file's order, also where the keys are numbers. */
export interface Tree {
  line: number;
  value: string | number | boolean | null | Tree[] | Map<string, Tree>;
  /** How a number was written, if that is not how it prints: `1.10`, `007`. */
  written?: string;
}

const REMEDIES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: later('Indent with spaces.'),
  MULTIPLE_DOCS: later('Keep one scenario in a file: remove the "---" line.'),
  BAD_DQ_ESCAPE: later('Write paths with / or in single quotation marks.'),
};

/** The yaml library words its errors in English alone. In another language, these stand for them. */
const CAUSES: Partial<Record<YAMLError['code'], string>> = {
  BAD_ALIAS: later('an alias or anchor is malformed'),
  BAD_DQ_ESCAPE: later('a backslash in double quotation marks is not a known escape'),
  BAD_INDENT: later('the indentation is uneven, or a bracket is not closed'),
  BAD_SCALAR_START: later('a value starts with a reserved character'),
  BLOCK_AS_IMPLICIT_KEY: later('a key is out of line, or two share a line'),
  BLOCK_IN_FLOW: later('a comma or a closing bracket is missing'),
  MISSING_CHAR: later('a colon, comma, space, bracket or quotation mark is missing'),
  MULTILINE_IMPLICIT_KEY: later('a key has no colon and space after it'),
  MULTIPLE_DOCS: later('the file holds several documents'),
  TAB_AS_INDENT: later('a tab is used to indent'),
  UNEXPECTED_TOKEN: later('a character is out of place'),
};

function causeOf({ code, message }: YAMLError): string {
  const own = currentLanguage() === 'en' ? undefined : CAUSES[code];
  return own ? translate(own) : message.replace(/\.$/, '');
}

function syntaxFaults(document: Document, text: string, file: string, lines: LineCounter): void {
  const byLine = new Map(document.errors.map((error) => [lines.linePos(error.pos[0]).line, error] as const).reverse());
  const faults = [...byLine].reverse().map(([line, error]) => ({
    file,
    line,
    cause: t`This is not valid YAML: ${causeOf(error)}.`,
    remedy: /[：，\u00a0]|:\u3000/.test(text.split('\n')[line - 1] ?? '')
      ? t`Use half-width spaces, colons and commas.`
      : translate(
          REMEDIES[error.code] ??
            later('Check the indentation, brackets and the space after each colon, here and just above.'),
        ),
  }));
  if (faults.length > 0) throw new InputError(faults);
}

/** Each alias's target: the last node before it with that anchor. */
function anchorTargets(document: Document): Map<unknown, unknown> {
  const [anchors, targets] = [new Map<string, unknown>(), new Map<unknown, unknown>()];
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/** Parses YAML, with aliases and `<<` merges expanded. Full-width digits and `12,000` read as numbers. */
export function parseTree(text: string, file: string): Tree {
  const indented = text.split('\n').flatMap((row, i) => (/^ *\u3000\s*[^\s#]/.test(row) ? [i + 1] : []));
  mapAll(indented, (line) =>
    refuse({ file, line }, t`The line is indented with a full-width space.`, t`Use half-width spaces.`),
  );
  checkBrackets(text, file);
  const lines = new LineCounter();
  // The library's own searches, for a repeated key and for an anchor, take time that grows as the square of the size.
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false, uniqueKeys: false });
  syntaxFaults(document, text, file, lines);
  const lineOf = (node: unknown, otherwise: number): number => {
    const offset = (node as { range?: number[] } | null)?.range?.[0];
    return offset === undefined ? otherwise : lines.linePos(offset).line;
  };
  const targets = text.includes('*') ? anchorTargets(document) : new Map<unknown, unknown>();
  let nodes = 0;

  const convert = (node: unknown, line: number, depth: number): Tree => {
    if (++nodes > LIMITS.yamlValues || depth > LIMITS.nesting) {
      refuse(
        { file, line },
        t`The scenario is too large or too deeply nested.`,
        t`Look for aliases (*name) that repeat.`,
      );
    }
    if (isAlias(node)) {
      const target = targets.get(node) ?? refuse({ file, line }, t`No anchor &${node.source} is above.`, t`Add it.`);
      return convert(target, line, depth + 1);
    }
    if (isSeq(node)) return { line, value: node.items.map((item) => convert(item, lineOf(item, line), depth + 1)) };
    if (!isMap(node)) {
      const value = isScalar(node) ? (node.value as Tree['value']) : null;
      const unquoted = isScalar(node) && node.type === 'PLAIN' && typeof value === 'string';
      const read = (unquoted ? parseNumber(value) : undefined) ?? value;
      const written =
        isScalar(node) && typeof read === 'number' && node.source !== String(read) ? node.source : undefined;
      return written === undefined ? { line, value: read } : { line, value: read, written };
    }
    const map = new Map<string, Tree>();
    const written = new Set<string>();
    for (const { key, value } of node.items) {
      const place = { file, line: lineOf(key, line) };
      const name = isScalar(key) ? (key.source ?? '') : '';
      if (name === '' || name === '__proto__') refuse(place, t`This cannot be a name.`, t`Write a plain name.`);
      if (node.flow && value === null && /^\d{3}\b/.test(name))
        refuse(place, t`The comma before ${name} ends a value here.`, t`Write numbers without thousands separators.`);
      if (written.has(name)) refuse(place, t`"${name}" is given twice.`, t`Remove or rename one of the two.`);
      written.add(name);
      const child = convert(value, place.line, depth + 1);
      if (name !== '<<') map.set(name, child);
      else for (const merged of Array.isArray(child.value) ? child.value : [child]) inherit(map, merged, file);
    }
    return { line, value: map };
  };
  return convert(document.contents, 1, 0);
}

export async function readTree(file: string, inputs: Inputs, namedAt?: Place): Promise<Tree> {
  return parseTree(decodeText(await inputs.bytes(file, namedAt, LIMITS.yamlMB), file), file);
}

function inherit(map: Map<string, Tree>, merged: Tree, file: string): void {
  if (!(merged.value instanceof Map))
    refuse({ file, line: merged.line }, t`"<<" needs keys to merge.`, t`Give an alias.`);
  for (const [name, child] of merged.value) if (!map.has(name)) map.set(name, child);
}

/** A map's entries. Anything else has none. */
export const entriesOf = (tree: Tree | undefined): [name: string, child: Tree][] =>
  tree?.value instanceof Map ? [...tree.value] : [];

export function childOf(tree: Tree | undefined, key: PropertyKey): Tree | undefined {
  if (tree?.value instanceof Map) return tree.value.get(String(key));
  return Array.isArray(tree?.value) ? tree.value[Number(key)] : undefined;
}

export function toPlain({ value }: Tree): unknown {
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, child]) => [key, toPlain(child)]));
  return Array.isArray(value) ? value.map(toPlain) : value;
}

/** Whether two trees were written alike, wherever they stand. */
export function isSame(a: Tree, b: Tree | undefined): boolean {
  const children = (tree?: Tree): [PropertyKey, Tree][] | undefined =>
    typeof tree?.value === 'object' && tree.value !== null ? [...tree.value.entries()] : undefined;
  if (a === b) return true;
  const [own, other] = [children(a), children(b)];
  if (!own || !other) return a.value === b?.value && a.written === b.written;
  return own.length === other.length && own.every(([key, child]) => isSame(child, childOf(b, key)));
}

/** JSON Merge Patch (RFC 7396). `onNothingToRemove` hears of a null whose key the target lacks. */
export function mergePatch(
  target: Tree | undefined,
  patch: Tree,
  onNothingToRemove: (key: string, line: number, present: string[]) => void,
): Tree {
  if (!(patch.value instanceof Map)) return patch;
  const merged = new Map(entriesOf(target));
  for (const [key, child] of patch.value) {
    if (child.value !== null) merged.set(key, mergePatch(merged.get(key), child, onNothingToRemove));
    else if (!merged.delete(key)) onNothingToRemove(key, child.line, [...merged.keys()]);
  }
  return { line: target?.value instanceof Map ? target.line : patch.line, value: merged };
}
