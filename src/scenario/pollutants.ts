import { type Emitted, EMITTED, emittedFor, isFall, type Pollutant, substanceOf } from '../../data/substances.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Case } from './model.js';
import type { CaseSpec } from './schema/case.js';

/** The pollutants of the air to report, in the scenario's order. NO2 brings NOx with it. */
export function pollutantsOf(root: Entry<CaseSpec>): Pollutant[] {
  const listed = root.at('pollutants').value;
  return [...new Set(listed.flatMap((each) => (isFall(each) ? [] : [emittedFor(each), each])))];
}

export function emittedOf(root: Entry<CaseSpec>): Emitted[] {
  return [...new Set(pollutantsOf(root).map(emittedFor))];
}

export function perGramOf(root: Entry<CaseSpec>): Case['perGram'] {
  const given: Partial<Record<Emitted, number>> = root.at('coefficients').at('ml_per_gram').value ?? {};
  const pairs = EMITTED.map((each) => [
    each,
    given[each] ? { value: given[each], standing: 'given' } : substanceOf(each).perGram,
  ]);
  return Object.fromEntries(pairs) as Case['perGram'];
}
