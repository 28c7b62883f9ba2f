import temml from 'temml';

/** A formula in TeX as MathML, which a browser shows and Word's equations are made from. */
export function mathMarkup(tex: string): string {
  return temml.renderToString(tex, { displayMode: true, throwOnError: true });
}

/** A symbol's pieces. What follows `_` is lowered. */
export function symbolRuns(symbol: string): { text: string; isLowered: boolean }[] {
  return symbol.split(/_([\w*]+)/).map((text, i) => ({ text, isLowered: i % 2 === 1 }));
}
