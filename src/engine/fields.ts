// What a case's sources give at its receptors, as tasks for the engine.
import { group as groupBy, groups as groupsBy } from 'd3-array';
import { FALL, type Pollutant, type Substance } from '../../data/substances.js';
import { annualMeans } from '../dispersion/road-annual.js';
import { inSection } from '../dispersion/road-line.js';
import {
  ageingFor,
  agesOver,
  type Case,
  groundUnder,
  type GroupChoice,
  isFumigation,
  type OneHour,
  type Period,
  PROJECT,
  type Receptor,
} from '../scenario/model.js';
import { hasOwnShare } from '../scenario/sources/kinds.js';
import { type Layer, planAnnual, roadParts } from './annual/plan.js';
import type { Job } from './backends.js';
import { type DustLayer, planDust } from './dust/plan.js';
import { evaluate, type EvaluateOptions, secondsFor } from './evaluate.js';
import type { Backend } from './job.js';
import { planOneHour } from './one-hour/plan.js';
import { gridReceptors, type Receptors } from './tiles.js';

/** One pollutant over one period, from one group, from the project's or from all, at each of some receptors. */
export interface Field {
  owner: Case;
  /** NO2 has fields only where it forms on the way. A group that is converted afterwards holds its NOx there. */
  pollutant: Substance;
  period: Period;
  group?: GroupChoice;
  values: Float64Array;
  /** For one hour: the wind's degrees and the weather's index that were worst. */
  worst?: { degrees: Float64Array; weather: Float64Array };
}

/** A job on some receptors, and what its layers mean. */
interface Task {
  job: Job;
  receptors: Receptors;
  fieldsOf(layers: Float64Array[]): Field[];
}

/** Adds what a section's own road gives by the manual's layout. */
function addOwnRoad(values: Float64Array[], layers: readonly Layer[], receptors: readonly Receptor[]): void {
  receptors.forEach(({ section, heightM }, r) => {
    if (!section) return;
    const { road, direction, rightM } = section;
    const parts = layers.flatMap((layer, l) => roadParts(road, layer).map((part) => ({ ...part, wind: road.wind, l })));
    for (const [shape, terms] of groupBy(parts, (part) => part.shape)) {
      const means = annualMeans(
        inSection(direction, rightM),
        { ...shape, year: road.year, receptorHeightM: heightM },
        terms,
      );
      terms.forEach(({ l }, i) => (values[l]![r]! += means[i]!));
    }
  });
}

function annualTasks(
  all: readonly Layer[],
  receptors: Receptors,
  backend: Backend,
  named: readonly Receptor[] = [],
): Task[] {
  const taskOf = (layers: readonly Layer[], as?: Substance): Task[] => {
    const fieldsOf = (values: Float64Array[]): Field[] => {
      addOwnRoad(values, layers, named);
      return layers.map(({ owner, pollutant, group }, l) => ({
        owner,
        pollutant: as ?? pollutant,
        period: 'year',
        group,
        values: values[l]!,
      }));
    };
    return layers.length > 0 ? [{ job: planAnnual(layers, backend), receptors, fieldsOf }] : [];
  };
  const wanted = all.filter(({ owner }) => owner.hasAnnual);
  const aged = wanted
    .filter(({ owner, pollutant }) => pollutant === 'NOx' && agesOver(owner, 'year'))
    .map((layer) => ({
      ...layer,
      no2: ageingFor(layer.owner, 'year', layer.group === PROJECT ? undefined : layer.group),
    }));
  return [...taskOf(wanted), ...taskOf(aged, 'NO2')];
}

function dustLayers(owner: Case, groups: readonly GroupChoice[]): DustLayer[] {
  return owner.seasons.flatMap((period) => groups.map((group) => ({ owner, period, group })));
}

function dustTask(layers: readonly DustLayer[], receptors: Receptors, backend: Backend): Task[] {
  const fieldsOf = (values: Float64Array[]): Field[] =>
    layers.map((layer, l) => ({ pollutant: FALL, ...layer, values: values[l]! }));
  return layers.length > 0 ? [{ job: planDust(layers, backend), receptors, fieldsOf }] : [];
}

/** What is dispersed over a period. */
export const dispersedIn = (owner: Case, period: Period): Pollutant[] => [
  ...owner.emitted,
  ...(agesOver(owner, period) ? ['NO2' as const] : []),
];

/** The fields that a one-hour job's layers make. */
export function oneHourFields(owner: Case, { period }: OneHour, pollutant: Pollutant, values: Float64Array[]): Field[] {
  const worst = { degrees: values.at(-2)!, weather: values.at(-1)! };
  return owner.groups.map((group, l) => ({ owner, pollutant, period, group, values: values[l]!, worst }));
}

function oneHourTasks(
  owner: Case,
  wants: (oneHour: OneHour) => boolean,
  receptors: Receptors,
  backend: Backend,
  first?: Receptor,
): Task[] {
  return owner.oneHours
    .filter((oneHour) => wants(oneHour) && !isFumigation(oneHour))
    .flatMap((oneHour) =>
      dispersedIn(owner, oneHour.period).map((pollutant) => ({
        job: { ...planOneHour(owner, oneHour, pollutant, first), backend },
        receptors,
        fieldsOf: (values) => oneHourFields(owner, oneHour, pollutant, values),
      })),
    );
}

/** Receptors that can be computed together: the points, and each section's. */
export function batchesOf(receptors: readonly Receptor[]): Receptor[][] {
  return [...groupBy(receptors, (receptor) => receptor.section?.street).values()];
}

/** The tasks for one batch of receptors, group by group, for one period or for all. */
export function receptorTasks(owner: Case, batch: readonly Receptor[], backend: Backend, only?: Period): Task[] {
  const wants = (period: Period): boolean => period === (only ?? period);
  const without = batch[0]!.section?.street;
  const layers = owner.emitted.flatMap((pollutant) =>
    owner.groups.map((group) => ({ owner, pollutant, group, without })),
  );
  const placed = owner.terrain ? batch.map((each) => ({ ...each, groundM: groundUnder(owner, each) })) : batch;
  return [
    ...(wants('year') ? annualTasks(layers, placed, backend, batch) : []),
    ...dustTask(
      dustLayers(owner, owner.groups).filter(({ period }) => wants(period)),
      batch,
      backend,
    ),
    ...oneHourTasks(owner, ({ period }) => wants(period), placed, backend, batch[0]),
  ];
}

/**
 * The tasks for every grid. Cases on the same grid share them. Groups are kept apart if asked, or if NO2 needs it.
 * Otherwise the project has a field beside the whole, where something exists without it.
 */
export function gridTasks(cases: readonly Case[], backend: Backend, byGroup = false): Task[] {
  const groupsOf = (owner: Case, givesFall: boolean, needed = false): GroupChoice[] =>
    byGroup || needed ? owner.groups : [undefined, ...(hasOwnShare(owner, givesFall) ? ([PROJECT] as const) : [])];
  const layersOf = (owner: Case): Layer[] =>
    owner.emitted.flatMap((pollutant) =>
      groupsOf(owner, false, pollutant === 'NOx' && owner.conversion.no2ByGroup.size > 0).map((group) => ({
        owner,
        pollutant,
        group,
      })),
    );
  const shared = groupsBy(
    cases.filter((each) => each.grid),
    (each) => JSON.stringify(each.grid),
    (each) => each.terrain?.onGrid,
  );
  return shared
    .flatMap(([, byGround]) => byGround)
    .flatMap(([, alike]) => {
      const grid = gridReceptors(alike[0]!);
      return [
        ...annualTasks(alike.flatMap(layersOf), grid, backend),
        ...dustTask(
          alike.flatMap((owner) => dustLayers(owner, groupsOf(owner, true))),
          grid,
          backend,
        ),
        ...alike.flatMap((owner) => oneHourTasks(owner, ({ onGrid }) => onGrid, grid, backend)),
      ];
    });
}

/** About how many seconds a task takes. */
export function costOf({ job, receptors }: Task): number {
  return secondsFor(job, receptors);
}

/** Runs tasks one after another. */
export async function runTasks(tasks: readonly Task[], options: EvaluateOptions): Promise<Field[]> {
  const fields: Field[] = [];
  for (const task of tasks) fields.push(...task.fieldsOf(await evaluate(task.job, task.receptors, options)));
  return fields;
}
