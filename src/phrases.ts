// How a text and its values are put together. The editor's page uses this too, so it needs nothing of Node.js.

export type Slot = string | number;

/** The key of t`There is no case "${name}".` is `There is no case "{0}".` */
export const keyOfParts = (parts: readonly string[]): string =>
  parts.reduce((text, part, i) => `${text}{${i - 1}}${part}`);

export const fill = (text: string, values: readonly Slot[]): string =>
  text.replace(/\{(\d+)\}/g, (_, i: string) => String(values[Number(i)]));
