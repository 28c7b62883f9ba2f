// The one place that decides whether a cell of an hourly file holds a reading.
import { parseNumber, plain } from '../text.js';

const MARK = /^([-ー×x*/#]+|欠測値?|欠|調整中|校正中?|点検中?|保守中?|停電|na|n\/a|#n\/a|#div\/0!|nan|null)$|[\]#]$/i;

/** JMA's flags for a normal and a nearly normal value. */
export const USABLE_FLAGS = ['8', '5'];

/** What the national hourly files (時間値データ) write for not measured, not reported and missing. */
export const NATIONAL_CODES = /^999[789]$/;

/** A cell's text without JMA's mark for a nearly normal value. Undefined if it says that there is no value. */
export function readingText(written: string): string | undefined {
  const text = plain(written).replace(/\s*\)$/, '');
  return /^[-ー]?$/.test(text) ? '' : MARK.test(text) ? undefined : text;
}

/** 999, 9998, 99.9, 0.999, -9999, 8888 and the like. */
const CODE = /^-?((9{2,}[789]|8{4,})(\.0+)?|9{2,}\.9*[789]|9\.9{2,}[789]|0\.9{2,}[789])$/;

export function mayBeCode(text: string): boolean {
  return CODE.test(text);
}

/**
 * A test of whether such a number in a column is a code for no value. It is a reading if one beside it comes near it,
 * or if the column often goes higher.
 */
export function codeTest(column: readonly string[]): (position: number) => boolean {
  const sizes = column.map(plain).map((text) => (mayBeCode(text) ? NaN : Math.abs(parseNumber(text) ?? NaN)));
  const sorted = sizes.filter((size) => size >= 0).sort((a, b) => b - a);
  const high = sorted[Math.floor(sorted.length / 50)] ?? 0;
  return (position) => {
    const size = Math.abs(parseNumber(column[position]!)!);
    return size > high && ![position - 1, position + 1].some((i) => sizes[i]! > size / 1.5);
  };
}
