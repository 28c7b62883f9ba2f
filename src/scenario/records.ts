// Rows of a table, or properties of features, read as if they had been written in the scenario.
import type { z } from 'zod';
import { EMITTED } from '../../data/pollutants.js';
import { InputError, type Place, refuse, type Warnings } from '../faults.js';
import { t, translate } from '../language.js';
import { splitHeading } from '../tables/headings.js';
import { splitQuantity } from '../tables/quantity.js';
import type { SheetRow } from '../tables/sheet.js';
import type { Table } from '../tables/table.js';
import { keyOf, parseNumber, plain } from '../tables/text.js';

/** A cell under its heading, or a property under its name. */
export interface Attribute {
  heading: string;
  text: string;
  place: Place;
}

/** The headings that each key goes by, beside its own name. Of two in one table, the earlier is read. */
export const HEADINGS: Record<string, string[]> = {
  name: [
    '名称',
    '名前',
    '発生源',
    'unit',
    'ユニット',
    'ユニット名',
    '機械',
    '機種',
    '機械名',
    '船舶',
    '船種',
    '船名',
    'machine',
    'ship',
    'source',
    'id',
  ],
  group: ['グループ'],
  count: ['台数', '隻数', '基数', 'ユニット数', '数量'],
  height: ['高さ', '排出源高さ', '排出高さ', '煙突高さ', '煙突高', 'exhaust_height', 'stack_height'],
  hours: ['稼働時間帯', '稼働時間'],
  days_per_year: ['年間稼働日数'],
  power: ['定格出力', '出力', 'rated'],
  fuel_rate: ['燃料消費率'],
  tier: ['排出ガス対策', '規制'],
  factors: ['record', '試験記録'],
  load: ['負荷率'],
  fuel: ['燃料消費量', '燃料使用量'],
  sulphur_percent: ['硫黄分', 'sulphur', 'sulfur_percent'],
  spm_g_per_kg: [],
  wet_gas: ['湿り排ガス量', '湿り排出ガス量'],
  dry_gas: ['乾き排ガス量', '乾き排出ガス量'],
  temperature: ['排ガス温度', '排出ガス温度'],
  diameter: ['口径'],
  exit_speed: ['吐出速度'],
};

/** The only units that a plain number may state, in its heading or its cell. */
const FIXED_UNITS: Record<string, [usual: string, RegExp]> = {
  count: ['units', /^(台|隻|基|ユニット|units?)(\/(日|day))?$/],
  days_per_year: ['days', /^(日|days?)(\/(年|year))?$/],
  height: ['m', /^m$/],
  diameter: ['m', /^m$/],
  exit_speed: ['m/s', /^m\/s$/],
  temperature: ['°C', /^(°?c|度)$/],
  sulphur_percent: ['%', /^(wt|質量)?%$/],
  spm_g_per_kg: ['g/kg', /^g\/kg$/],
  load: ['%', /^%$/],
};
const WITH_UNIT = ['power', 'fuel_rate', 'fuel', 'wet_gas', 'dry_gas', ...EMITTED];
const TIER_WORDS: [RegExp, string | number][] = [
  [/^(第?[2二]次|tier2)/, 2],
  [/^(第?[1一]次|tier1)/, 1],
  [/未対策|なし|^none$/, 'none'],
];
/** Headings of remarks and of GIS's own bookkeeping, which need no warning when they are not read. */
const REMARKS = /^(備考|規格|仕様|メモ|notes?|remarks?|comment|no\.?|番号|f?id|objectid|shape.*|layer)$/;

/** A row's cells, without those that gave its position or chose it. */
export function attributesOf(table: Table<string>, row: SheetRow): Attribute[] {
  const { name, count } = table.header.index;
  return [name ?? [], count ?? [], table.otherColumns()].flat().map((i) => {
    const { cell, unit } = table.header.headings[i]!;
    const own = table.cell(row, i);
    // The unit may have come from a row below the heading.
    const heading = unit && !splitHeading(cell.text).unit ? `${cell.text} (${unit})` : cell.text;
    return { heading, text: own.blank ? '' : own.written, place: own.place };
  });
}

const UNIT_AFTER_UNDERSCORE = /^([^_]+(?:_rate|_gas)?)_(.+)$/;
/** Only a rate counts, so that `fuel type` is not taken for fuel. */
const UNIT_AFTER_SPACE = /^(.+?) +(\S+(?: per | ?\/ ?)\S+)$/i;

/** Finds a key's attribute, with the unit in its heading: `NOx (g/day)`, `NOx g/day` or `NOx_g_per_day`. */
function find(attributes: readonly Attribute[], key: string): (Attribute & { unit: string }) | undefined {
  const own = [key, ...(HEADINGS[key] ?? []), `${key}排出量`].map(keyOf);
  const taken = Object.keys(HEADINGS).map(keyOf);
  const found = attributes.flatMap((attribute) => {
    const { name, unit } = splitHeading(attribute.heading);
    if (own.includes(name)) return [{ ...attribute, unit, rank: own.indexOf(name) }];
    const suffix =
      UNIT_AFTER_UNDERSCORE.exec(plain(attribute.heading)) ?? UNIT_AFTER_SPACE.exec(plain(attribute.heading));
    const hasSuffix = WITH_UNIT.includes(key) && suffix && own.includes(keyOf(suffix[1]!)) && !taken.includes(name);
    return hasSuffix ? [{ ...attribute, unit: suffix[2]!, rank: 0 }] : [];
  });
  const [first, twin] = found.sort((a, b) => a.rank - b.rank);
  if (twin && twin.rank === first!.rank) refuse(twin.place, t`Two columns hold the ${key}.`, t`Keep one.`);
  return first;
}

function valueOf(key: string, { text, unit, heading, place }: Attribute & { unit: string }): unknown {
  if (WITH_UNIT.includes(key)) return unit && splitQuantity(text).unit === '' ? `${text} ${unit}` : text;
  if (key === 'name' || key === 'group' || key === 'factors') return text;
  if (key === 'hours') return plain(text).split(/\s*[,、;]\s*|\s+/);
  const [, digits, written] = /^([\d.,]+)\s*([^\d.,].*)$/.exec(plain(text)) ?? [];
  const [usual, allowed] = FIXED_UNITS[key] ?? [];
  const inCell = written !== undefined && allowed?.test(keyOf(written)) ? written : '';
  if (unit && allowed?.test(unit) === false) {
    refuse(
      place,
      t`The column "${heading}" is in "${unit}".`,
      key === 'count'
        ? t`Give how many work at once, and take the unit out of the heading.`
        : t`Convert its values to ${usual!}, and write that unit in the heading.`,
    );
  }
  const number = parseNumber(inCell ? digits! : text);
  if (key === 'load' && number !== undefined && (unit || inCell)) {
    return number === 0 || number > 1
      ? number / 100
      : refuse(place, t`A load of ${number}% looks like a fraction.`, t`Write 61 for 61%.`);
  }
  return (
    number ??
    (key === 'tier' ? TIER_WORDS.find(([pattern]) => pattern.test(keyOf(text)))?.[1] : undefined) ??
    plain(text)
  );
}

/** A checked value, with the place of each of its keys. */
export interface Located<T> {
  value: T;
  placeOf: (key: string) => Place;
}

/** Reads attributes by a schema. Pollutants' columns make its `emission`. A blank is a key that is left out.
 * One that is not read gets a warning, since a default would take its place unseen. */
export function readRecord<S extends z.ZodObject>(
  schema: S,
  attributes: readonly Attribute[],
  place: Place,
  warnings: Warnings,
): Located<z.infer<S>> {
  const places = new Map<string, Place>();
  const unread = new Set(
    attributes
      .filter(({ heading, text }) => text !== '' && !REMARKS.test(splitHeading(heading).name))
      .map(({ heading }) => heading),
  );
  const read = (keys: readonly string[]): Record<string, unknown> =>
    Object.fromEntries(
      keys.flatMap((key) => {
        const found = find(attributes, key);
        if (found) places.set(key, found.place);
        unread.delete(found?.heading ?? '');
        return found && found.text !== '' ? [[key, valueOf(key, found)]] : [];
      }),
    );
  const value = read(Object.keys(schema.shape).filter((key) => key in HEADINGS));
  if ('emission' in schema.shape) value.emission = read(EMITTED);
  const keys = Object.keys(schema.shape).flatMap((key) => (key === 'emission' ? EMITTED : key in HEADINGS ? key : []));
  for (const heading of unread)
    warnings.add(
      { file: place.file, sheet: place.sheet },
      t`"${heading}" is not read.`,
      t`What is read here is ${keys.join(', ')}.`,
    );
  const placeOf = (key: string): Place => places.get(key) ?? place;
  const faults = (schema.safeParse(value).error?.issues ?? []).map(({ path }) => {
    const key = String(path[0]);
    const field = schema.shape[key] as z.ZodType & { unwrap?: () => z.ZodType };
    const cause = key in value ? t`The ${key} cannot be ${JSON.stringify(value[key])}.` : t`The ${key} is missing.`;
    return {
      ...placeOf(key),
      cause,
      remedy: t`Give ${translate(String(field.description ?? field.unwrap?.().description))}.`,
    };
  });
  if (faults.length > 0) throw new InputError(faults);
  return { value: value as z.infer<S>, placeOf };
}
