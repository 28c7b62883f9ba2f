import { least, sum } from 'd3-array';
import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { type Fault, listSome } from '../../faults.js';
import { later, t, translate } from '../../language.js';
import { keyOf } from '../text.js';
import { Entry, Flaws, type KeyPath } from './entry.js';
import { withLabelsAsText } from './labels.js';
import { nearest } from './nearest.js';
import { childOf, toPlain, type Tree } from './tree.js';

export interface JsonSchema {
  description?: string;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  items?: JsonSchema | JsonSchema[];
  const?: unknown;
  enum?: unknown[];
  [keyword: string]: unknown;
}

export function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }) as JsonSchema;
}

type Issue = z.core.$ZodIssue;

const isWrongKind = (issue: Issue): boolean =>
  issue.path.length === 0 && ['invalid_type', 'invalid_value', 'invalid_union'].includes(issue.code);

/** Replaces a union's issue with those of the form that the user came nearest to. */
function unwrap(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const forms = issue.errors.map((form) => form.flatMap(unwrap)).filter((form) => !form.some(isWrongKind));
  const misfit = (each: Issue): number => {
    if (each.code === 'unrecognized_keys' && each.path.length === 0) return each.keys.length;
    return each.path.length <= 1 ? 1 : 1e-6;
  };
  const form = least(forms, (issues) => sum(issues, misfit));
  return form?.map((each) => ({ ...each, path: [...issue.path, ...each.path] })) ?? [issue];
}

/** The forms that a value may take. A `type` or `method` that it states narrows them. */
function formsOf(schema: JsonSchema, tree: Tree | undefined): JsonSchema[] {
  const forms = (schema.anyOf ?? schema.oneOf ?? []).flatMap((option) => formsOf(option, tree));
  const stated = forms.filter(({ properties }) =>
    ['type', 'method'].some((key) => {
      const tag = properties?.[key];
      return tag && (tag.enum ?? [tag.const]).includes(childOf(tree, key)?.value);
    }),
  );
  return [schema, ...(stated.length > 0 ? stated : forms)];
}

/** What the schema says of a path: its innermost description, and the keys that may stand there. */
function lookUp(root: JsonSchema, rootTree: Tree, path: KeyPath): { expected: string; keys: string[]; tree?: Tree } {
  let tree: Tree | undefined = rootTree;
  let forms = [root];
  let expected = root.description ?? later('a scenario, as `kazashimo init` writes one');
  for (const step of path) {
    tree = childOf(tree, step);
    const named = forms.flatMap((form) => form.properties?.[String(step)] ?? []);
    const others = forms.flatMap((form) => (typeof step === 'number' ? form.items : form.additionalProperties) ?? []);
    forms = (named.length > 0 ? named : others).flatMap((form) =>
      typeof form === 'object' ? formsOf(form as JsonSchema, tree) : [],
    );
    // The methods to choose from are listed by what holds the key.
    if (step !== 'method') expected = forms.find((form) => form.description)?.description ?? expected;
  }
  return {
    expected: translate(expected),
    keys: [...new Set(forms.flatMap((form) => Object.keys(form.properties ?? {})))],
    tree,
  };
}

function shown(tree: Tree): string {
  const text = JSON.stringify(toPlain(tree));
  if (typeof tree.value === 'number') return String(tree.value);
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** Why a value that is present fails its schema. */
function causeOf(issue: Issue, tree: Tree): string {
  if (tree.value === null) return t`It has no value.`;
  if (issue.code === 'too_small' || issue.code === 'too_big') {
    const isLow = issue.code === 'too_small';
    const bound = String(isLow ? issue.minimum : issue.maximum);
    const { value } = tree;
    if (Array.isArray(value)) {
      return isLow
        ? t`The list has ${value.length} items, and needs at least ${bound}.`
        : t`The list has ${value.length} items, and needs at most ${bound}.`;
    }
    if (typeof value === 'number') {
      if (!issue.inclusive)
        return isLow
          ? t`${value} is out of range: it must be above ${bound}.`
          : t`${value} is out of range: it must be under ${bound}.`;
      return isLow
        ? t`${value} is out of range: it must be at least ${bound}.`
        : t`${value} is out of range: it must be at most ${bound}.`;
    }
  }
  const isText = typeof tree.value === 'string' && issue.code === 'invalid_type' && issue.expected === 'number';
  return isText ? t`${shown(tree)} is text, not a number.` : t`${shown(tree)} cannot stand here.`;
}

/** Checks a tree against a schema. The entry can be read wherever no fault lies. `otherKeys` are suggested at the top too. */
export function validate<T>(
  against: z.ZodType<T>,
  parsed: Tree,
  file: string,
  otherKeys: readonly string[] = [],
): { root: Entry<T>; faults: Fault[] } {
  const tree = withLabelsAsText(parsed, () => [against]);
  const issues = against.safeParse(toPlain(tree)).error?.issues.flatMap(unwrap) ?? [];
  const schema = issues.length > 0 ? jsonSchemaOf(against) : {};
  const flaws = new Flaws();
  const faults: Fault[] = [];
  const root = new Entry<T>(file, tree, flaws);
  const report = (path: KeyPath, cause: string, remedy: string): void => {
    const entry = path.reduce((parent: Entry<never>, step) => parent.at(step).as<never>(), root.as<never>());
    flaws.add(path);
    faults.push({ ...entry.place, cause, remedy });
  };

  const misspelt = new Set<string>();
  for (const issue of issues.filter((each) => each.code === 'unrecognized_keys')) {
    const known = [...lookUp(schema, tree, issue.path).keys, ...(issue.path.length === 0 ? otherKeys : [])];
    for (const key of issue.keys) {
      const others = known.filter((each) => each !== key);
      const guess = nearest(key, others);
      const isNear = distance(keyOf(key), keyOf(guess)) <= Math.max(2, guess.length / 3);
      const remedy = isNear ? t`Did you mean "${guess}"?` : t`The nearest is "${guess}", of ${listSome(others, 20)}.`;
      report([...issue.path, key], t`The key "${key}" is not known here.`, remedy);
      if (!isNear) continue;
      flaws.add([...issue.path, guess]);
      misspelt.add([...issue.path, guess].join());
    }
  }
  for (const issue of issues.filter((each) => each.code !== 'unrecognized_keys')) {
    const { expected, tree: found } = lookUp(schema, tree, issue.path);
    if (found) report(issue.path, causeOf(issue, found), t`Write ${expected}.`);
    else if (!misspelt.has(issue.path.join())) report(issue.path, t`It is missing.`, t`Add ${expected}.`);
  }
  return { root, faults };
}
