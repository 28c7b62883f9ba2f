// The scenario's schema as the form and the reference show it: in the user's language, with each substance's unit.
import { isBuiltIn, type OwnRows, type Substance, substanceOf } from '../../data/substances.js';
import { t, translate } from '../language.js';
import { caseSchema } from '../scenario/schema/case.js';
import { withNames } from '../scenario/schema/own-substances.js';
import { ITS_UNIT } from '../scenario/schema/parts.js';
import { jsonSchemaOf } from '../tables/yaml/validate.js';
import { unitText } from '../wording/terms.js';
import type { FormSchema } from './schema-forms.js';

export function formSchema(substances: OwnRows = new Map()): FormSchema {
  /** `maps.levels` has keys such as NO2-project. */
  const substanceIn = (key: string): Substance | undefined =>
    [key.split('-')[0]!].find((name) => isBuiltIn(name) || substances.has(name)) as Substance | undefined;

  const shown = (schema: FormSchema, within?: Substance): FormSchema => {
    const { description, unit, properties, additionalProperties: named, anyOf, oneOf, items } = schema;
    const inner = (each: FormSchema): FormSchema => shown(each, within);
    const child = ([key, each]: [string, FormSchema]): [string, FormSchema] => [
      key,
      { ...shown(each, substanceIn(key) ?? within), substance: substanceIn(key) },
    ];
    return {
      ...{ type: schema.type, const: schema.const, enum: schema.enum, required: schema.required },
      description: description && translate(description),
      unit: unit && unitText(unit === ITS_UNIT ? substanceOf(within!, { substances }).unit : unit),
      properties: properties && Object.fromEntries(Object.entries(properties).map(child)),
      additionalProperties: typeof named === 'object' ? inner(named) : undefined,
      anyOf: (anyOf ?? oneOf)?.map(inner),
      items: Array.isArray(items) ? items.map(inner) : items && inner(items),
    };
  };

  const whole = shown(jsonSchemaOf(withNames(caseSchema, [...substances.keys()])) as FormSchema);
  const cases = {
    type: 'object',
    description: t`cases by name, each holding its changes to the rest of the scenario`,
    additionalProperties: { type: 'object', description: t`the case's changes; {} for none`, properties: {} },
  };
  return { ...whole, properties: { ...whole.properties, cases } };
}
