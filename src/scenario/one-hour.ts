import { isDayHour, ROAD } from '../../data/road.js';
import { POLLUTANTS, substanceOf } from '../../data/substances.js';
import { ROAD_WIND_EXPONENT } from '../../data/weather.js';
import { listSome, mapAll } from '../faults.js';
import { t } from '../language.js';
import { hoursInSpans } from '../tables/hours.js';
import { plain } from '../tables/text.js';
import type { Entry } from '../tables/yaml/entry.js';
import { parseDirection } from '../weather/directions.js';
import { windAtHeightMS } from '../weather/profile.js';
import { isDayClass, stabilitiesAt } from '../weather/stability.js';
import { checkConcentration } from './background.js';
import type { Context } from './context.js';
import { loadNo2Method } from './conversion.js';
import type { Case, OneHour, Sources } from './model.js';
import { pollutantsOf } from './pollutants.js';
import type { OneHourSpec } from './schema/case.js';
import { anemometerHeightM, landUseOf } from './weather.js';

/** Calm, weak wind, the slowest plume, and the speeds of the classes with their starts up to 4 m/s. */
const SEARCHED_SPEEDS_MS = [0, 0.7, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 7, 10];

function directionsOf(entry: Entry<OneHourSpec['direction']>): number[] | undefined {
  if (!entry.given) return undefined;
  return mapAll(entry.items(), (item) => {
    const given = item.value!;
    const sector =
      typeof given === 'number' ? given / 22.5 : /\d/.test(plain(given)) ? undefined : parseDirection(given);
    return typeof sector === 'number'
      ? 22.5 * sector
      : item.refuse(
          t`"${given}" is not a direction.`,
          t`Write NNE, 北北東 or a number of degrees. For calm, remove \`direction\` and give speed: 0.`,
        );
  });
}

function weathersOf(
  entry: Entry<OneHourSpec>,
  speeds: number[],
  hour: number | undefined,
  { points }: Sources,
): OneHour['weathers'] {
  const stated = entry.at('stability').value;
  const times = hour === undefined ? [false, true] : [isDayHour(hour)];
  return speeds.flatMap((speedMS) => {
    if (stated)
      return [stated].flat().map((stability) => ({
        speedMS,
        stability,
        isDay: hour === undefined ? isDayClass(stability, false) : times[0]!,
      }));
    const classes = points.length > 0 ? stabilitiesAt(speedMS) : ['D' as const];
    return classes.flatMap((stability) =>
      times.filter((isDay) => isDayClass(stability, isDay) === isDay).map((isDay) => ({ speedMS, stability, isDay })),
    );
  });
}

function checkBackground(entry: Entry<OneHourSpec>, { root, inputs }: Context): OneHour['background'] {
  const place = entry.at('background');
  const background = place.value ?? {};
  const pollutants = pollutantsOf(root);
  mapAll(POLLUTANTS, (each) => background[each] !== undefined && checkConcentration(place, each, background[each]));
  if (
    pollutants.includes('NO2') &&
    !(background.NOx && background.NO2 !== undefined && background.NO2 <= background.NOx)
  ) {
    place.refuse(
      t`One-hour NO2 needs its own NOx and NO2 backgrounds, with NOx above 0 and not below NO2.`,
      t`Under \`one_hour\`, add background: { NOx: …, NO2: … }.`,
    );
  }
  mapAll(
    pollutants.filter((each) => background[each] === undefined),
    (each) => {
      const [cause, remedy] = [
        t`There is no one-hour background of ${each}, so it is not judged.`,
        t`Under \`one_hour\`, add background: { ${each}: … }.`,
      ];
      if (root.at('targets').at(each).at('one_hour').given) place.refuse(cause, remedy);
      if (substanceOf(each).standard?.hourly) inputs.warnings.add(place.place, cause, remedy);
    },
  );
  return background;
}

export async function loadOneHour(
  sources: Sources,
  where: Pick<Case, 'receptors' | 'grid'>,
  context: Context,
): Promise<OneHour | undefined> {
  const { root, inputs } = context;
  const entry = root.at('one_hour').as<OneHourSpec>();
  if (!entry.given) return undefined;
  const { speed, speed_at: speedAt = 'anemometer', hour: span, minutes = 60, lid: lidM, grid } = entry.value;
  const hours = span === undefined ? [] : hoursInSpans([span], entry.at('hour').place);
  if (hours.length > 1) entry.at('hour').refuse(t`This is more than one hour.`, t`Write one, such as 8-9.`);
  const resting = sources.points
    .filter((source) => hours.some((hour) => !source.hours.includes(hour)))
    .map(({ name }) => name);
  if (resting.length > 0)
    inputs.warnings.add(
      entry.at('hour').place,
      t`${listSome(resting)} will not be working in this hour.`,
      t`Choose another hour if it should count.`,
    );
  const odd = [entry.at('stability').value ?? []]
    .flat()
    .find((each) => hours.some((hour) => isDayClass(each, isDayHour(hour)) !== isDayHour(hour)));
  if (odd)
    inputs.warnings.add(entry.place, t`Class ${odd} does not occur at ${span!}.`, t`Check \`hour\` and \`stability\`.`);
  const roadHeights = [...new Set(sources.roads.map(({ shape }) => shape.sourceHeightM))];
  const heights = [
    ...roadHeights,
    ...sources.points.map(({ outlet }) => outlet.heightM),
    ...where.receptors.map(({ heightM }) => heightM),
    where.grid?.heightM ?? 0,
  ];
  if (heights.some((heightM) => heightM >= (lidM ?? Infinity)))
    entry
      .at('lid')
      .refuse(
        t`A source or a receptor lies above the lid.`,
        t`Check \`lid\`, in metres above the ground. If it is right, leave what lies above it out of this case.`,
      );

  const roadExponent = speedAt === 'anemometer' && roadHeights.length > 0 ? ROAD_WIND_EXPONENT[landUseOf(context)] : 0;
  const anemometerM = speedAt === 'anemometer' ? anemometerHeightM(context) : 1;
  // A road is at its worst in the slowest wind that is not weak.
  const slowest = roadHeights
    .filter(Boolean)
    .map(
      (heightM) =>
        Math.floor(100 * (ROAD.weakWindMS / windAtHeightMS(1, anemometerM, heightM, roadExponent)) + 1) / 100,
    );
  const speeds = speed === undefined ? [...new Set([...SEARCHED_SPEEDS_MS, ...slowest])] : [speed].flat();

  const no2 = await loadNo2Method(entry.at('no2').given ? entry.at('no2') : root.at('conversion').at('no2'), context);
  if (!entry.at('no2').given && no2.method !== 'ratio' && pollutantsOf(root).includes('NO2')) {
    inputs.warnings.add(
      entry.place,
      t`One-hour NO2 is converted by ${no2.method}, which is fitted to annual means.`,
      t`State the method to use as \`no2\` under \`one_hour\`, such as no2: ratio.`,
    );
  }
  return {
    directions: directionsOf(entry.at('direction')),
    weathers: weathersOf(entry, speeds, hours[0], sources),
    speedAt,
    roadExponent,
    hour: hours[0],
    minutes,
    lidM,
    background: checkBackground(entry, context),
    no2,
    onGrid: grid ?? where.receptors.length === 0,
  };
}
