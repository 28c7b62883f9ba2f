// The files that `kazashimo weather` writes from hourly observations.
import { isDayHour } from '../../data/road.js';
import type { LandUse } from '../../data/weather.js';
import { jointFrequencyCsv, rosesCsv } from '../exports/weather.js';
import { type RosePanel, windRoseSvg } from '../figures/wind-rose.js';
import type { OutputFolder } from '../folder/output.js';
import { inLanguage, periodText, t } from '../language.js';
import { formatPeriod, hourOf, seasonOf, SEASONS } from '../tables/calendar.js';
import type { Inputs } from '../tables/files.js';
import { HOURS, hoursInSpans } from '../tables/hours.js';
import { jointFrequencyOf } from '../weather/joint-frequency.js';
import type { Observation, Observations } from '../weather/observations.js';
import { roseOf } from '../weather/rose.js';
import { seasonalRoseOf } from '../weather/seasonal-rose.js';
import { windByHourOf } from '../weather/wind-by-hour.js';
import { addPicture } from './pictures.js';

interface TableOptions {
  anemometerHeight?: number;
  landUse?: LandUse;
  sourceHeight: number;
  hours?: readonly string[];
}

export async function addTables(
  folder: OutputFolder,
  observed: Observations,
  options: TableOptions,
  inputs: Inputs,
): Promise<void> {
  const { anemometerHeight: anemometerHeightM, landUse, sourceHeight } = options;
  const { place, counts } = observed;
  const working = options.hours ? hoursInSpans(options.hours, place) : HOURS;
  if (anemometerHeightM !== undefined && landUse) {
    const wind = windByHourOf(observed, { anemometerHeightM, landUse }, sourceHeight);
    await folder.add(
      'wind-by-hour.csv',
      rosesCsv(
        'hour',
        wind.map((rose, i) => [i + 1, rose]),
        'weak',
      ),
    );
  } else {
    inputs.warnings.add(
      place,
      t`Wind by hour is not written, since it is at source height.`,
      t`Give --anemometer-height and --land-use.`,
    );
  }
  if (counts.withStability >= observed.minimumHours) {
    await folder.add('joint-frequency.csv', jointFrequencyCsv(jointFrequencyOf(observed, working)));
  } else {
    inputs.warnings.add(
      place,
      t`The joint frequency is not written, since ${counts.withStability} hours have a stability class.`,
      t`Take insolation from another station with --sky.`,
    );
  }
  await folder.add('seasonal-rose.csv', rosesCsv('season', seasonalRoseOf(observed, working), 'calm'));
}

export async function addRoses(
  folder: OutputFolder,
  { hours, station, period }: Observations,
  language: 'en' | 'ja',
): Promise<void> {
  const panel = (name: RosePanel['name'], holds: (hour: Observation) => boolean): RosePanel[] => {
    const some = hours.filter(holds);
    return some.length > 0 ? [{ name, rose: roseOf(some), hours: some.length }] : [];
  };
  const isDay = ({ time }: Observation): boolean => isDayHour(hourOf(time));
  const sheets = {
    year: panel('year', () => true),
    seasons: SEASONS.flatMap((season) => panel(season, ({ time }) => seasonOf(time) === season)),
    'day-night': [...panel('day', isDay), ...panel('night', (hour) => !isDay(hour))],
  };
  const draw = (panels: RosePanel[]): string =>
    windRoseSvg(panels, `${station} ${periodText(formatPeriod(period))}`.trim());
  for (const [name, panels] of Object.entries(sheets))
    await addPicture(
      folder,
      `rose-${name}`,
      inLanguage(language, () => draw(panels)),
    );
  await folder.add(
    'roses.csv',
    rosesCsv(
      'period',
      Object.values(sheets)
        .flat()
        .map(({ name, rose }) => [name, rose]),
      'calm',
    ),
  );
}
