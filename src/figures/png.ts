// A picture's PNG for print. This is also all that a drawing worker runs.
import { Resvg } from '@resvg/resvg-js';
import sharp from 'sharp';
import { withFontFile } from './font-file.js';
import { FONT } from './svg.js';

const DOTS_PER_INCH = 300;

/** At 300 dpi a letter's white outline needs no smoothing. A browser would drop its kerning, so the SVG does not say so. */
const withPlainHalos = (svg: string): string =>
  svg.replace(/<text(?=[^>]* aria-hidden=)/g, '<text text-rendering="optimizeSpeed"');

async function drawn(svg: string): Promise<Uint8Array> {
  const tree = await withFontFile(
    svg,
    (file) =>
      new Resvg(withPlainHalos(svg), {
        dpi: DOTS_PER_INCH,
        font: { fontFiles: [file], loadSystemFonts: false, defaultFontFamily: FONT },
      }),
  );
  const { pixels, width, height } = tree.render();
  // This packs them four times as fast as resvg does.
  return sharp(pixels, { raw: { width, height, channels: 4 } })
    .withDensity(DOTS_PER_INCH)
    .png({ compressionLevel: 3 })
    .toBuffer();
}

let last: Promise<unknown> = Promise.resolve();

/** At 300 dpi of the printed size, with the bundled font. One is drawn at a time, since each takes tens of megabytes. */
export default function pngOf(svg: string): Promise<Uint8Array> {
  const png = last.then(() => drawn(svg));
  last = png.catch(() => undefined);
  return png;
}
