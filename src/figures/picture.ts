import { renderAsync } from '@resvg/resvg-js';
import type { Sheet } from '../geometry/sheet.js';
import { packagedFile } from '../package.js';
import { type Box, FONT, UNITS_PER_MM } from './svg.js';

const DOTS_PER_INCH = 300;
/** PNG's chunk for 11,811 pixels a metre, which is 300 dpi. It follows the signature and the header. */
const RESOLUTION_CHUNK = Buffer.from('000000097048597300002e2300002e230178a53f76', 'hex');
const HEADER_BYTES = 33;

/** A picture for print. Its PNG is drawn once, however many files hold it. */
export class Picture {
  readonly sizeMm: [width: number, height: number];
  /** The part that a document shows: a map without its sheet's margins, or else the whole. */
  readonly contentMm: Box;
  private drawn?: Promise<Buffer>;

  constructor(
    readonly svg: string,
    readonly onSheet?: { sheet: Sheet; content: Box },
  ) {
    const [width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg)!.slice(1).map(Number) as [number, number];
    const inMm = (units: number): number => units / UNITS_PER_MM;
    const box = onSheet?.content ?? { left: 0, top: 0, width, height };
    this.sizeMm = [inMm(width), inMm(height)];
    this.contentMm = { left: inMm(box.left), top: inMm(box.top), width: inMm(box.width), height: inMm(box.height) };
  }

  /** At 300 dpi of the printed size, with the bundled font. */
  png(): Promise<Buffer> {
    const font = packagedFile('@expo-google-fonts/biz-udpgothic/400Regular/BIZUDPGothic_400Regular.ttf');
    return (this.drawn ??= renderAsync(this.svg, {
      dpi: DOTS_PER_INCH,
      font: { fontFiles: [font], loadSystemFonts: false, defaultFontFamily: FONT },
    }).then((image) => {
      const bytes = image.asPng();
      // Only the garbage collector frees resvg's pixels, 35 MB a sheet, and it does not see their size. An unused
      // buffer as large takes no memory, but makes it run.
      void new ArrayBuffer(4 * image.width * image.height);
      return Buffer.concat([bytes.subarray(0, HEADER_BYTES), RESOLUTION_CHUNK, bytes.subarray(HEADER_BYTES)]);
    }));
  }
}
