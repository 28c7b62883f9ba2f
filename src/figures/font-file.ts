// resvg reads its font's file again for each letter, which for a whole Japanese font is a third of a map's time.
import { randomUUID } from 'node:crypto';
import { readFileSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from 'd3-array';
import { Blob, Face } from 'harfbuzzjs';
import subsetFont from 'subset-font';
import { packagedFile } from '../package.js';

export const WHOLE_FONT: string = packagedFile(
  '@expo-google-fonts/biz-udpgothic/400Regular/BIZUDPGothic_400Regular.ttf',
);
const WHOLE = readFileSync(WHOLE_FONT);
const KNOWN = new Set(new Face(new Blob(WHOLE)).collectUnicodes());

/** Every picture gets these, since markup writes some of them as entities. */
const ALWAYS = String.fromCharCode(...range(0x20, 0x7f), 0xa0);

function succeeds(job: () => void): boolean {
  try {
    job();
    return true;
  } catch {
    return false;
  }
}

/** Calls `use` with a short-lived font file of an SVG's own letters, or with the whole font if none can be written. */
export async function withFontFile<T>(svg: string, use: (file: string) => T): Promise<T> {
  const others = svg.replace(/[ -~\n]+/g, '');
  // Only the whole font shows a box for a letter that it lacks, and has what a letter and its mark join into.
  if (/\p{M}/u.test(others) || [...others].some((letter) => !KNOWN.has(letter.codePointAt(0)!))) return use(WHOLE_FONT);
  const font = await subsetFont(WHOLE, ALWAYS + others);
  const file = join(tmpdir(), `kazashimo-${randomUUID()}.ttf`);
  try {
    return use(succeeds(() => writeFileSync(file, font, { flag: 'wx' })) ? file : WHOLE_FONT);
  } finally {
    succeeds(() => unlinkSync(file));
  }
}
