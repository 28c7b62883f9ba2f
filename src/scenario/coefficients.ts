import { RECALLED, SIGMA_Y } from '../../data/point.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import { CLASS_SPEEDS, speedClassOf } from '../weather/joint-frequency.js';
import type { Coefficients } from './model.js';
import type { CaseSpec } from './schema/case.js';

export function coefficientsOf(root: Entry<CaseSpec>): Coefficients {
  const entry = root.at('coefficients');
  const given = entry.value ?? {};
  const classSpeeds = given.class_speeds ?? CLASS_SPEEDS;
  if (classSpeeds.some((speedMS, i) => speedClassOf(speedMS) !== i)) {
    entry
      .at('class_speeds')
      .refuse(t`A speed lies outside its class.`, t`The classes begin at 0, 0.5, 1, 2, 3, 4, 6 and 8 m/s.`);
  }
  if (
    Object.values(given.sigma_y ?? {}).some((pieces) => pieces.slice(0, -1).some((piece) => piece[2] === undefined))
  ) {
    entry.at('sigma_y').refuse(t`A piece before the last has no end.`, t`Write [a, g, up to x].`);
  }
  const recalled = Object.entries(RECALLED).map(([name, value]) => [
    name,
    given[name as keyof typeof RECALLED] ?? value,
  ]);
  return {
    recalled: Object.fromEntries(recalled) as typeof RECALLED,
    sigmaY: { ...SIGMA_Y, ...given.sigma_y },
    classSpeeds,
    given: Object.keys(given),
  };
}
