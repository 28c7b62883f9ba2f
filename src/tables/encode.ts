// Edited text back into a file's own bytes.
import { isUtf8 } from 'node:buffer';
import { diffArrays } from 'diff';
import iconv from 'iconv-lite';
import { beforeEndMark, composed, decodeText, utf16Encoding } from './text.js';

function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | 'cp932' {
  const utf16 = utf16Encoding(bytes) as 'utf-16le' | 'utf-16be' | undefined;
  return utf16 ?? (isUtf8(beforeEndMark(bytes)) ? 'utf-8' : 'cp932');
}

/**
 * `text` in the encoding of `original`, whose unchanged lines keep their very bytes and line endings. A new line ends
 * as the one before it does. Gives nothing if that encoding lacks one of its characters.
 */
export function encodeLike(original: Uint8Array, text: string, file: string): Uint8Array | undefined {
  const before = decodeText(original, file);
  if (before === text) return original;
  const encoding = encodingOf(original);
  // Lines are cut and joined as strings of the encoding's own units, which lose nothing.
  const units = encoding.startsWith('utf-16') ? encoding : 'latin1';
  const unitsOf = (bytes: Uint8Array): string => iconv.decode(Buffer.from(bytes), units, { stripBOM: false });
  const raw = unitsOf(units === 'latin1' ? beforeEndMark(original) : original);
  const mark = /^(\uFEFF|\xEF\xBB\xBF)*/.exec(encoding === 'cp932' ? '' : raw)![0];
  const parts = raw.slice(mark.length).split(/(\r+\n|\r|\n)/);
  const pieces: string[] = [];
  let [line, ending] = [0, parts[1] ?? '\n'];
  for (const { added, removed, value } of diffArrays(before.split('\n'), text.split('\n'))) {
    for (const each of value) {
      const own = added ? unitsOf(iconv.encode(each, encoding)) : parts[2 * line]!;
      if (!added) ending = parts[2 * line++ + 1] ?? ending;
      if (!removed) pieces.push(own, ending);
    }
  }
  const bytes = iconv.encode(mark + pieces.slice(0, -1).join(''), units);
  return decodeText(bytes, file) === composed(text) ? bytes : undefined;
}
