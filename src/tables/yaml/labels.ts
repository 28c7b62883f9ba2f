import { z } from 'zod';
import type { Tree } from './tree.js';

/** A schema's copies, such as those with a description, share its definition. */
const labels = new WeakSet<object>();

/** Marks a schema as a label's. A number there stays as it was written, so that `6.10` does not become 6.1. */
export function asLabel<T extends z.ZodType>(schema: T): T {
  labels.add(schema.def);
  return schema;
}

function formsOf(schema: z.ZodType): z.ZodType[] {
  if (labels.has(schema.def)) return [schema];
  if (schema instanceof z.ZodOptional) return formsOf(schema.unwrap() as z.ZodType);
  return schema instanceof z.ZodUnion ? (schema.options as z.ZodType[]).flatMap(formsOf) : [schema];
}

function childOf(form: z.ZodType, key: string | number): unknown {
  if (typeof key === 'number')
    return form instanceof z.ZodArray ? form.element : form instanceof z.ZodTuple && form.def.items[key];
  if (form instanceof z.ZodRecord) return form.valueType;
  return form instanceof z.ZodObject && Object.hasOwn(form.shape, key) && form.shape[key];
}

/** The tree, with text in place of each number that stands where the schema has a label. Few numbers need a look at the schema. */
export function withLabelsAsText(tree: Tree, schemas: () => z.ZodType[]): Tree {
  const { line, value, written } = tree;
  let known: z.ZodType[] | undefined;
  const forms = (): z.ZodType[] => (known ??= schemas().flatMap(formsOf));
  if (written !== undefined) return forms().some((form) => labels.has(form.def)) ? { line, value: written } : tree;
  if (typeof value !== 'object' || value === null) return tree;
  const child = (each: Tree, key: string | number): Tree =>
    withLabelsAsText(each, () => forms().flatMap((form) => (childOf(form, key) || []) as z.ZodType));
  if (Array.isArray(value)) return { line, value: value.map(child) };
  return { line, value: new Map([...value].map(([key, each]) => [key, child(each, key)])) };
}
