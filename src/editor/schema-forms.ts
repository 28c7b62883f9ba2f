// Reading the scenario's JSON Schema: which forms a key may take, and which of them a value has.
import { greatest } from 'd3-array';
import { type KeyPath, type Value, valueAt, Written } from './yaml/values.js';

export interface FormSchema {
  type?: string | string[];
  description?: string;
  unit?: string;
  /** Set on a key that names a substance. */
  substance?: string;
  properties?: Record<string, FormSchema>;
  additionalProperties?: FormSchema | boolean;
  required?: string[];
  anyOf?: FormSchema[];
  oneOf?: FormSchema[];
  items?: FormSchema | FormSchema[];
  const?: string | number;
  enum?: (string | number)[];
}

/** A union's members, or else the schema alone. */
export function formsOf(schema: FormSchema): FormSchema[] {
  const members = schema.anyOf ?? schema.oneOf ?? (Array.isArray(schema.type) && schema.type.map((type) => ({ type })));
  return members ? members.flatMap(formsOf) : [schema];
}

export const choicesOf = (form: FormSchema): (string | number | boolean)[] =>
  form.enum ?? (form.const === undefined ? (form.type === 'boolean' ? [true, false] : []) : [form.const]);

export const isScalar = ({ type }: FormSchema): boolean => type !== 'object' && type !== 'array';

/** The schema of a list's items, or of a map's entries under names of the user's. */
export function memberOf({ items, additionalProperties: named }: FormSchema): FormSchema | undefined {
  return [items].flat()[0] ?? (typeof named === 'object' ? named : undefined);
}

/** The key that tells a map's forms apart, as a source's `type` does. */
export const tagOf = ({ properties = {} }: FormSchema): string | undefined =>
  ['type', 'method'].find((key) => key in properties);

export function unitOf(schema: FormSchema): string | undefined {
  const units = formsOf(schema).map((form) => (form.type === 'array' ? unitOf(memberOf(form)!) : form.unit));
  return units.find(Boolean);
}

/** How well a value fits a form. It is −∞ for another kind of value. */
function fitOf(form: FormSchema, value: Value): number {
  const bestFit = (schema: FormSchema, each: Value): number =>
    Math.max(...formsOf(schema).map((own) => fitOf(own, each)));
  if (Array.isArray(value))
    return form.type !== 'array' ? -Infinity : value.length > 0 ? Math.max(bestFit(memberOf(form)!, value[0]!), -1) : 0;
  if (!(value instanceof Map)) {
    const isNumber = value instanceof Written || typeof value === 'number';
    return isScalar(form) ? Number(isNumber === /number|integer/.test(form.type as string)) : -Infinity;
  }
  if (form.type !== 'object') return -Infinity;
  const { properties } = form;
  if (!properties) return [...value.values()].every((each) => bestFit(memberOf(form)!, each) > -Infinity) ? 0.5 : -1;
  const tag = tagOf(form);
  const isTagged = tag !== undefined && choicesOf(properties[tag]!).includes(value.get(tag) as string);
  return [...value.keys()].reduce((sum, key) => sum + (Object.hasOwn(properties, key) ? 1 : -1), isTagged ? 100 : 0);
}

/** The forms that fit a value best. Several may fit one that is half written. */
export function formsFor(schema: FormSchema, value: Value | undefined): FormSchema[] {
  const forms = formsOf(schema);
  if (value === undefined || value === null) return forms;
  const best = fitOf(greatest(forms, (form) => fitOf(form, value)) ?? forms[0]!, value);
  return forms.filter((form) => fitOf(form, value) === best);
}

/** What may stand at a path, given what stands on the way there. */
export function schemaAt(root: FormSchema, whole: Value | undefined, path: KeyPath): FormSchema {
  return path.reduce((schema: FormSchema, key, i) => {
    const found = formsFor(schema, valueAt(whole, path.slice(0, i))).flatMap((form) =>
      form.properties ? (Object.hasOwn(form.properties, key) ? form.properties[key]! : []) : (memberOf(form) ?? []),
    );
    return found.length === 1 ? found[0]! : { description: found[0]?.description, anyOf: found };
  }, root);
}
