import { group } from 'd3-array';
import type { Emitted } from '../../data/pollutants.js';
import { roadAnnualMean } from '../dispersion/road-annual.js';
import { sectionBase } from '../dispersion/road-line.js';
import type { Case, Receptor } from '../scenario/model.js';
import { evaluate, type EvaluateOptions } from './evaluate.js';
import type { Backend } from './job.js';
import { emissionInto, planJob } from './plan.js';

export interface EngineOptions extends EvaluateOptions {
  backend: Backend;
}

/** The annual mean from one group's sources at a receptor. */
export interface Contribution {
  pollutant: Emitted;
  group: string;
  value: number;
}

/** What a section's own road gives by the manual's layout. */
function sectionShare({ section, heightM }: Receptor, parts: Omit<Contribution, 'value'>[]): number[] {
  if (!section) return parts.map(() => 0);
  const { road, direction, rightM } = section;
  const base = sectionBase(direction, rightM, { ...road.shape, receptorHeightM: heightM });
  return parts.map((part) => {
    const emission = emissionInto(road, part);
    return emission ? roadAnnualMean(base, road.wind, emission) : 0;
  });
}

/** Each receptor's contributions, by pollutant and group. A section adds all other sources to its own road's share. */
export async function contributionsAt(
  scenarioCase: Case,
  receptors: readonly Receptor[],
  options: EngineOptions,
): Promise<Contribution[][]> {
  const { emitted, groups, roads } = scenarioCase;
  const parts = emitted.flatMap((pollutant) => groups.map((group) => ({ pollutant, group })));
  const found = new Map<Receptor, Contribution[]>();
  for (const [street, some] of group(receptors, (receptor) => receptor.section?.street)) {
    const others = roads.filter((road) => !street?.includes(road));
    const job = planJob(
      parts.map((part) => ({ ...part, roads: others })),
      options.backend,
    );
    const layers = await evaluate(job, some, options);
    some.forEach((receptor, r) => {
      const own = sectionShare(receptor, parts);
      found.set(
        receptor,
        parts.map((part, l) => ({ ...part, value: own[l]! + layers[l]![r]! })),
      );
    });
  }
  return receptors.map((receptor) => found.get(receptor)!);
}

/** The annual mean of each emitted pollutant over a case's grid. */
export type GridFields = Map<Emitted, Float64Array>;

/** The fields of every case that has a grid. Cases on the same grid are computed together. */
export async function gridFields(cases: readonly Case[], options: EngineOptions): Promise<Map<Case, GridFields>> {
  const gridded = cases.filter((each) => each.grid);
  const fields = new Map(gridded.map((each): [Case, GridFields] => [each, new Map<Emitted, Float64Array>()]));
  for (const alike of group(gridded, (each) => JSON.stringify(each.grid)).values()) {
    const layers = alike.flatMap((owner) =>
      owner.emitted.map((pollutant) => ({ owner, pollutant, roads: owner.roads })),
    );
    const values = await evaluate(planJob(layers, options.backend), alike[0]!.grid!, options);
    layers.forEach(({ owner, pollutant }, l) => fields.get(owner)!.set(pollutant, values[l]!));
  }
  return fields;
}
