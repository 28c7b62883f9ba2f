// The working of the terrain's correction.
import type { Result } from '../assessment/receptor.js';
import { plumeHeightM } from '../dispersion/one-hour.js';
import type { Release } from '../dispersion/release.js';
import { groundRiseM } from '../dispersion/terrain.js';
import { t } from '../language.js';
import type { Case } from '../scenario/model.js';
import { n, step, type Step } from './step.js';

function riseStep(sourceGroundM: number, receptorGroundM: number): Step {
  const expression = `max(${n(receptorGroundM)} − ${n(sourceGroundM)}, 0)`;
  return step(
    t`Rise of the ground h (the receptor's less the source's)`,
    expression,
    groundRiseM(sourceGroundM, receptorGroundM),
    'm',
  );
}

/** For one source in one hour. */
export function overGroundSteps(
  release: Release,
  lidM: number | undefined,
  sourceGroundM?: number,
  receptorGroundM?: number,
): Step[] {
  if (sourceGroundM === undefined || receptorGroundM === undefined) return [];
  const [rise, he] = [riseStep(sourceGroundM, receptorGroundM), n(plumeHeightM(release, lidM, 0))];
  const expression = `${he} − (1 − ${n(release.pathCoefficient!)}) × min(${he}, ${n(rise.value)})`;
  return [
    rise,
    step(t`Height over the receptor's ground He′`, expression, plumeHeightM(release, lidM, rise.value), 'm'),
  ];
}

const MOST_SOURCES = 5;

/** For a mean, in which every kind of weather has its own effective height. `names` are the sources that give most. */
export function groundSteps({ points }: Case, { ground }: Result, names: readonly string[]): Step[] {
  if (ground === undefined) return [];
  const grounds = new Map(points.map(({ name, groundM }) => [name, groundM!]));
  const rises = names
    .filter((name) => grounds.has(name))
    .slice(0, MOST_SOURCES)
    .map((name) => {
      const rise = riseStep(grounds.get(name)!, ground);
      return { ...rise, name: `${name}: ${rise.name}` };
    });
  return [step(t`The receptor's ground above sea level`, n(ground), ground, 'm'), ...rises];
}
