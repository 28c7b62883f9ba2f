import { LIKE_OWN } from '../../../data/substances.js';
import { type JsonSchema, jsonSchemaOf } from '../../tables/yaml/validate.js';
import { caseSchema } from './case.js';

/** The schema with no key required, since a case may supply it. In a patch, any key may also be null. */
function partial(schema: JsonSchema, isPatch: boolean): JsonSchema {
  const { properties, additionalProperties, oneOf, anyOf = oneOf } = schema;
  const member = (child: JsonSchema): JsonSchema =>
    isPatch
      ? { description: child.description, anyOf: [partial(child, true), { type: 'null' }] }
      : partial(child, false);
  return {
    ...schema,
    required: undefined,
    oneOf: undefined,
    anyOf: anyOf?.map((option) => partial(option, isPatch)),
    properties:
      properties && Object.fromEntries(Object.entries(properties).map(([key, child]) => [key, member(child)])),
    additionalProperties:
      typeof additionalProperties === 'object' ? member(additionalProperties) : additionalProperties,
  };
}

/** With `substances`, any name may stand where a built-in one does. An editor cannot know which are defined. */
function withAnyName(key: string, value: JsonSchema | null): unknown {
  // A unit is for our own form. Other editors may refuse a keyword that they do not know.
  if (key === 'unit' && typeof value === 'string') return undefined;
  if (typeof value !== 'object' || value === null || key === 'properties') return value;
  if (value.enum?.includes(LIKE_OWN)) return { ...value, enum: undefined, examples: value.enum };
  const like = value.properties?.[LIKE_OWN];
  return like ? { ...value, additionalProperties: like } : value;
}

/** The JSON Schema of a scenario file, for editors. Without `cases`, the file must be a whole case. */
export function editorSchemaText(): string {
  const { $schema, ...strict } = jsonSchemaOf(caseSchema);
  const whole = JSON.parse(JSON.stringify(strict, withAnyName)) as JsonSchema;
  const base = partial(whole, false);
  const cases: JsonSchema = {
    description: 'cases by name, each a JSON Merge Patch on the rest of the scenario',
    type: 'object',
    additionalProperties: { anyOf: [partial(whole, true), { type: 'null' }] },
  };
  const schema = {
    $schema,
    title: 'Kazashimo scenario',
    ...base,
    properties: { ...base.properties, cases },
    if: { required: ['cases'] },
    else: whole,
    allOf: [{ if: { required: ['substances'] }, else: { properties: { pollutants: strict.properties!.pollutants } } }],
  };
  return `${JSON.stringify(schema, null, 1)}\n`;
}
