import { emittedFor, FALL, isFall, type Substance, substanceOf } from '../../data/substances.js';
import { no2Contribution, type No2Method } from '../dispersion/no2.js';
import type { Field } from '../engine/fields.js';
import { type Background, type Case, oneHourOf, type Period, PROJECT } from '../scenario/model.js';
import type { Season } from '../tables/calendar.js';

/** Something that is reported. */
export interface Quantity {
  pollutant: Substance;
  period: Period;
  unit: string;
  /** What the scenario calls a substance of its own. */
  label?: string;
}

export function quantityOf(owner: Case, pollutant: Substance, period: Period): Quantity {
  const { unit, label } = substanceOf(pollutant, owner);
  return { pollutant, period, unit, ...(label !== undefined && { label }) };
}

export function quantitiesOf(owner: Case): Quantity[] {
  const periods = [...(owner.hasAnnual ? ['year' as const] : []), ...owner.oneHours.map(({ period }) => period)];
  return [
    ...periods.flatMap((period) => owner.pollutants.map((pollutant) => quantityOf(owner, pollutant, period))),
    ...owner.seasons.map((period) => quantityOf(owner, FALL, period)),
  ];
}

/** The fields that add up to a quantity, in the groups' order; or the one that holds the project's part of it. */
export function fieldsFor({ pollutant, period }: Quantity, fields: readonly Field[], isProject = false): Field[] {
  const of = (name: Substance): Field[] =>
    fields.filter(
      (each) => each.period === period && each.pollutant === name && (each.group === PROJECT) === isProject,
    );
  const own = of(pollutant);
  return own.length > 0 ? own : of(emittedFor(pollutant));
}

export function backgroundFor({ pollutant, period }: Quantity, owner: Case, annual: Background): number | undefined {
  if (isFall(pollutant)) return annual[pollutant]?.[period as Season];
  return (oneHourOf(owner, period)?.background ?? annual)[pollutant];
}

/**
 * Gives a function for each field's share of a quantity at one receptor. NO2's conversion is not linear, so a group's
 * share is the rise when its NOx joins the groups before it (ours). A group with a method of its own is converted apart.
 */
export function sharesOf(
  quantity: Quantity,
  scenarioCase: Case,
  fields: readonly Field[],
  annual: Background,
): (index: number) => number[] {
  if (quantity.pollutant !== 'NO2') return (index) => fields.map(({ values }) => values[index]!);
  const { conversion } = scenarioCase;
  const { no2, background } = oneHourOf(scenarioCase, quantity.period) ?? { no2: conversion.no2, background: annual };
  const both = { NOx: background.NOx!, NO2: background.NO2! };
  const own = fields.map(({ group }): No2Method | undefined =>
    typeof group === 'string' ? conversion.no2ByGroup.get(group) : undefined,
  );
  return (index) => {
    let [noxSoFar, no2SoFar] = [0, 0];
    return fields.map(({ values }, i) => {
      if (own[i]) return no2Contribution(own[i], values[index]!, both);
      const before = no2SoFar;
      no2SoFar = no2Contribution(no2, (noxSoFar += values[index]!), both);
      return no2SoFar - before;
    });
  };
}

/** A quantity's whole contribution at every receptor. */
export function totalOf(quantity: Quantity, scenarioCase: Case, fields: readonly Field[]): Float64Array {
  const { values, group } = fields[0]!;
  if (fields.length === 1 && quantity.pollutant !== 'NO2') return values;
  const total = new Float64Array(values.length);
  if (fields.length === 1 && group === undefined) {
    // The usual case, a year's NOx in one field, is worth a loop that builds no lists.
    const { conversion, background } = scenarioCase;
    const both = { NOx: background.NOx!, NO2: background.NO2! };
    for (let i = 0; i < total.length; i++) total[i] = no2Contribution(conversion.no2, values[i]!, both);
    return total;
  }
  const sharesAt = sharesOf(quantity, scenarioCase, fields, scenarioCase.background);
  return total.map((_, i) => sharesAt(i).reduce((a, b) => a + b));
}

/** The project's part of a quantity at every receptor: the `total`, less what it would be with the existing sources alone. */
export function projectOf(quantity: Quantity, owner: Case, all: readonly Field[], total: Float64Array): Float64Array {
  const [[project], [first]] = [fieldsFor(quantity, all, true), fieldsFor(quantity, all)];
  if (project && quantity.pollutant !== 'NO2') return project.values;
  // With no field of the project's, the groups are apart, and the existing one is first.
  const existing = project
    ? { ...first!, values: first!.values.map((value, i) => Math.max(value - project.values[i]!, 0)) }
    : first!;
  return totalOf(quantity, owner, [existing]).map((value, i) => Math.max(total[i]! - value, 0));
}
