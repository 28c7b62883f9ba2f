// The choice of the roads' model.
import { listSome } from '../faults.js';
import { t } from '../language.js';
import type { Context } from './context.js';
import type { Case, Similarity } from './model.js';
import type { SimilaritySpec } from './schema/roads.js';

/** The similarity model's settings, if it is chosen. */
export function similarityOf({ root }: Pick<Context, 'root'>): Similarity | undefined {
  const spec = root.at('road_model').value;
  if (typeof spec !== 'object' || spec.method !== 'similarity') return undefined;
  return { roughnessM: spec.roughness, initialSpreadM: spec.initial_spread };
}

/** The profile holds only well above what makes the ground rough, which is about ten times z₀ high. */
const LEAST_ANEMOMETER_ROUGHNESSES = 5;

export function warnOfRoadModel({ similarity, roads, anemometerHeightM }: Case, { root, inputs }: Context): void {
  if (!similarity) return;
  const entry = root.at('road_model').as<SimilaritySpec>();
  const screened = new Set(
    roads.filter(({ shape, structure }) => shape.barrier || structure.barrierM).map(({ source }) => source),
  );
  if (screened.size > 0)
    inputs.warnings.add(
      entry.place,
      t`The similarity model does not model the barrier of ${listSome([...screened])}, beyond the source's height and initial spread.`,
      t`Take the values behind it as rough. A stated \`initial_spread\` serves every road, with a barrier or without.`,
    );
  if (anemometerHeightM! < LEAST_ANEMOMETER_ROUGHNESSES * similarity.roughnessM)
    inputs.warnings.add(
      entry.at('roughness').place,
      t`An anemometer at ${anemometerHeightM!} m is too low for a wind profile over a roughness of ${similarity.roughnessM} m.`,
      t`Check both. The roughness length is about a tenth of the height of what stands on the ground.`,
    );
}
