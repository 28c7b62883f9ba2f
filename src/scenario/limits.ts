import { sum } from 'd3-array';
import { LIMITS } from '../../data/limits.js';
import { type Place, refuse } from '../faults.js';
import { later, t, translate } from '../language.js';
import type { Case } from './model.js';

/** `what` is marked with `later`. */
export function checkCount(count: number, limit: number, what: string, place: Place): void {
  if (count > limit)
    refuse(
      place,
      t`There are ${count} ${translate(what)}, which is over the limit of ${limit}.`,
      t`Make it smaller, or split the cases or receptors among several scenarios. Sources that add up must stay together.`,
    );
}

/** Every case's results are held at once, so the limits are on their sum. */
export function checkSize(cases: readonly Case[], file: string): void {
  const values = (count: (owner: Case) => number, isGrid: boolean): number =>
    sum(cases, (owner) => {
      const { pollutants, seasons, oneHours, hourly } = owner;
      return (
        count(owner) *
        (pollutants.length * (1 + (hourly ? 3 : 0) + oneHours.filter(({ onGrid }) => onGrid || !isGrid).length) +
          seasons.length)
      );
    });
  checkCount(
    values(({ grid }) => (grid ? grid.columns * grid.rows : 0), true),
    LIMITS.gridValues,
    later('grid values in all cases'),
    { file },
  );
  checkCount(
    values(({ receptors }) => receptors.length, false),
    LIMITS.namedValues,
    later('results at named receptors'),
    { file },
  );
}
