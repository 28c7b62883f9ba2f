// Rows of a table, or properties of features, read as if they had been written in the scenario.
import type { z } from 'zod';
import { type Emitted, EMITTED } from '../../../../data/substances.js';
import { InputError, type Place, refuse } from '../../../faults.js';
import { later, t, translate } from '../../../language.js';
import { type Cell, refuseBroken, warnIfMerged } from '../../../tables/cell.js';
import { findUnit, isHarmless, readNotes, refuseNote, splitHeading, type Vocabulary } from '../../../tables/notes.js';
import { splitQuantity } from '../../../tables/quantity.js';
import type { SheetRow } from '../../../tables/rows.js';
import type { Table } from '../../../tables/table.js';
import { keyOf, parseNumber, plain } from '../../../tables/text.js';
import type { Context } from '../../context.js';
import { andOwn, rowOf } from '../../pollutants.js';

/** A cell under its heading, or a property under its name. */
export interface Attribute {
  heading: string;
  text: string;
  place: Place;
  cell?: Cell;
}

/** The headings that each key goes by, beside its own name. Of two in one table, the earlier is read. */
export const HEADINGS: Record<string, string[]> = {
  name: '名称 名前 発生源 unit ユニット ユニット名 機械 機種 機械名 船舶 船種 船名 machine ship source id'.split(' '),
  group: ['グループ'],
  count: ['台数', '稼働台数', '隻数', '基数', 'ユニット数', '数量'],
  height: ['高さ', '排出源高さ', '排出高さ', '煙突高さ', '煙突高', 'exhaust_height', 'stack_height'],
  hours: ['稼働時間帯', '稼働時間'],
  days_per_year: ['年間稼働日数'],
  power: ['定格出力', '出力', 'rated'],
  fuel_rate: ['燃料消費率'],
  weighed_fuel_rate: ['実測燃料消費率'],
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
  actual_oxygen: ['実測酸素濃度', '酸素濃度', '排ガス酸素濃度', 'oxygen'],
  reference_oxygen: ['基準酸素濃度', '標準酸素濃度', '換算酸素濃度'],
};

const perDay = (units: string[]): string[] => units.flatMap((unit) => [unit, `${unit}/日`, `${unit}/day`]);
const METRES = { m: 1, cm: 0.01, mm: 0.001 };

export const ABOVE_GROUND = {
  units: { ...METRES, metres: 1, meters: 1 },
  notes: { ground: /^(地上(高さ?)?|地盤面?から|gl\+?|agl|above(the)?ground)m?$/ },
};

/** What the heading of a key with no unit of its own may say. A number's unit may stand in its cell too. */
export const NOTES: Record<string, Omit<Vocabulary, 'names'>> = {
  name: { isLabel: true },
  group: { isLabel: true },
  count: {
    units: perDay(['台', '隻', '基', 'ユニット', 'unit', 'units']),
    advice: later('Give how many work at once, and take the unit out of the heading.'),
  },
  days_per_year: { units: ['days/year', 'days', 'day', 'day/year', '日', '日/年'] },
  height: ABOVE_GROUND,
  hours: { notes: { form: /^(時|時間帯|jst|日本時間)$/ } },
  diameter: { units: METRES, notes: { inner: /^(内径|頂部|φ)$/ } },
  exit_speed: { units: ['m/s'] },
  actual_oxygen: { units: ['%', 'vol%'] },
  reference_oxygen: { units: ['%', 'vol%'] },
  temperature: { units: ['°C', '度'] },
  sulphur_percent: { units: { '%': 1, 'wt%': 1, '質量%': 1, ppm: 1e-4, 質量ppm: 1e-4 } },
  spm_g_per_kg: { units: ['g/kg'] },
  load: { units: ['%'] },
  tier: { notes: { tier: /^(次|基準|[1-3]次.*)$/ } },
};
/** A rate is one unit's, while it works. */
const PER_UNIT = /^(1?(台|隻|基|ユニット)(あ|当)た?り|per(unit|machine|ship)|each|定格|稼働時)$/;
/** A merged cell under these may be a total. */
const AMOUNTS = ['count', 'fuel'];
/** Any key with no headings of its own is a substance. */
const isSubstance = (key: string): boolean => !Object.hasOwn(HEADINGS, key);
const hasUnit = (key: string): boolean =>
  isSubstance(key) || ['power', 'fuel_rate', 'weighed_fuel_rate', 'fuel', 'wet_gas', 'dry_gas'].includes(key);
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
    const { cell, notes } = table.header.headings[i]!;
    const own = table.cell(row, i);
    // Notes may have come from a row above or below the heading.
    const more = notes.filter((note) => !splitHeading(cell.text).notes.includes(note));
    const heading = cell.text + more.map((note) => ` (${note})`).join('');
    return { heading, text: own.blank ? '' : own.written, place: own.place, cell: own };
  });
}

const UNIT_AFTER_UNDERSCORE = /^((?:weighed_)?[^_]+(?:_rate|_gas)?)_(.+)$/;
/** Only a rate counts, so that `fuel type` is not taken for fuel. */
const UNIT_AFTER_SPACE = /^(.+?) +(\S+(?: per | ?\/ ?)\S+)$/i;

/** Finds a key's attribute, with the unit in its heading: `NOx (g/day)`, `NOx g/day` or `NOx_g_per_day`. */
function find(
  attributes: readonly Attribute[],
  key: string,
  others: readonly string[],
): (Attribute & { notes: string[] }) | undefined {
  const own = [key, ...others, `${key}排出量`].map(keyOf);
  const taken = Object.keys(HEADINGS).map(keyOf);
  const found = attributes.flatMap((attribute) => {
    const { name, notes } = splitHeading(attribute.heading);
    if (own.includes(name)) return [{ ...attribute, notes, rank: own.indexOf(name) }];
    const suffix =
      UNIT_AFTER_UNDERSCORE.exec(plain(attribute.heading)) ?? UNIT_AFTER_SPACE.exec(plain(attribute.heading));
    const hasSuffix = hasUnit(key) && suffix && own.includes(keyOf(suffix[1]!)) && !taken.includes(name);
    return hasSuffix ? [{ ...attribute, notes: [suffix[2]!], rank: 0 }] : [];
  });
  const [first, twin] = found.sort((a, b) => a.rank - b.rank);
  if (twin && twin.rank === first!.rank) refuse(twin.place, t`Two columns hold the ${key}.`, t`Keep one.`);
  return first;
}

/** A quantity's text, with the unit from its heading if it has none of its own. That unit is checked when it is read. */
function quantityOf({ text, notes, heading, place }: Attribute & { notes: string[] }): string {
  const [unit, other] = notes
    .filter((note) => !isHarmless(note) && !PER_UNIT.test(note))
    .sort((a, b) => Number(/\/|^(kw|ps)$/.test(b)) - Number(/\/|^(kw|ps)$/.test(a)));
  if (other !== undefined) refuseNote(other, heading, place);
  if (unit === undefined) return text;
  if (splitQuantity(text).unit === '') return `${text} ${unit}`;
  return /\/|^(kw|ps|馬力|ppm|倍)$/.test(unit) ? text : refuseNote(unit, heading, place);
}

function valueOf(key: string, attribute: Attribute & { notes: string[] }): unknown {
  if (hasUnit(key)) return quantityOf(attribute);
  const { text, notes, heading, place } = attribute;
  const vocabulary = { names: [key, ...HEADINGS[key]!], ...NOTES[key] };
  const stated = readNotes(notes, vocabulary, heading, place);
  if (key === 'name' || key === 'group' || key === 'factors') return text;
  if (key === 'hours') return plain(text).split(/\s*[,、;]\s*|\s+/);
  const [, digits, written] = /^([\d.,]+)\s*([^\d.,].*)$/.exec(plain(text)) ?? [];
  const inCell = written === undefined ? undefined : findUnit(written, vocabulary);
  const [unit, factor] = inCell ?? [stated.unit, stated.factor];
  const given = parseNumber(inCell ? digits! : text);
  const number = given && factor !== 1 ? Number((given * factor).toPrecision(15)) : given;
  if (key === 'load' && number !== undefined && unit) {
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
  { root, inputs: { warnings } }: Context,
): Located<z.infer<S>> {
  const emitted: string[] = andOwn(EMITTED, root);
  const places = new Map<string, Place>();
  const unread = new Set(
    attributes
      .filter(({ heading, text }) => text !== '' && !REMARKS.test(splitHeading(heading).name))
      .map(({ heading }) => heading),
  );
  const keys = Object.keys(schema.shape).flatMap((key) => (key === 'emission' ? emitted : key in HEADINGS ? key : []));
  const headingsOf = (key: string): string[] =>
    isSubstance(key) ? [rowOf(root, key as Emitted).japanese] : HEADINGS[key]!;
  const byKey = new Map(keys.map((key) => [key, find(attributes, key, headingsOf(key))]));
  refuseBroken([...byKey.values()].flatMap((found) => found?.cell ?? []));
  const read = (some: readonly string[]): Record<string, unknown> =>
    Object.fromEntries(
      some.flatMap((key) => {
        const found = byKey.get(key);
        if (found) places.set(key, found.place);
        if (found?.cell && (isSubstance(key) || AMOUNTS.includes(key))) warnIfMerged(found.cell, warnings);
        unread.delete(found?.heading ?? '');
        return found && found.text !== '' ? [[key, valueOf(key, found)]] : [];
      }),
    );
  const value = read(keys.filter((key) => key in HEADINGS));
  if ('emission' in schema.shape) value.emission = read(emitted);
  for (const heading of unread)
    warnings.add(
      { file: place.file, sheet: place.sheet },
      t`"${heading}" is not read.`,
      t`What is read here is ${keys.join(', ')}.`,
    );
  const placeOf = (key: string): Place => places.get(key) ?? place;
  const faults = (schema.safeParse({ ...value, ...('emission' in value && { emission: {} }) }).error?.issues ?? []).map(
    ({ path }) => {
      const key = String(path[0]);
      const field = schema.shape[key] as z.ZodType & { unwrap?: () => z.ZodType };
      const cause = key in value ? t`The ${key} cannot be ${JSON.stringify(value[key])}.` : t`The ${key} is missing.`;
      return {
        ...placeOf(key),
        cause,
        remedy: t`Give ${translate(String(field.description ?? field.unwrap?.().description))}.`,
      };
    },
  );
  if (faults.length > 0) throw new InputError(faults);
  return { value: value as z.infer<S>, placeOf };
}
