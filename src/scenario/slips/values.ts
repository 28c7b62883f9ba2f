// Warnings about scenarios that are valid, but probably not what was meant.
import { group } from 'd3-array';
import { type Emitted, substanceOf } from '../../../data/substances.js';
import { listSome } from '../../faults.js';
import { t } from '../../language.js';
import type { Context } from '../context.js';
import { warnOfUnknownGroups } from '../growth.js';
import { type Case, drivenOf, EXISTING, type RoadFactors } from '../model.js';
import { allSources } from '../sources/kinds.js';
import { warnOfPositions } from './positions.js';
import { warnOfSchedule } from './schedule.js';

/** A printed wind table holds for one source height. */
function warnOfSharedWind({ roads }: Case, { root, inputs }: Context): void {
  for (const sharing of group(roads, (road) => road.wind).values()) {
    const heights = [...new Set(sharing.map((road) => road.shape.sourceHeightM))].sort((a, b) => a - b);
    if (heights.length === 1) continue;
    inputs.warnings.add(
      root.at('weather').place,
      t`One wind table serves source heights of ${listSome(heights)} m, though it holds for only one.`,
      t`Use \`hourly\` weather in place of the table, or give the other roads their own \`wind_by_hour\`.`,
    );
  }
}

function warnOfGroupNames({ groups }: Case, { root, inputs }: Context): void {
  const alike = groups.find(
    (name) => name !== EXISTING && /^(ex[a-z]+ng|current|baseline|background)|現況|現状|既存|一般/i.test(name),
  );
  if (alike)
    inputs.warnings.add(
      root.at('sources').place,
      t`The group "${alike}" counts in the project's share.`,
      t`If it is there without the project, name it "${EXISTING}".`,
    );
}

function warnOfIdleConversion({ groups }: Case, context: Context): void {
  warnOfUnknownGroups(context.root.at('conversion').at('groups'), ['conversion', 'groups'], groups, context);
}

/** A printed joint frequency holds for one set of working hours. */
function warnOfSharedFrequency({ points }: Case, { root, inputs }: Context): void {
  if (
    [
      ...group(
        points.filter(({ parking }) => !parking),
        ({ joint }) => joint,
      ).values(),
    ].every((sharing) => new Set(sharing.map(({ hours }) => hours.join())).size === 1)
  )
    return;
  inputs.warnings.add(
    root.at('weather').place,
    t`One joint frequency serves sources with different working hours.`,
    t`Use \`hourly\` weather in place of the table, or give each its own \`joint_frequency\`.`,
  );
}

function warnOfGrowth({ pollutants }: Case, { root, inputs }: Context): void {
  const growth = root.at('growth');
  const rates = growth.at('background');
  if (pollutants.includes('NO2') && rates.at('NOx').given !== rates.at('NO2').given) {
    inputs.warnings.add(
      rates.place,
      t`Only one of the NOx and NO2 backgrounds changes, though the conversion uses both.`,
      t`Give both a rate.`,
    );
  }
  for (const [, { value, place }] of [...rates.entries(), ...growth.at('traffic').entries()]) {
    if (value === 1 || Math.abs(value! - 1) > 0.09) continue;
    inputs.warnings.add(
      place,
      t`${value!} is taken as a rise of ${value!}% a year.`,
      t`For a ratio of ${value!} a year, write ${Number((100 * (value! - 1)).toFixed(6))}.`,
    );
  }
}

function warnOfScale(_: Case, { root, inputs }: Context): void {
  for (const [, { value, place }] of root.at('scale').entries()) {
    if (value > 20)
      inputs.warnings.add(place, t`This is taken as ${value} times.`, t`For ${value}%, write ${value / 100}.`);
  }
}

function warnOfFactors(owner: Case, { root, inputs }: Context): void {
  const parks = drivenOf({ ...owner, roads: [] }).map((each) => ({ ...each, name: each.source }));
  for (const name of owner.emitted) {
    const { mostFactorGKm = Infinity } = substanceOf(name);
    const isHigh = ({ pollutant, gKm }: RoadFactors): boolean =>
      pollutant === name && Math.max(...gKm.small, ...gKm.large) > mostFactorGKm;
    const high = [...owner.roads, ...parks].filter(({ factors }) => factors.some(isHigh)).map((each) => each.name);
    if (high.length > 0)
      inputs.warnings.add(
        root.at('sources').place,
        t`On ${listSome([...new Set(high)])}, a vehicle emits over ${mostFactorGKm} g/km of ${name}.`,
        t`If the factor is in mg/km, divide it by 1000.`,
      );
  }
}

function warnOfNoEmission(owner: Case, { root, inputs }: Context): void {
  const { emitted } = owner;
  const emitters = allSources(owner, false);
  const isEmitted = (name: Emitted): boolean => emitters.some(({ source, kind }) => kind.emits(source, name));
  const silent = emitted.filter((name) => !isEmitted(name));
  // A case that removes or scales away all its sources means to.
  if (silent.length > 0 && emitters.length > 0 && !root.at('scale').given)
    inputs.warnings.add(
      root.at('pollutants').place,
      t`No source emits ${listSome(silent)}, so its contribution is 0 everywhere.`,
      t`Give its emission, or remove it here.`,
    );
}

export function warnOfSlips(scenarioCase: Case, context: Context): void {
  for (const warn of [
    warnOfPositions,
    warnOfSharedWind,
    warnOfSharedFrequency,
    warnOfGroupNames,
    warnOfIdleConversion,
    warnOfGrowth,
    warnOfSchedule,
    warnOfScale,
    warnOfFactors,
    warnOfNoEmission,
  ])
    warn(scenarioCase, context);
}
