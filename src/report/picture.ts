import { renderAsync } from '@resvg/resvg-js';
import { packagedFile } from '../package.js';
import type { OutputFolder } from './output-folder.js';
import { FONT } from './svg.js';

const DOTS_PER_INCH = 300;

/** Draws an SVG picture at 300 dpi of its printed size, with the bundled font. */
async function pngBytes(svg: string): Promise<Uint8Array> {
  const font = packagedFile('@expo-google-fonts/biz-udpgothic/400Regular/BIZUDPGothic_400Regular.ttf');
  const image = await renderAsync(svg, {
    dpi: DOTS_PER_INCH,
    font: { fontFiles: [font], loadSystemFonts: false, defaultFontFamily: FONT },
  });
  return image.asPng();
}

/** Adds a picture as SVG and as PNG. */
export async function addPicture(folder: OutputFolder, stem: string, svg: string): Promise<void> {
  await folder.add(`${stem}.svg`, svg);
  await folder.add(`${stem}.png`, await pngBytes(svg));
}
