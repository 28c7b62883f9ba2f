import { EMITTED, type Emitted, PER_GRAM, type Pollutant } from '../../data/substances.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Case } from './model.js';
import type { CaseSpec } from './schema/case.js';

/** The pollutants of the air to report, in the scenario's order. NO2 brings NOx with it. */
export function pollutantsOf(root: Entry<CaseSpec>): Pollutant[] {
  return [
    ...new Set(
      root
        .at('pollutants')
        .value.flatMap((each): Pollutant[] => (each === 'NO2' ? ['NOx', each] : each === 'dust' ? [] : [each])),
    ),
  ];
}

export function emittedOf(root: Entry<CaseSpec>): Emitted[] {
  return pollutantsOf(root).filter((each) => each !== 'NO2');
}

export function perGramOf(root: Entry<CaseSpec>): Case['perGram'] {
  const given: Partial<Record<Emitted, number>> = root.at('coefficients').at('ml_per_gram').value ?? {};
  const pairs = EMITTED.map((each) => [each, given[each] ? { value: given[each], standing: 'given' } : PER_GRAM[each]]);
  return Object.fromEntries(pairs) as Case['perGram'];
}
