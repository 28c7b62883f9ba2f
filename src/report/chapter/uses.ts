import { groups } from 'd3-array';
import type { Recalled } from '../../../data/point.js';
import type { Standing } from '../../../data/standing.js';
import { amountOf, type Emitted, type Pollutant, substanceOf } from '../../../data/substances.js';
import type { Quantity } from '../../assessment/quantities.js';
import type { No2Method } from '../../dispersion/no2.js';
import type { UsedRecord } from '../../emissions/recorded.js';
import { t } from '../../language.js';
import { type Case, type DailyMethod, drivenOf, type Period } from '../../scenario/model.js';
import { speedClassOf } from '../../weather/joint-frequency.js';
import { namedIn, substanceSymbol, substanceWord, unitText } from '../../wording/terms.js';
import { type Coefficient, formula } from './blocks.js';

/** The first of each kind of item, with the names of the cases that have that kind. */
export function distinct<T>(
  cases: readonly Case[],
  itemsOf: (owner: Case) => readonly T[],
  keyOf: (item: T) => unknown = (item) => JSON.stringify(item),
): { item: T; cases: string[] }[] {
  const all = cases.flatMap((owner) => itemsOf(owner).map((item) => ({ item, name: owner.name })));
  return groups(all, ({ item }) => keyOf(item)).map(([, same]) => ({
    item: same[0]!.item,
    cases: [...new Set(same.map(({ name }) => name))],
  }));
}

type Model = 'sections' | 'stacks' | 'downwash' | 'machines' | 'ships' | 'oneHour' | 'pointHour' | 'lid' | 'smoothing';

/** Which of the models some case uses. */
export function usesOf(cases: readonly Case[]): Record<Model, boolean> {
  const points = cases.flatMap((each) => each.points);
  const rated = (kind: string): boolean =>
    points.some(({ items }) => items.some(({ rating }) => rating?.kind === kind));
  return {
    sections: cases.some(({ receptors }) => receptors.some(({ section }) => section)),
    stacks: points.some(({ outlet }) => outlet.stack),
    downwash: points.some(({ outlet }) => outlet.stack?.tip),
    machines: rated('machine'),
    ships: rated('ship'),
    oneHour: cases.some(({ oneHours }) => oneHours.length > 0),
    pointHour: cases.some(
      (each) =>
        each.points.length > 0 &&
        each.oneHours.some(({ weathers }) => weathers.some(({ speedMS }) => speedClassOf(speedMS) > 0)),
    ),
    lid: cases.some(({ oneHours }) => oneHours.some(({ lidM }) => lidM)),
    smoothing: cases.some(({ smoothing }) => smoothing),
  };
}

/** A case's NO2 conversions, each with the group or the period that it is limited to. */
export function no2MethodsOf({
  pollutants,
  conversion,
  hasAnnual,
  oneHours,
  groups: present,
}: Case): { method: No2Method; group?: string; period?: Period }[] {
  if (!pollutants.includes('NO2')) return [];
  const isAlike = new Set(oneHours.map(({ no2 }) => JSON.stringify(no2))).size === 1;
  return [
    ...(hasAnnual ? [{ method: conversion.no2 }] : []),
    ...[...conversion.no2ByGroup]
      .filter(([group]) => present.includes(group))
      .map(([group, method]) => ({ group, method })),
    ...oneHours.map(({ no2, period }) => ({ method: no2, period: isAlike ? ('one-hour' as const) : period })),
  ];
}

export function dailyMethodsOf({ conversion }: Case): { pollutant: Pollutant; method: DailyMethod }[] {
  return Object.entries(conversion.daily).map(([pollutant, method]) => ({ pollutant: pollutant as Pollutant, method }));
}

/** A caption, with the cases that it is limited to. */
export function inCases(caption: string, some: readonly string[], all: readonly unknown[]): string {
  return some.length < all.length ? t`${caption} (${some.join(t`, `)})` : caption;
}

/** What the sources of the NOx manual are called in this scenario. */
export function pointsName(cases: readonly Case[]): string {
  const points = cases.flatMap((each) => each.points);
  if (points.every(({ outlet }) => outlet.stack)) return t`Stacks`;
  if (points.every(({ parking }) => parking)) return t`Car parks`;
  const hasMachines = points.some(({ items }) => items.some(({ rating }) => rating?.kind === 'machine'));
  return hasMachines ? t`Machinery and other sources` : t`Point, line and area sources`;
}

/** The first case that emits a substance. */
const emitterOf = (cases: readonly Case[], pollutant: Emitted): Case =>
  cases.find(({ emitted }) => emitted.includes(pollutant))!;

export const symbolOf = (cases: readonly Case[], pollutant: Emitted): string =>
  substanceSymbol(namedIn(emitterOf(cases, pollutant), pollutant));

export const rateUnit = (pollutant: Emitted, cases: readonly Case[]): string =>
  amountOf(substanceOf(pollutant, emitterOf(cases, pollutant)));

export const emittedOf = (cases: readonly Case[]): Emitted[] =>
  distinct(cases, ({ emitted }) => emitted).map(({ item }) => item);

export const vehicleClasses = (): ['small' | 'large', string][] => [
  ['small', t`Small`],
  ['large', t`Large`],
];

/** The test records that factors come from, each with what it is used for. */
export function recordsOf(owner: Case): (UsedRecord & { use: string })[] {
  const classes = Object.fromEntries(vehicleClasses());
  return [
    ...drivenOf(owner).flatMap(({ source, factors }) =>
      factors.flatMap(({ pollutant, records }) =>
        records.map((each) => ({ ...each, use: `${source} ${pollutant} ${classes[each.vehicleClass]}` })),
      ),
    ),
    ...owner.points.flatMap(({ items }) =>
      items.flatMap(({ name, rating }) =>
        rating?.kind === 'machine' ? rating.records.map((each) => ({ ...each, use: name })) : [],
      ),
    ),
  ];
}

export const VERTICAL = formula`V = \exp\left(-\frac{\left(z-H\right)^2}{2\sigma_z^2}\right) + \exp\left(-\frac{\left(z+H\right)^2}{2\sigma_z^2}\right)`;
export const PLUME = formula`C = \frac{Q}{2\pi u \sigma_y \sigma_z} \exp\left(-\frac{y^2}{2\sigma_y^2}\right) V`;

export const standingOf = ({ coefficients }: Case, key: string): Standing =>
  coefficients.given.includes(key) ? 'given' : 'recalled';

/** Gives a function for the row of a coefficient that a case may set. */
export const recalledRows =
  (owner: Case) =>
  (name: string, key: keyof Recalled): Coefficient => [
    name,
    String(owner.coefficients.recalled[key]),
    standingOf(owner, key),
  ];

export const nameWithUnit = (quantity: Quantity): string => `${substanceWord(quantity)} (${unitText(quantity.unit)})`;
