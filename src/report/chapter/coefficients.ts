// Every built-in coefficient that the scenario relies on, with how far it has been verified.
import { DUST, HAUL_SURFACES } from '../../../data/dust.js';
import { FUEL_DIVISOR } from '../../../data/machinery.js';
import { CONCAWE_FACTOR, type Recalled } from '../../../data/point.js';
import { ROAD } from '../../../data/road.js';
import type { Standing } from '../../../data/standing.js';
import { CURVES } from '../../../data/vehicles.js';
import { t } from '../../language.js';
import type { Case, RoadFactors } from '../../scenario/model.js';
import { type Block, paragraph, table } from './blocks.js';
import { dailyMethodsOf, distinct, no2MethodsOf, recordsOf, usesOf } from './uses.js';

type Row = [name: string, value: string, standing: Standing];

const only = (applies: unknown, ...rows: Row[]): Row[] => (applies ? rows : []);
const numbersOf = (method: object): string =>
  Object.entries(method)
    .flatMap(([key, value]) => (typeof value === 'number' ? [`${key} = ${value}`] : []))
    .join(', ');

function roadRows({ roads, observations, roadExponent }: Case): Row[] {
  const { sigmaY, sigmaZ, puff } = ROAD;
  const factors = roads.flatMap((road) => road.factors);
  const from = (origin: RoadFactors['origin']['small']): boolean =>
    factors.some((each) => Object.values(each.origin).includes(origin));
  const inTable = t`In the chapter's tables`;
  return only(
    roads.length,
    [
      t`Roads: σy and σz`,
      [
        sigmaY.factor,
        sigmaY.exponent,
        sigmaZ.factor,
        sigmaZ.exponent,
        sigmaZ.initialM,
        sigmaZ.initialWithBarrierM,
      ].join(', '),
      'read',
    ],
    [t`Roads: the puff's α and γ`, [puff.alpha, puff.gammaDay, puff.gammaNight].join(', '), 'read'],
    ...only(observations && roadExponent, [
      t`Roads: the wind's exponent`,
      `1/${Math.round(1 / roadExponent!)}`,
      'read',
    ]),
    ...only(
      roads.some(({ heightStanding }) => heightStanding === 'recalled'),
      [t`Roads: source height from the structure`, inTable, 'recalled'],
    ),
    ...only(from('built-in'), [
      t`Vehicles: built-in factors (the curves for ${CURVES.year}, or printed values)`,
      inTable,
      'recalled',
    ]),
    ...only(from('fleet'), [t`Vehicles: limits and base factors by model year`, inTable, 'checked']),
    ...only(
      factors.some(({ hasGradient }) => hasGradient),
      [t`Vehicles: the gradient correction`, '1 + k·i', 'recalled'],
    ),
  );
}

function pointRows(owner: Case): Row[] {
  const uses = usesOf([owner]);
  const { recalled, given, classSpeeds } = owner.coefficients;
  const unlessGiven = (key: string): Standing => (given.includes(key) ? 'given' : 'recalled');
  const row = (name: string, key: keyof Recalled): Row => [name, String(recalled[key]), unlessGiven(key)];
  const inTable = t`In the chapter's tables`;
  const hasEngineTable = owner.points.some(({ items }) =>
    items.some(({ rating }) => rating?.kind === 'machine' && rating.isBuiltIn),
  );
  return only(
    uses.points,
    [t`σz, the puffs' α and γ, and the wind's exponent p`, inTable, 'read'],
    [t`σ of a class between two`, t`Geometric mean`, 'recalled'],
    [t`The speeds that the classes stand for (m/s)`, classSpeeds.join(', '), unlessGiven('class_speeds')],
    ...only(owner.observations?.scheme === 'net-radiation' || owner.observations?.scheme === 'insolation', [
      t`Stability by radiation, from 2 m/s up`,
      'A – G',
      unlessGiven('stability_by_radiation'),
    ]),
    ...only(owner.observations?.scheme === 'cloud', [t`Stability by insolation and cloud`, 'A – G', 'read']),
    ...only(
      uses.stacks,
      [t`CONCAWE's factor`, String(CONCAWE_FACTOR), 'read'],
      row(t`Flue gas: density (g/Nm³)`, 'gas_density'),
      row(t`Flue gas: specific heat (cal/g·K)`, 'gas_specific_heat'),
      row(t`Air temperature (°C)`, 'air_temperature'),
      row(t`Briggs's factor`, 'briggs_factor'),
      row(t`dθ/dz by day (K/m)`, 'gradient_day'),
      row(t`dθ/dz by night (K/m)`, 'gradient_night'),
      row(t`The speed to which weak wind's rise is interpolated (m/s)`, 'weak_rise_speed'),
    ),
    ...only(
      uses.pointHour,
      [t`σy, and the one-hour formulas`, inTable, 'recalled'],
      row(t`σy: the exponent of averaging time`, 'averaging_exponent'),
    ),
    ...only(uses.machines, [t`Machines: the fuel rate's divisor`, String(FUEL_DIVISOR), 'read']),
    ...only(hasEngineTable, [t`Machines: EM and b`, inTable, 'recalled']),
    ...only(
      uses.ships,
      row(t`Ships: the NOx factor`, 'ship_nox_factor'),
      row(t`Ships: the NOx exponent`, 'ship_nox_exponent'),
    ),
  );
}

function otherRows(owner: Case): Row[] {
  const surfaces = new Set<number>(Object.values(HAUL_SURFACES));
  return [
    ...owner.emitted
      .filter((each) => each !== 'SPM')
      .map((each): Row => [
        t`${each}: ml in one gram`,
        String(owner.perGram[each].value),
        owner.perGram[each].standing,
      ]),
    ...only(
      owner.dust.length,
      [t`Dust fall: the wind's exponent`, String(DUST.windExponent), 'read'],
      [t`Dust fall: the reference value`, String(DUST.reference), 'read'],
    ),
    ...owner.dust
      .filter(({ kind, a }) => kind === 'route' && surfaces.has(a))
      .map(({ a, c }): Row => [t`Haul road: a and c`, `${a}, ${c}`, 'read']),
    ...recordsOf(owner)
      .filter(({ hasRecalled }) => hasRecalled)
      .map(({ name }): Row => [t`Exhaust test: ${name}`, t`The formulas so marked in its calculation`, 'recalled']),
    ...no2MethodsOf(owner)
      .filter(({ method }) => method.method !== 'ratio')
      .map(({ method }): Row => [`${t`NO2 from NOx`} (${method.method})`, numbersOf(method), method.standing]),
    ...dailyMethodsOf(owner).map(({ pollutant, method }): Row => [
      t`${pollutant}: the daily value (${method.method})`,
      numbersOf(method),
      method.standing,
    ]),
  ];
}

export function coefficientBlocks(cases: readonly Case[]): Block[] {
  const names = { recalled: t`Recalled`, read: t`Read elsewhere`, checked: t`Reproduces results` };
  const used = distinct(cases, (owner) => [...roadRows(owner), ...pointRows(owner), ...otherRows(owner)]).map(
    ({ item }) => item,
  );
  const rows = Object.entries(names).flatMap(([standing, label]) =>
    used.filter((row) => row[2] === standing).map(([name, value]) => [name, value, label]),
  );
  if (rows.length === 0) return [];
  return [
    paragraph(
      t`The program's built-in coefficients were not taken from the manuals themselves. The table lists each one that this prediction uses, least verified first. Those that the scenario states or fits are left out. Check them against the manuals before this chapter is signed.`,
    ),
    ...table({
      topic: t`Coefficients`,
      caption: t`Built-in coefficients used, and their standing`,
      headings: [t`Coefficient`, t`Value`, t`Standing`],
      rows,
      notes: [
        t`${names.recalled}: the usual form, not compared with any text.`,
        t`${names.read}: printed in a published assessment or on a public page.`,
        t`${names.checked}: gives the numbers that a published assessment prints.`,
      ],
    }),
  ];
}
