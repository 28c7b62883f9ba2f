// A picture's PNG for print. This is also all that a drawing worker runs.
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { packagedFile } from '../package.js';
import { render } from './render.js';
import { FONT } from './svg.js';

const DOTS_PER_INCH = 300;
const OPTIONS = {
  dpi: DOTS_PER_INCH,
  font: {
    fontBuffers: [
      readFileSync(packagedFile('@expo-google-fonts/biz-udpgothic/400Regular/BIZUDPGothic_400Regular.ttf')),
    ],
    defaultFontFamily: FONT,
  },
};

/** At 300 dpi a letter's white outline needs no smoothing. A browser would drop its kerning, so the SVG does not say so. */
const withPlainHalos = (svg: string): string =>
  svg.replace(/<text(?=[^>]* aria-hidden=)/g, '<text text-rendering="optimizeSpeed"');

let last: Promise<unknown> = Promise.resolve();

/** At 300 dpi of the printed size, with the bundled font. One is drawn at a time, since each takes tens of megabytes. */
export default function pngOf(svg: string): Promise<Uint8Array> {
  const png = last.then(() => {
    const { pixels, ...raw } = render(withPlainHalos(svg), OPTIONS, ({ pixels, width, height }) => ({
      pixels,
      width,
      height,
    }));
    return sharp(pixels, { raw: { ...raw, channels: 4 } })
      .withDensity(DOTS_PER_INCH)
      .png({ compressionLevel: 3 })
      .toBuffer();
  });
  last = png.catch(() => undefined);
  return png;
}
