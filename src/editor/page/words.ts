import { fill, keyOfParts, type Slot } from '../../phrases.js';

let texts = new Map<string, string>();

export function setTexts(byEnglish: Record<string, string>): void {
  texts = new Map(Object.entries(byEnglish));
}

/** A text in the page's language, from the same files as the command's. */
export function t(parts: TemplateStringsArray, ...values: Slot[]): string {
  const key = keyOfParts(parts);
  return fill(texts.get(key) ?? key, values);
}
