// A Shapefile's attributes. The library's own reader garbles unlabelled CP932 and keeps deleted rows.
import { range } from 'd3-array';
import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import { composed, parseNumber } from '../../tables/text.js';
import type { Json } from './layer.js';

const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

/** The bytes decide, since a .cpg is often missing or left over from another file. It settles only a tie. */
function decoderOf(texts: readonly Uint8Array[], codePage: string): TextDecoder {
  const [utf8, cp932] = [new TextDecoder('utf-8'), new TextDecoder('shift_jis')];
  // A full field may end in half a character.
  const flaws = (decoder: TextDecoder): number =>
    texts.filter((bytes) => /\uFFFD[^\uFFFD\0 ]/.test(decoder.decode(bytes))).length;
  const [asUtf8, asCp932] = [flaws(utf8), flaws(cp932)];
  if (asUtf8 !== asCp932) return asUtf8 < asCp932 ? utf8 : cp932;
  const isWhole = texts.every((bytes) => !utf8.decode(bytes).includes('\uFFFD'));
  const hasJapanese = texts.some((bytes) => /[\u3040-\u9fff]/.test(utf8.decode(bytes)));
  return hasJapanese || (isWhole && !/932|jis/i.test(codePage)) ? utf8 : cp932;
}

/** A row for each shape, or undefined for one that was deleted. */
export function readDbase(bytes: Uint8Array, codePage: string, file: string): (Json | undefined)[] {
  const damaged = (): never =>
    refuse({ file }, t`This file is damaged or cut short.`, t`Download or export the file again.`);
  if (bytes.length <= FIELD_BYTES) damaged();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [count, start, rowBytes] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (rowBytes < 1 || start + count * rowBytes > bytes.length) damaged();
  const fields: { name: Uint8Array; isNumber: boolean; from: number; to: number }[] = [];
  for (let at = FIELD_BYTES; at + FIELD_BYTES <= start && bytes[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
    const [name, from] = [bytes.subarray(at, at + 11), fields.at(-1)?.to ?? 1];
    fields.push({
      name: name.subarray(0, name.includes(0) ? name.indexOf(0) : undefined),
      isNumber: 'NF'.includes(String.fromCharCode(bytes[at + 11]!)),
      from,
      to: from + bytes[at + 16]!,
    });
  }
  if ((fields.at(-1)?.to ?? 1) > rowBytes) damaged();
  const rows = range(count).map((i) => bytes.subarray(start + i * rowBytes, start + (i + 1) * rowBytes));
  const cellsOf = (row: Uint8Array): Uint8Array[] => fields.map(({ from, to }) => row.subarray(from, to));
  const isWide = (text: Uint8Array): boolean => text.some((byte) => byte > 0x7f);
  const sample = fields.map(({ name }) => name).filter(isWide);
  for (let i = 0; i < count && sample.length < 2000; i++) sample.push(...cellsOf(rows[i]!).filter(isWide));
  const decoder = decoderOf(sample, codePage);
  const textOf = (cell: Uint8Array): string =>
    composed(
      decoder
        .decode(cell)
        .replaceAll('\0', ' ')
        .trim()
        .replace(/\uFFFD$/, ''),
    );
  const names = fields.map(({ name }) => textOf(name));
  // An empty number is written as spaces or stars.
  const valueOf = (text: string, i: number): unknown =>
    !fields[i]!.isNumber ? text : /^\**$/.test(text) ? null : (parseNumber(text) ?? text);
  return rows.map((row) =>
    row[0] === DELETED
      ? undefined
      : Object.fromEntries(cellsOf(row).map((cell, i) => [names[i]!, valueOf(textOf(cell), i)])),
  );
}
