import { max } from 'd3-array';
import { isDayHour, ROAD } from '../../data/road.js';
import { type Pollutant, substanceOf } from '../../data/substances.js';
import { ROAD_WIND_EXPONENT } from '../../data/weather.js';
import { needsBackground } from '../dispersion/no2.js';
import { listSome, mapAll, type Place } from '../faults.js';
import { t } from '../language.js';
import { hoursInSpans } from '../tables/hours.js';
import { plain } from '../tables/text.js';
import type { Entry } from '../tables/yaml/entry.js';
import { parseDirection } from '../weather/directions.js';
import { windAtHeightMS } from '../weather/profile.js';
import { isDayClass, stabilitiesAt } from '../weather/stability.js';
import { checkConcentration, no2NeedsBackground } from './background.js';
import { effectOf } from './buildings.js';
import type { Context } from './context.js';
import { loadNo2Method } from './conversion.js';
import { type Background, type Case, feelsStability, type OneHour, type Sources, type Targets } from './model.js';
import { pollutantsOf } from './pollutants.js';
import { similarityOf } from './road-model.js';
import type { ConditionSpec, No2Spec } from './schema/case.js';
import { anemometerHeightM, landUseOf } from './weather.js';

/** A condition's key, or else the default that `one_hour` gives. */
export type Keys = <K extends keyof ConditionSpec>(key: K) => Entry<ConditionSpec[K]>;

/** Calm, weak wind, the slowest plume, and the speeds of the classes with their starts up to 4 m/s. */
const SEARCHED_SPEEDS_MS = [0, 0.7, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 7, 10];

/** In the similarity model a slow plume changes its shape with the speed, so any of these may be the worst. */
const SLOW_SPEEDS_MS = [0.5, 0.6, 0.8, 0.9, 1.2, 1.8];

function directionsOf(entry: Entry<ConditionSpec['direction']>): number[] | undefined {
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
  stated: ConditionSpec['stability'],
  speeds: number[],
  hour: number | undefined,
  hasClasses: boolean,
): OneHour['weathers'] {
  const times = hour === undefined ? [false, true] : [isDayHour(hour)];
  return speeds.flatMap((speedMS) => {
    if (stated)
      return [stated].flat().map((stability) => ({
        speedMS,
        stability,
        isDay: hour === undefined ? isDayClass(stability, false) : times[0]!,
      }));
    const classes = hasClasses ? stabilitiesAt(speedMS) : ['D' as const];
    return classes.flatMap((stability) =>
      times.filter((isDay) => isDayClass(stability, isDay) === isDay).map((isDay) => ({ speedMS, stability, isDay })),
    );
  });
}

/** A condition's own backgrounds replace the defaults one by one. */
function checkBackground(at: Keys, no2: Entry<No2Spec | undefined>, { root, inputs }: Context): OneHour['background'] {
  const [place, general] = [at('background'), root.at('one_hour').at('background')];
  const background: Background = { ...general.value, ...place.value };
  const pollutants = pollutantsOf(root);
  for (const entry of [general, place])
    mapAll(Object.entries(entry.value ?? {}), ([each, value]) => checkConcentration(entry, each as Pollutant, value));
  if (
    pollutants.includes('NO2') &&
    no2NeedsBackground(root, no2) &&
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
      if (root.at('targets').as<Targets>().at(each).at('one_hour').given) place.refuse(cause, remedy);
      if (substanceOf(each).standard?.hourly) inputs.warnings.add(place.place, cause, remedy);
    },
  );
  return background;
}

function hourOf(at: Keys, place: Place, { points }: Sources, { inputs }: Context): number | undefined {
  const span = at('hour').value;
  if (span === undefined) return undefined;
  const [hour, next] = hoursInSpans([span], at('hour').place) as [number, number?];
  if (next !== undefined) at('hour').refuse(t`This is more than one hour.`, t`Write one, such as 8-9.`);
  const resting = points.filter(({ hours }) => !hours.includes(hour)).map(({ name }) => name);
  if (resting.length > 0)
    inputs.warnings.add(
      at('hour').place,
      t`${listSome(resting)} will not be working in this hour.`,
      t`Choose another hour if it should count.`,
    );
  const odd = [at('stability').value ?? []]
    .flat()
    .find((each) => isDayClass(each, isDayHour(hour)) !== isDayHour(hour));
  if (odd) inputs.warnings.add(place, t`Class ${odd} does not occur at ${span}.`, t`Check \`hour\` and \`stability\`.`);
  return hour;
}

type Where = Pick<Case, 'receptors' | 'grid'>;

function checkLid(entry: Entry<ConditionSpec['lid']>, { roads, points }: Sources, where: Where): void {
  if (entry.value === undefined) return;
  const stacks = entry.value === 'effective-height' ? points.filter(({ outlet }) => outlet.stack) : [];
  const lidM =
    (entry.value === 'effective-height' ? max(stacks, ({ outlet }) => outlet.heightM) : entry.value) ??
    entry.refuse(
      t`A lid at the effective height needs a stack.`,
      t`Give a source its \`stack\`, or the lid's height in metres.`,
    );
  const heights = [
    ...roads.map(({ shape }) => shape.sourceHeightM),
    ...points.filter((each) => !stacks.includes(each)).map(({ outlet }) => outlet.heightM),
    ...where.receptors.map(({ heightM }) => heightM),
    where.grid?.heightM ?? 0,
  ];
  if (heights.some((heightM) => heightM >= lidM))
    entry.refuse(
      t`A source or a receptor lies above the lid.`,
      t`Check \`lid\`, in metres above the ground. If it is right, leave what lies above it out of this case.`,
    );
}

/** One set of keys, as conditions to try. `fixed` is the wind that its kind sets. */
export async function loadOneHour(
  at: Keys,
  place: Place,
  fixed: Pick<ConditionSpec, 'speed' | 'stability'> | undefined,
  { sources, where }: { sources: Sources; where: Where },
  context: Context,
): Promise<OneHour> {
  const { root, inputs } = context;
  const hour = hourOf(at, place, sources, context);
  checkLid(at('lid'), sources, where);
  const [speed, speedAt] = fixed
    ? [fixed.speed, 'source' as const]
    : [at('speed').value, at('speed_at').value ?? 'anemometer'];
  const similarity = sources.roads.length > 0 ? similarityOf(context) : undefined;
  const roadHeights = similarity ? [] : [...new Set(sources.roads.map(({ shape }) => shape.sourceHeightM))];
  const roadExponent = speedAt === 'anemometer' && roadHeights.length > 0 ? ROAD_WIND_EXPONENT[landUseOf(context)] : 0;
  const anemometerM = speedAt === 'anemometer' ? anemometerHeightM(context) : 1;
  // A road is at its worst in the slowest wind that is not weak.
  const slowest = roadHeights
    .filter(Boolean)
    .map(
      (heightM) =>
        Math.floor(100 * (ROAD.weakWindMS / windAtHeightMS(1, anemometerM, heightM, roadExponent)) + 1) / 100,
    );
  const speeds =
    speed === undefined
      ? [...new Set([...SEARCHED_SPEEDS_MS, ...slowest, ...(similarity ? SLOW_SPEEDS_MS : [])])]
      : [speed].flat();

  const no2Entry = at('no2').given ? at('no2') : root.at('conversion').at('no2');
  const no2 = await loadNo2Method(no2Entry, context);
  if (!at('no2').given && no2.method !== 'ratio' && needsBackground(no2) && pollutantsOf(root).includes('NO2')) {
    inputs.warnings.add(
      root.at('one_hour').place,
      t`One-hour NO2 is converted by ${no2.method}, which is fitted to annual means.`,
      t`State the method to use as \`no2\` under \`one_hour\`, such as no2: ratio.`,
    );
  }
  return {
    period: 'one-hour',
    directions: directionsOf(at('direction')),
    weathers: weathersOf(
      fixed?.stability ?? at('stability').value,
      speeds,
      hour,
      feelsStability({ ...sources, similarity }),
    ),
    speedAt,
    roadExponent,
    hour,
    minutes: at('minutes').value ?? 60,
    lidM: at('lid').value,
    buildingEffect: effectOf(at('building_effect').given ? at('building_effect') : root.at('building_effect'), context),
    background: checkBackground(at, no2Entry, context),
    no2,
    onGrid: at('grid').value ?? where.receptors.length === 0,
  };
}
