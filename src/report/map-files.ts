// The files of `maps/` and `sections/`.
import type { GridResult } from '../assessment/grid.js';
import type { Case } from '../scenario/model.js';
import { contourGeojson } from '../exports/geojson.js';
import { csvText } from '../exports/csv.js';
import type { Figures } from '../figures/cache.js';
import { fileNamesOf, stemOf } from '../commands/file-names.js';
import type { OutputFolder } from '../folder/output.js';
import { addPicture } from '../figures/picture.js';

export async function writeMap(folder: OutputFolder, owner: Case, result: GridResult, figures: Figures): Promise<void> {
  const { pollutant, period, statistic, unit } = result;
  const { contours, picture } = figures.map(owner, result);
  const stem = `maps/${owner.name}/${stemOf(result)}`;
  await addPicture(folder, stem, picture);
  await folder.add(
    `${stem}.geojson`,
    contourGeojson(contours, { case: owner.name, pollutant, period, statistic, unit }, owner.crs),
  );
}

export async function writeProfiles(folder: OutputFolder, owner: Case, figures: Figures): Promise<void> {
  const plots = await figures.profiles(owner);
  const names = fileNamesOf(plots.map(({ profile }) => profile.name));
  for (const [i, { profile, picture }] of plots.entries()) {
    const stem = `sections/${owner.name}/${names[i]}`;
    const rows = profile.results.flatMap((line) =>
      line.flatMap(({ pollutant, groups, contribution, unit }, r) =>
        [...groups, { group: '', value: contribution }].map(({ group, value }) => [
          profile.offsetsM[r],
          pollutant,
          group,
          value,
          unit,
        ]),
      ),
    );
    await addPicture(folder, stem, picture);
    await folder.add(`${stem}.csv`, csvText([['offset', 'pollutant', 'group', 'contribution', 'unit'], ...rows]));
  }
}
