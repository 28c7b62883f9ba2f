import { type Language, t } from '../language.js';
import type { Fit } from '../monitoring/fit.js';
import type { Case } from '../scenario/model.js';
import { csvText } from '../exports/csv.js';
import { significant } from './numbers.js';
import type { OutputFolder } from '../folder/output.js';

/** The fitted conversions that a case uses. */
export function fitsOf({ conversion, pollutants }: Case): Fit[] {
  return [...(pollutants.includes('NO2') ? [conversion.no2] : []), ...Object.values(conversion.daily)].flatMap(
    ({ fit }) => fit ?? [],
  );
}

export function fitEquation({ method, a, b }: Omit<Fit, 'points'>): string {
  if (method === 'power') return `y = ${significant(a, 5)} x^${significant(b, 5)}`;
  return `y = ${significant(a, 5)} x ${b < 0 ? '-' : '+'} ${significant(Math.abs(b), 3)}`;
}

export function fitText(fit: Omit<Fit, 'points'>): string {
  const what =
    fit.method === 'power' ? t`NO2 against NOx` : t`${fit.pollutant ?? ''} daily value against annual mean`.trim();
  return t`Fit of ${what}: ${fitEquation(fit)}, n = ${fit.n}, R² = ${fit.r2.toFixed(3)}`;
}

/** Adds each fit's scatter plot and its points. */
export async function addFits(
  folder: OutputFolder,
  prefix: string,
  fits: readonly Fit[],
  language: Language,
): Promise<void> {
  for (const fit of fits) {
    const [{ scatterSvg }, { addPicture }] = await Promise.all([import('../figures/plots/scatter.js'), import('../figures/picture.js')]);
    const isPower = fit.method === 'power';
    const stem = prefix + (isPower ? 'NOx-to-NO2' : [fit.pollutant ?? [], 'daily'].flat().join('-'));
    await addPicture(folder, stem, scatterSvg(fit, language));
    await folder.add(`${stem}.csv`, csvText([isPower ? ['NOx', 'NO2'] : ['annual', 'daily'], ...fit.points]));
  }
}
