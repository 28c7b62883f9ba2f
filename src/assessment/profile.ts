import { groups, max, range, tickStep } from 'd3-array';
import { receptorTasks, runTasks } from '../engine/fields.js';
import { offsetPoint } from '../geometry/plane.js';
import type { Case, Receptor } from '../scenario/model.js';
import type { AssessOptions } from './case-result.js';
import { quantitiesOf } from './quantities.js';
import { assessReceptor, type Result } from './receptor.js';

/** Annual means along the line of a section (距離減衰). */
export interface Profile {
  name: string;
  /** The section's own receptors. */
  sides: Receptor[];
  /** Metres to the right of the centre line, rising. */
  offsetsM: number[];
  /** For each pollutant, the result at each offset. */
  results: Result[][];
}

/** The road manual predicts to this distance from the road's edge. */
const REACH_M = 150;

function offsetsOf(sides: readonly Receptor[]): number[] {
  const stated = sides.map(({ section }) => section!.rightM);
  const reachM = Math.max(REACH_M, max(stated, Math.abs)!);
  const outward = [...range(0, 10, 1), ...range(10, 30, 2), ...range(30, reachM, tickStep(0, reachM, 15)), reachM];
  return [...new Set([...outward.flatMap((each) => [-each, each]), ...stated])].sort((a, b) => a - b);
}

/** Each section's profile, computed as its own receptors are. */
export async function profilesOf(owner: Case, options: AssessOptions): Promise<Profile[]> {
  const quantities = quantitiesOf(owner).filter(({ period }) => period === 'year');
  const profiles: Profile[] = [];
  if (quantities.length === 0) return [];
  for (const [name, sides] of groups(
    owner.receptors.filter(({ section }) => section),
    ({ section }) => section!.name,
  )) {
    const offsetsM = offsetsOf(sides);
    const { at, section } = sides[0]!;
    const line = offsetsM.map((rightM) => ({
      ...sides[0]!,
      at: offsetPoint(at, section!.direction, 0, rightM - section!.rightM),
      section: { ...section!, rightM },
    }));
    const fields = await runTasks(receptorTasks(owner, line, options.backend, 'year'), options);
    const results = quantities.map((quantity) =>
      line.map((each, i) => assessReceptor(owner, each, quantity, fields, i)),
    );
    profiles.push({ name, sides, offsetsM, results });
  }
  return profiles;
}
