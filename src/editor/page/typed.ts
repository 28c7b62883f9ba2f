// Between a value and the one line of text that a field of the form holds.
import { choicesOf, type FormSchema, formsOf, isScalar, memberOf } from '../schema-forms.js';
import { Parsed } from '../yaml/parsed.js';
import { flowText, type Value, Written } from '../yaml/values.js';

const isFreeText = (form: FormSchema): boolean => form.type === 'string' && choicesOf(form).length === 0;

/** Whether a form fits on one line. A list of texts does not, since a comma may be part of one. */
export const isInline = (form: FormSchema): boolean =>
  isScalar(form) ||
  (form.type === 'array' && formsOf(memberOf(form)!).every((each) => isInline(each) && !isFreeText(each)));

export const lineOf = (value: Value | undefined): string =>
  value === undefined || value === null ? '' : typeof value === 'string' ? value : flowText(value);

/** What a line stands for, among a key's forms. Full-width digits and `12,000` are numbers where a number may stand. */
export function typedValue(line: string, forms: readonly FormSchema[]): Value | undefined {
  const [text, half] = [
    line.trim(),
    line
      .trim()
      .normalize('NFKC')
      .replace(/^[−ー]/, '-'),
  ];
  if (text === '') return undefined;
  const chosen = forms.flatMap(choicesOf).find((each) => String(each) === half);
  if (chosen !== undefined) return chosen;
  const takes = (pattern: RegExp): boolean => forms.some(({ type }) => pattern.test(String(type)));
  const digits = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(half) ? half.replaceAll(',', '') : half;
  if (takes(/number|integer/) && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits))
    return String(Number(digits)) === digits ? Number(digits) : new Written(digits);
  const isFileName = takes(/string/) && /\.[a-z]\w{1,6}$/i.test(half);
  const lists = forms.filter(({ type }) => type === 'array');
  const maySplit = lists.some(isInline) && !isFileName && (!forms.some(isScalar) || /[,、]/.test(half));
  if (!maySplit && !(lists.length > 0 && /^\[.*\]$/.test(half))) return text;
  // A list may be typed without its outer brackets, or pasted from a spreadsheet.
  const items = text
    .replace(/[，、\t]/g, ', ')
    .replaceAll('［', '[')
    .replaceAll('］', ']');
  const readings = [items, `[${items}]`].map((each) => new Parsed(each));
  return readings.find(({ isSound, value }) => isSound && Array.isArray(value))?.value ?? text;
}
