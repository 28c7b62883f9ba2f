// Pictures as files.
import { csvText } from '../exports/csv.js';
import type { Draw } from '../figures/drawing.js';
import { Picture } from '../figures/picture.js';
import type { OutputFolder } from '../folder/output.js';
import type { Language } from '../language.js';
import type { Fit } from '../monitoring/fit.js';

/** Adds a picture as SVG and as PNG. */
export async function addPicture(
  folder: OutputFolder,
  stem: string,
  drawn: string | Picture,
  draw?: Draw,
): Promise<void> {
  const picture = typeof drawn === 'string' ? new Picture(drawn) : drawn;
  await folder.add(`${stem}.png`, await picture.png(draw));
  await folder.add(`${stem}.svg`, picture.svg);
}

/** Adds each fit's scatter plot and its points. */
export async function addFits(
  folder: OutputFolder,
  prefix: string,
  fits: readonly Fit[],
  language: Language,
): Promise<void> {
  for (const fit of fits) {
    const { scatterSvg } = await import('../figures/plots/scatter.js');
    const isPower = fit.method === 'power';
    const stem = prefix + (isPower ? 'NOx-to-NO2' : [fit.pollutant ?? [], 'daily'].flat().join('-'));
    await addPicture(folder, stem, scatterSvg(fit, language));
    await folder.add(`${stem}.csv`, csvText([isPower ? ['NOx', 'NO2'] : ['annual', 'daily'], ...fit.points]));
  }
}
