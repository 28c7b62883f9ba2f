// The choice of the roads' model.
import { RAISED_M } from '../../data/similarity.js';
import type { Site } from '../dispersion/surface-layer.js';
import { listSome } from '../faults.js';
import { t } from '../language.js';
import { inMonthsOf, type Observation } from '../weather/observations.js';
import type { Context } from './context.js';
import type { Case, Road, Similarity } from './model.js';
import type { SimilaritySpec } from './schema/roads.js';

/** The similarity model's settings, if it is chosen. */
export function similarityOf({ root }: Pick<Context, 'root'>): Similarity | undefined {
  const spec = root.at('road_model').value;
  if (typeof spec !== 'object' || spec.method !== 'similarity') return undefined;
  return { roughnessM: spec.roughness, initialSpreadM: spec.initial_spread };
}

export const siteOf = ({ similarity, anemometerHeightM }: Case): Site => ({
  roughnessM: similarity!.roughnessM,
  anemometerHeightM: anemometerHeightM!,
});

/** The hours that make a case's annual means by the similarity model. */
export function roadHoursOf({ observations, schedule }: Case): Observation[] {
  const { hours } = schedule?.weatherMonths ? inMonthsOf(observations!, schedule.weatherMonths) : observations!;
  return hours.filter(({ stability }) => stability);
}

/** The profile holds only well above what makes the ground rough, which is about ten times z₀ high. */
const LEAST_ANEMOMETER_ROUGHNESSES = 5;

export function warnOfRoadModel(owner: Case, { root, inputs }: Context): void {
  const { similarity, roads, anemometerHeightM, oneHours } = owner;
  if (!similarity) return;
  const entry = root.at('road_model').as<SimilaritySpec>();
  const named = (test: (road: Road) => unknown): string[] => [
    ...new Set(roads.filter(test).map(({ source }) => source)),
  ];
  const screened = named(({ shape, structure }) => shape.barrier || structure.barrierM);
  if (screened.length > 0)
    inputs.warnings.add(
      entry.place,
      t`The similarity model does not model the barrier of ${listSome(screened)}, beyond the source's height and initial spread.`,
      t`Take the values behind it as rough. A stated \`initial_spread\` serves every road, with a barrier or without.`,
    );
  const raised = named(({ shape }) => shape.sourceHeightM > RAISED_M);
  if (raised.length > 0)
    inputs.warnings.add(
      entry.place,
      t`The similarity model has not been checked for a road as high as ${listSome(raised)}. In stable air it keeps the plume aloft.`,
      t`Do not rely on its low values near the ground. Show the manual's beside them.`,
    );
  const lowestM = LEAST_ANEMOMETER_ROUGHNESSES * similarity.roughnessM;
  const low = named(({ shape }) => shape.sourceHeightM < lowestM);
  if (low.length > 0 && oneHours.some(({ speedAt }) => speedAt === 'source'))
    inputs.warnings.add(
      entry.at('roughness').place,
      t`A speed at the height of ${listSome(low)} is too near a roughness of ${similarity.roughnessM} m to give a wind profile. One-hour values may be far too low.`,
      t`Remove \`speed_at: source\`, and give the speed at the anemometer.`,
    );
  if (anemometerHeightM! < lowestM)
    inputs.warnings.add(
      entry.at('roughness').place,
      t`An anemometer at ${anemometerHeightM!} m is too low for a wind profile over a roughness of ${similarity.roughnessM} m.`,
      t`Check both. The roughness length is about a tenth of the height of what stands on the ground.`,
    );
}
