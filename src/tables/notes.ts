// Notes in a heading's brackets. Each is understood, or the heading is refused.
import { listSome, type Place, refuse } from '../faults.js';
import { t, translate } from '../language.js';
import { keyOf, plain } from './text.js';

/** What a column's heading may say. */
export interface Vocabulary {
  /** The headings that it goes by. Messages give the first. */
  names: readonly string[];
  /** Its units, with the one in use first. In a map, each has the factor that converts it to that one. */
  units?: readonly string[] | Readonly<Record<string, number>>;
  /** Its other notes, by what they mean. */
  notes?: Readonly<Record<string, RegExp>>;
  /** What to do about another unit, where converting would not help. It goes through `translate`. */
  advice?: string;
  /** It holds names, which no note can change. */
  isLabel?: boolean;
}

/** What a heading's notes came to. */
export interface Reading {
  /** As the vocabulary spells it. Empty if none is stated. */
  unit: string;
  factor: number;
  /** The notes that mean something, by their meaning. */
  said: Readonly<Record<string, string>>;
}

export const NO_NOTES: Reading = { unit: '', factor: 1, said: {} };

const BRACKETS = /[([【〔]((?:[^()[\]【】〔〕]|\([^()]*\))*)[)\]】〕]/g;

/** Splits `風速 (平均, m/s)` into its name and its notes, each as a `keyOf`. */
export function splitHeading(text: string): { name: string; notes: string[] } {
  const heading = plain(text).replace(/^#/, '');
  const notes = [...heading.matchAll(BRACKETS)].flatMap(([, inside]) => inside!.split(/[,、;]/));
  return {
    name: keyOf(heading.replace(BRACKETS, '')),
    notes: notes.map((note) => keyOf(note).replace(/^(単位|units?):/, '')).filter((note) => !/^[-ー]*$/.test(note)),
  };
}

/** Notes that say where a value came from, or point to a footnote, and so leave its meaning as it is. */
const HARMLESS =
  /^((1時間|時間?|前?10分間?)?平均値?|1?時間値|毎?正時|(hourly|1h|10min)?(mean|average|avg|ave)\.?|hourly|(実測|測定|観測|確定|速報|計画|設計|予測|計算|推計|入力)値?|observed|measured|必須|任意|required|optional|単位なし|無次元|[注※*]+\d*|\d{1,2})$/;

export function isHarmless(note: string): boolean {
  return HARMLESS.test(note);
}

/** A unit with its signs left out, so that `MJ/m²`, `MJ/m**2` and `mj_m2` are the same. */
function unitKey(unit: string): string {
  const key = keyOf(unit).replace(/[μµ]/g, 'u');
  return key.replace(/[^\p{L}\d%]/gu, '') || key;
}

function unitNames({ units = [] }: Vocabulary): readonly string[] {
  return Array.isArray(units) ? (units as string[]) : Object.keys(units);
}

/** A unit as the vocabulary spells it, with its factor. */
export function findUnit(text: string, vocabulary: Vocabulary): [unit: string, factor: number] | undefined {
  const unit = unitNames(vocabulary).find((each) => unitKey(each) === unitKey(text));
  if (unit === undefined) return undefined;
  return [unit, Array.isArray(vocabulary.units) ? 1 : (vocabulary.units as Record<string, number>)[unit]!];
}

export function goesBy({ names }: Vocabulary, name: string): boolean {
  return names.some((each) => keyOf(each) === name);
}

const meaningOf = (note: string, { notes = {} }: Vocabulary): string | undefined =>
  Object.keys(notes).find((meaning) => notes[meaning]!.test(note));

/** The first note that a vocabulary cannot account for. */
export function strangeNote(notes: readonly string[], vocabulary: Vocabulary): string | undefined {
  const isKnown = (note: string): boolean =>
    Boolean(findUnit(note, vocabulary) ?? meaningOf(note, vocabulary)) || isHarmless(note) || goesBy(vocabulary, note);
  return vocabulary.isLabel ? undefined : notes.find((note) => !isKnown(note));
}

export function refuseNote(note: string, heading: string, place: Place): never {
  return refuse(
    place,
    t`The note "${note}" in the heading "${heading}" is not understood.`,
    t`If it is only a remark, remove it. If it changes what the values mean, correct the values first.`,
  );
}

/** Understands every note of a heading, or refuses one by name. */
export function readNotes(notes: readonly string[], vocabulary: Vocabulary, heading: string, place: Place): Reading {
  const strange = strangeNote(notes, vocabulary);
  const units = notes.map((note) => findUnit(note, vocabulary)).filter((each) => each !== undefined);
  const [unit = '', factor = 1] = units[0] ?? [];
  if (strange !== undefined && (unit !== '' || !vocabulary.units)) refuseNote(strange, heading, place);
  if (strange !== undefined)
    refuse(
      place,
      t`The column "${heading}" is in "${strange}".`,
      vocabulary.advice
        ? translate(vocabulary.advice)
        : t`Convert its values to ${unitNames(vocabulary)[0]!}, and head it so. If that is a remark and not a unit, remove it.`,
    );
  if (units.some(([, other]) => other !== factor))
    refuse(
      place,
      t`The heading "${heading}" states two units: ${listSome(units.map(([name]) => name))}.`,
      t`Keep the one that its values are in.`,
    );
  const said = notes.flatMap((note) => (meaningOf(note, vocabulary) ? [[meaningOf(note, vocabulary)!, note]] : []));
  return { unit, factor, said: Object.fromEntries(said) as Reading['said'] };
}
