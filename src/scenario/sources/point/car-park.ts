// A car park: an area source for each level and group, whose emission follows its visits hour by hour.
import { sum } from 'd3-array';
import type { Emitted, Own } from '../../../../data/substances.js';
import { type ByClass, CLASSES, type Counts, visitGrams } from '../../../emissions/road-emission.js';
import { vehiclesText } from '../../../emissions/traffic-columns.js';
import { gather, listSome, mapAll, mapAllAsync, refuse } from '../../../faults.js';
import { later, t } from '../../../language.js';
import { HOURS } from '../../../tables/hours.js';
import { readIn } from '../../../tables/quantity.js';
import { Entry } from '../../../tables/yaml/entry.js';
import type { Context } from '../../context.js';
import type { Parking, PointSource, RoadFactors } from '../../model.js';
import { emittedOf, hasAnnual } from '../../pollutants.js';
import type { CarParkSpec } from '../../schema/car-park.js';
import { loadPolygons } from '../../shapes.js';
import { isObserved, loadJointFrequency } from '../../weather.js';
import { loadFactors } from '../road/factors.js';
import { vehiclesPerGram } from '../road/load.js';
import { loadGroups } from '../road/traffic.js';
import { scaledPoint } from './kind.js';
import { areaShape, type Shape } from './load.js';

const USUAL_HEIGHT_M = 1;
const G_MIN = { 'g/min': 1, 'mg/min': 1e-3, 'g/s': 60, 'mg/s': 0.06, 'g/h': 1 / 60, 'g/台・分': 1, 'g/分・台': 1 };

/** `share` is of the visits. */
type Level = Shape & { heightM: number; share: number };

const byClass = <T>(of: (vehicleClass: keyof Counts) => T): ByClass<T> => ({ small: of('small'), large: of('large') });
const forBoth = (given: number | ByClass<number>): ByClass<number> =>
  typeof given === 'number' ? byClass(() => given) : given;

async function loadLevels(entry: Entry<CarParkSpec>, context: Context): Promise<Level[]> {
  const shapeOf = async (polygon: Entry<unknown>): Promise<Shape> =>
    areaShape(await loadPolygons(polygon.as(), context), polygon.place);
  const [levels, whole] = [entry.at('levels'), await shapeOf(entry.at('polygon'))];
  if (!levels.given)
    return [entry.at('height').value ?? USUAL_HEIGHT_M]
      .flat()
      .map((heightM, _, all) => ({ ...whole, heightM, share: 1 / all.length }));
  if (entry.at('height').given)
    entry.at('height').refuse(t`Each of the \`levels\` has its own height.`, t`Remove this one.`);
  const spaces = sum(levels.value!, (each) => each.spaces);
  return mapAllAsync(levels.items(), async (level) => ({
    ...(level.at('polygon').given ? await shapeOf(level.at('polygon')) : whole),
    heightM: level.value!.height,
    share: level.value!.spaces / spaces,
  }));
}

/** No idling factor is built in, so each class that comes and idles needs its own. */
function idlingOf(
  entry: Entry<CarParkSpec['idling']>,
  comes: ByClass<boolean>,
  { root, inputs }: Context,
): Pick<Parking, 'idlingMinutes' | 'idlingGMin'> {
  const idlingMinutes = forBoth(entry.value?.minutes ?? 0);
  const idles = CLASSES.filter((each) => comes[each] && idlingMinutes[each] > 0);
  const ratesOf = (pollutant: Emitted): Entry<ByClass<string | number>> =>
    entry.at(pollutant as Exclude<Emitted, Own>).as();
  const lacking = emittedOf(root).filter((each) => !ratesOf(each).given);
  if (idles.length > 0 && lacking.length > 0) {
    const remedy = t`Add ${lacking[0]!}: { small: … g/min, large: … g/min } under \`idling\`, with 0 if there is none.`;
    if (lacking.length === emittedOf(root).length)
      entry.refuse(t`Idling has its minutes but no factor, and none is built in.`, remedy);
    inputs.warnings.add(entry.place, t`Idling has no factor for ${listSome(lacking)}, so none is counted.`, remedy);
  }
  const given = mapAll(
    emittedOf(root).filter((each) => !lacking.includes(each)),
    (pollutant) => {
      const rates = byClass((each) => {
        const { value, place } = ratesOf(pollutant).at(each);
        if (value === undefined && idles.includes(each))
          refuse(
            place,
            t`Idling has no ${pollutant} factor for ${vehiclesText(each)}.`,
            t`Add ${each}: … g/min, or 0 if there is none.`,
          );
        return readIn(value ?? 0, G_MIN, later('an idling factor'), place);
      });
      return [pollutant, rates] as const;
    },
  );
  return { idlingMinutes, idlingGMin: Object.fromEntries(given) };
}

/** The ml or mg a second of a pollutant from each class's visits, in hours 1 to 24. */
function hourlyRates(
  { visits, distanceM, idlingMinutes, idlingGMin }: Omit<Parking, 'byHour'>,
  { pollutant, gKm }: RoadFactors,
  context: Context,
): ByClass<number[]> {
  return byClass((each) => {
    const grams = visits[each].map(
      (count, i) =>
        count * visitGrams(distanceM[each], gKm[each][i]!, idlingMinutes[each], idlingGMin[pollutant]?.[each] ?? 0),
    );
    const perGram = vehiclesPerGram(pollutant, grams, context);
    return grams.map((value) => (perGram * value) / 3600);
  });
}

/** One group's visits to the whole car park, as a source's hours, weather and emission. */
function emissionOf(
  parking: Omit<Parking, 'byHour'>,
  jointFor: Awaited<ReturnType<typeof loadJointFrequency>>,
  context: Context,
): Pick<PointSource, 'hours' | 'joint' | 'items' | 'parking'> {
  const busy = HOURS.filter((hour) => CLASSES.some((each) => parking.visits[each][hour - 1]! > 0));
  const hours = busy.length > 0 ? busy : HOURS;
  const whileOpen = (values: readonly number[]): number => sum(values) / hours.length;
  const rates = parking.factors.map((each) => [each.pollutant, hourlyRates(parking, each, context)] as const);
  const byHour = rates.map(([pollutant, { small, large }]) => {
    const both = small.map((value, i) => value + large[i]!);
    // Rounding makes a steady day's weights exactly 1, and lets pollutants of one shape share their weather.
    const weights = both.some(Boolean)
      ? both.map((value) => Number((value / whileOpen(both)).toPrecision(12)))
      : HOURS.map((hour) => Number(hours.includes(hour)));
    const emitting = HOURS.filter((hour) => weights[hour - 1]! > 0);
    return [pollutant, { weights, joint: jointFor(emitting, weights) }] as const;
  });
  return {
    hours,
    joint: byHour[0]![1].joint,
    items: CLASSES.map((name) => ({
      name,
      count: 1,
      rates: Object.fromEntries(rates.map(([pollutant, own]) => [pollutant, whileOpen(own[name])])),
    })),
    parking: { ...parking, byHour: Object.fromEntries(byHour) },
  };
}

function warnOfUnweighted(sources: readonly PointSource[], entry: Entry<CarParkSpec>, context: Context): void {
  const isUneven = ({ parking }: PointSource): boolean =>
    Object.values(parking!.byHour).some((each) => !isObserved(each.joint) && new Set(each.weights).size > 1);
  if (hasAnnual(context.root) && !entry.at('joint_frequency').given && sources.some(isUneven))
    context.inputs.warnings.add(
      entry.place,
      t`The scenario's joint frequency is a table, so the weather is not weighted by the car park's busy hours.`,
      t`Use \`hourly\` weather in place of the table, or give the car park a \`joint_frequency\` of those hours.`,
    );
}

export async function loadCarPark(source: string, entry: Entry<CarParkSpec>, context: Context): Promise<PointSource[]> {
  const refuseEmpty = (): never =>
    entry
      .at('traffic')
      .refuse(
        t`The car park has no visits.`,
        t`Give its visits by hour, such as { project: visits.csv }, or remove it.`,
      );
  const { levels, traffic, factors, jointFor } = await gather({
    levels: () => loadLevels(entry, context),
    traffic: () =>
      entry.at('traffic').entries().length > 0 ? loadGroups(entry.at('traffic'), context) : refuseEmpty(),
    factors: async () => (await loadFactors(entry.at('factors'), context))(),
    jointFor: () => loadJointFrequency(entry.at('joint_frequency'), context),
  });
  const comes = byClass((each) => traffic.some(([, visits]) => visits[each].some(Boolean)));
  if (!comes.small && !comes.large) refuseEmpty();
  const [distance, idling] = [entry.at('distance'), idlingOf(entry.at('idling'), comes, context)];
  const distanceM = forBoth(distance.value);
  for (const value of [distanceM.small, distanceM.large].filter((each) => each > 0 && each < 5))
    context.inputs.warnings.add(
      distance.place,
      t`A visit is taken to drive ${value} m.`,
      t`For ${value} km, write ${1000 * value}.`,
    );
  for (const value of CLASSES.map((each) => idling.idlingMinutes[each]).filter((each) => each > 20))
    context.inputs.warnings.add(
      entry.at('idling').at('minutes').place,
      t`Every visit is taken to idle for ${value} minutes.`,
      t`For ${value} seconds, write ${Number((value / 60).toPrecision(3))}.`,
    );
  const sources = traffic.flatMap(([group, visits]) => {
    const whole = emissionOf({ visits, distanceM, factors, ...idling }, jointFor, context);
    return levels.map(({ heightM, share, ...shape }, i) => {
      const name = [source, ...(traffic.length > 1 ? [group] : []), ...(levels.length > 1 ? [i + 1] : [])].join('/');
      const daysPerYear = entry.at('days_per_year').value ?? 365;
      const level = scaledPoint({ name, source, group, ...shape, outlet: { heightM }, daysPerYear, ...whole }, share);
      return { ...level, items: level.items.map((item) => ({ ...item, count: 1 })) };
    });
  });
  warnOfUnweighted(sources, entry, context);
  return sources;
}
