import {
  type Emitted,
  EMITTED,
  emittedFor,
  isBuiltIn,
  isFall,
  ML_PER_MOLE,
  type Own,
  OWN_UNITS,
  type OwnRows,
  type Pollutant,
  type Substance,
  substanceOf,
  type SubstanceRow,
  SUBSTANCES,
} from '../../data/substances.js';
import { mapAll } from '../faults.js';
import { t } from '../language.js';
import { keyOf } from '../tables/text.js';
import type { Entry } from '../tables/yaml/entry.js';
import { childOf, entriesOf, type Tree } from '../tables/yaml/tree.js';
import type { Case } from './model.js';
import type { CaseSpec } from './schema/case.js';
import { UNIT_SPELLINGS } from './schema/own-substances.js';

/** The pollutants of the air to report, in the scenario's order. NO2 brings NOx with it. */
export function pollutantsOf(root: Entry<CaseSpec>): Pollutant[] {
  const listed: Substance[] = root.at('pollutants').value;
  return [...new Set(listed.flatMap((each) => (isFall(each) ? [] : [emittedFor(each), each])))];
}

export function emittedOf(root: Entry<CaseSpec>): Emitted[] {
  return [...new Set(pollutantsOf(root).map(emittedFor))];
}

/** A name goes into files' names and stands as a key beside these. */
const OWN_NAME = /^\p{L}[\p{L}\p{N}_+]{0,39}$/u;
const RESERVED = [
  ...SUBSTANCES,
  'NO',
  'hourly',
  'station',
  'year',
  'fiscal_year',
  'speed',
  'table',
  'gradient',
  'fleet',
  'name',
  'count',
  'group',
  'height',
  'hours',
];
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** The names that a scenario defines and may use, before it is checked. */
export function ownNamesIn(tree: Tree): string[] {
  return entriesOf(childOf(tree, 'substances'))
    .map(([name]) => name)
    .filter((name) => !isTaken(name));
}

function isTaken(name: string): boolean {
  return name in Object.prototype || DEVICE.test(name) || RESERVED.some((each) => keyOf(each) === keyOf(name));
}

function readOwnRows(root: Entry<CaseSpec>): OwnRows {
  const entries = root.at('substances').entries();
  const rows = mapAll(entries, ([name, entry]): [string, SubstanceRow] => {
    if (isTaken(name) || entries.find(([other]) => keyOf(other) === keyOf(name))![0] !== name)
      entry.refuse(
        t`The name "${name}" is already taken.`,
        t`Choose another. A built-in substance needs no entry here.`,
      );
    if (!OWN_NAME.test(name))
      entry.refuse(
        t`"${name}" cannot be a substance's name.`,
        t`Use up to 40 letters and digits, beginning with a letter. Its \`label\` can be any text.`,
      );
    const { label = name, molar_mass: molarMass } = entry.value;
    const unit = UNIT_SPELLINGS.get(entry.value.unit)!;
    const perGram = OWN_UNITS[unit] ?? (molarMass && ML_PER_MOLE / molarMass);
    return [
      name,
      {
        ...{ japanese: String(label), label: String(label), unit, form: unit === 'ppm' ? 'gas' : 'mass' },
        perGram: perGram ? { value: perGram, standing: 'given' } : undefined,
        decimals: { annual: 6, one_hour: 5 },
        mostAnnualMean: 1000,
      },
    ];
  });
  return new Map(rows);
}

const ownRows = new WeakMap<Entry<CaseSpec>, OwnRows>();

/** The rows of the scenario's own substances. Every row of a table asks, so they are read once. */
export function ownRowsOf(root: Entry<CaseSpec>): OwnRows {
  if (!ownRows.has(root)) ownRows.set(root, readOwnRows(root));
  return ownRows.get(root)!;
}

/** Any substance's row, while a case is loaded. */
export function rowOf(root: Entry<CaseSpec>, name: Substance): SubstanceRow {
  return isBuiltIn(name) ? substanceOf(name) : ownRowsOf(root).get(name)!;
}

/** Some built-in substances, and then the scenario's own. */
export function andOwn<S extends Substance>(names: readonly S[], root: Entry<CaseSpec>): (S | Own)[] {
  return [...names, ...(ownRowsOf(root).keys() as Iterable<Own>)];
}

export function perGramOf(root: Entry<CaseSpec>): Case['perGram'] {
  const given: Partial<Record<Emitted, number>> = root.at('coefficients').at('ml_per_gram').value ?? {};
  const pairs = andOwn(EMITTED, root).map((each) => [
    each,
    given[each] ? { value: given[each], standing: 'given' } : rowOf(root, each).perGram,
  ]);
  return Object.fromEntries(pairs) as Case['perGram'];
}

export const hasAnnual = (root: Entry<CaseSpec>): boolean => root.at('annual').value !== false;
