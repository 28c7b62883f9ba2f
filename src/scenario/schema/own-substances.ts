// A scenario's own substances are named wherever the built-in ones are, so its schema is widened to hold them.
import { z } from 'zod';
import { LIKE_OWN, OWN_UNITS } from '../../../data/substances.js';
import { inUnit, label } from './parts.js';

/** µ has two code points, and a keyboard has u. */
export const UNIT_SPELLINGS = new Map(
  (Object.keys(OWN_UNITS) as (keyof typeof OWN_UNITS)[]).flatMap((unit) =>
    ['µ', 'μ', 'u'].flatMap((micro) =>
      ['3', '³'].map((cubed) => [unit.replace('µ', micro).replace('3', cubed), unit] as const),
    ),
  ),
);

export const substances = z
  .record(
    z.string(),
    z.strictObject({
      unit: z.enum([...UNIT_SPELLINGS.keys()]).describe('ppm for a gas, or mg/m3, µg/m3, ng/m3 or pg-TEQ/m3'),
      label: label.optional().describe('what the maps and the report call it; its name if left out'),
      molar_mass: inUnit('g/mol').min(1).max(1000).optional().describe("a gas's g/mol, for an emission given by mass"),
    }),
  )
  .describe('substances of your own, such as { arsenic: { unit: µg/m3, label: ヒ素 } }');

type Schema = z.ZodType;

/** The schema, with some names allowed as keys and values wherever a built-in substance's is. */
export function withNames<T extends Schema>(schema: T, names: readonly string[]): T {
  if (names.length === 0) return schema;
  const widened = (inner: unknown): Schema => withNames(inner as Schema, names);
  const isSame = (before: readonly unknown[], after: readonly unknown[]): boolean =>
    before.length === after.length && before.every((each, i) => each === after[i]);
  const changed = (other: Schema): T => (schema.description ? other.describe(schema.description) : other) as T;
  const replaced = (part: object): T => changed(schema.clone({ ...schema.def, ...part }));
  if (schema instanceof z.ZodEnum)
    return schema.options.includes(LIKE_OWN) ? changed(z.enum([...schema.options.map(String), ...names])) : schema;
  if (schema instanceof z.ZodObject) {
    const pairs = Object.entries(schema.shape).flatMap(([key, inner]) =>
      [key, ...(key.startsWith(LIKE_OWN) ? names.map((name) => name + key.slice(LIKE_OWN.length)) : [])].map(
        (each) => [each, widened(inner)] as const,
      ),
    );
    const shape = Object.fromEntries(pairs);
    return isSame(Object.values(schema.shape), Object.values(shape)) ? schema : replaced({ shape });
  }
  if (schema instanceof z.ZodUnion) {
    const options = schema.options.map(widened);
    return isSame(schema.options, options) ? schema : replaced({ options });
  }
  const parts = schema.def as unknown as Record<string, unknown>;
  const key = ['innerType', 'element', 'valueType'].find((each) => each in parts);
  const inner = key && widened(parts[key]);
  return !key || inner === parts[key] ? schema : replaced({ [key]: inner });
}
