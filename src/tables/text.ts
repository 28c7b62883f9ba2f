import { LIMITS } from '../../data/limits.js';
import { refuse } from '../faults.js';
import { t } from '../language.js';

export function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, the zero half of digits and commas shows the byte order.
  const head = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(0) + zeros(1) < head.length / 10 || head.length === 0) return undefined;
  return zeros(1) > zeros(0) ? 'utf-16le' : 'utf-16be';
}

/** Joins a letter and its accent or dakuten, which macOS stores apart. Plain NFC would also change the kanji of some names. */
export function composed(text: string): string {
  const marks = /[\u0300-\u036f\u3099\u309a]/;
  return marks.test(text) ? text.replace(new RegExp(`.${marks.source}+`, 'gu'), (each) => each.normalize()) : text;
}

/** Without the Ctrl-Z that ends a DOS file. It goes before decoding, since Shift_JIS decoders turn it into another character. */
export function beforeEndMark(bytes: Uint8Array): Uint8Array {
  const end = bytes.findLastIndex((byte) => byte !== 0x1a && byte !== 0x0a && byte !== 0x0d && byte !== 0x20);
  const mark = bytes.indexOf(0x1a, end + 1);
  return mark < 0 ? bytes : bytes.subarray(0, mark);
}

/** Decodes UTF-8 (with or without a mark), UTF-16 or CP932, and makes every line end in `\n`. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const utf16 = utf16Encoding(bytes);
  for (const encoding of utf16 ? [utf16] : ['utf-8', 'shift_jis']) {
    try {
      const text = new TextDecoder(encoding, { fatal: true }).decode(utf16 ? bytes : beforeEndMark(bytes));
      if (!text.includes('\0')) return composed(text.replace(/\r+\n|\r/g, '\n').replace(/^\uFEFF+/, ''));
    } catch {
      // Not this encoding: try the next.
    }
  }
  return refuse({ file }, t`This is not text in UTF-8, UTF-16 or Shift_JIS (CP932).`, t`Save it again as UTF-8.`);
}

/** Makes full-width letters, digits and signs plain, and trims white space. */
export function plain(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  return text
    .normalize('NFKC')
    .replace(/[\u200B\uFEFF]/g, '')
    .replace(/[‐‑‒–—―−]/g, '-')
    .replace(/〜/g, '~')
    .trim();
}

/** A form of a heading or label in which case, spaces and underscores do not count. */
export function keyOf(text: string): string {
  return plain(text)
    .toLowerCase()
    .replace(/[\s_]+/g, '');
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED_NUMBER = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

/** Reads a number with full-width digits or thousands separators. Anything else is undefined. */
export function parseNumber(text: string): number | undefined {
  let digits = plain(text);
  if (!NUMBER.test(digits)) {
    if (!GROUPED_NUMBER.test(digits)) return undefined;
    digits = digits.replaceAll(',', '');
  }
  const value = Number(digits);
  return Number.isFinite(value) ? value : undefined;
}

/** A form of a label that is the same for `No３` and `no3`. It stays text: `1.10` is not `1.1`. */
export function labelKey(text: string): string {
  return plain(text).toLowerCase();
}

/** A form of a code that is the same for `01` and `1`, since a spreadsheet drops leading zeros. */
export function codeKey(text: string): string {
  return String(parseNumber(text) ?? labelKey(text));
}

export function sameLabel(a: string, b: string): boolean {
  return labelKey(a) === labelKey(b);
}

/** Refuses brackets nested so deeply that a parser would run out of stack. Those in names and comments cannot add up to it. */
export function checkBrackets(text: string, file: string): void {
  for (let i = 0, depth = 0; i < text.length; i++) {
    // Setting the case bit makes [ into {, and ] into }.
    const code = text.charCodeAt(i) | 32;
    depth = code === 123 ? depth + 1 : code === 125 ? Math.max(depth - 1, 0) : depth;
    if (depth > 5 * LIMITS.nesting)
      refuse(
        { file, line: text.slice(0, i).split('\n').length },
        t`Brackets are nested deeper than the limit of ${LIMITS.nesting}.`,
        t`Look for brackets that are not closed.`,
      );
  }
}
