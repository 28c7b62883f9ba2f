// The named one-hour conditions of a plant's study, and what their kinds need.
import { cross, greatest, max } from 'd3-array';
import { FUMIGATION } from '../../data/point.js';
import { coastalLayerM, fumigationHeightM } from '../dispersion/fumigation.js';
import { downwashSpeedMS, regimeOf } from '../dispersion/release.js';
import { listSome, mapAll, mapAllAsync } from '../faults.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import { affecting } from './buildings.js';
import type { Context } from './context.js';
import { isFolderName } from './file-names.js';
import { type Case, isFumigation, type OneHour, type PointSource, type Sources } from './model.js';
import { type Keys, loadOneHour } from './one-hour.js';
import type { ConditionSpec } from './schema/case.js';

type Site = { sources: Sources; where: Pick<Case, 'receptors' | 'grid'> };

/** The keys that a kind sets for itself. As defaults they are passed over. */
const FUMIGATION_SETS = ['stability', 'speed_at', 'lid', 'building_effect', 'grid', 'minutes'] as const;
const SETS = {
  downwash: ['speed', 'speed_at'],
  fumigation: FUMIGATION_SETS,
  'coastal-fumigation': FUMIGATION_SETS,
} as const;

/** The wind that a kind sets. What is no stack takes the speed of downwash of the one with most gas. */
function windOf(
  at: Keys,
  entry: Entry<ConditionSpec>,
  stacks: readonly PointSource[],
): Pick<ConditionSpec, 'speed' | 'stability'> | undefined {
  const { kind } = entry.value;
  if (!kind) return undefined;
  if (stacks.length === 0)
    entry.at('kind').refuse(t`This condition needs a stack.`, t`Give a point source its \`stack\`.`);
  if (kind !== 'downwash') {
    const speed = at('speed').value ?? FUMIGATION.speedMS;
    if ([speed].flat().some((each) => regimeOf(each) !== 'wind'))
      at('speed').refuse(
        t`Fumigation needs a wind of 1 m/s or more.`,
        t`Give this condition its own \`speed\`, such as ${FUMIGATION.speedMS}.`,
      );
    return { speed, stability: FUMIGATION.stability };
  }
  const lacking = stacks.filter(({ outlet }) => !outlet.stack!.tip).map(({ name }) => name);
  if (lacking.length > 0)
    entry
      .at('kind')
      .refuse(t`Downwash needs the diameter of ${listSome(lacking)}.`, t`Add \`diameter\` to the \`stack\`.`);
  return { speed: downwashSpeedMS(greatest(stacks, ({ outlet }) => outlet.stack!.gas!.wetNm3S)!.outlet.stack!) };
}

/** Why a condition cannot arise, if it cannot. */
function reasonAgainst(
  { shoreM, weathers, buildingEffect, directions }: OneHour,
  isAboutBuildings: boolean,
  { points }: Sources,
): (() => string) | undefined {
  if (shoreM !== undefined) {
    const highestM = max(
      cross(points, weathers),
      ([{ outlet }, { speedMS }]) => outlet.stack && fumigationHeightM(outlet, speedMS),
    )!;
    if (highestM > coastalLayerM(shoreM)) return undefined;
    return () =>
      t`The effective height, ${highestM.toFixed(1)} m, is inside the layer from the shore, which is ${coastalLayerM(shoreM).toFixed(1)} m deep at the stack.`;
  }
  if (!isAboutBuildings || !buildingEffect || points.some((each) => affecting(each, buildingEffect, directions)))
    return undefined;
  return () => t`No building is near and high enough to affect an outlet.`;
}

async function loadCondition(
  name: string,
  entry: Entry<ConditionSpec>,
  site: Site,
  context: Context,
): Promise<OneHour & { reason?: () => string }> {
  const { root, inputs } = context;
  const { kind, shore: shoreM } = entry.value;
  const set: readonly (keyof ConditionSpec)[] = kind ? SETS[kind] : [];
  mapAll(
    set,
    (key) =>
      entry.at(key).given &&
      entry.at(key).refuse(t`A condition of ${kind!} has no \`${key}\` to choose.`, t`Remove it.`),
  );
  if ((kind === 'coastal-fumigation') !== (shoreM !== undefined))
    entry.refuse(
      t`\`shore\` and kind: coastal-fumigation go together.`,
      t`Give both, with \`shore\` in metres from the stacks to the shore.`,
    );
  const at: Keys = (key) =>
    (entry.at(key).given || set.includes(key) ? entry : root.at('one_hour').as<ConditionSpec>()).at(key);
  const { roads, points } = site.sources;
  const stacks = points.filter(
    ({ outlet, footprint }) => outlet.stack && (kind === 'downwash' || footprint.kind === 'point'),
  );
  const loaded = await loadOneHour(at, entry.place, windOf(at, entry, stacks), site, context);
  const condition: OneHour = { ...loaded, period: `one-hour/${name}`, name, kind, shoreM };
  if (isFumigation(condition)) {
    const others = [...roads, ...points.filter((each) => !stacks.includes(each))].map(({ source }) => source);
    if (others.length > 0)
      inputs.warnings.add(
        entry.place,
        t`Fumigation is of stacks alone, so ${listSome([...new Set(others)])} is not counted.`,
        t`To count it, add its one-hour value to this condition's \`background\`.`,
      );
    const inside = stacks.filter(
      (each) =>
        shoreM !== undefined &&
        condition.weathers.some(({ speedMS }) => fumigationHeightM(each.outlet, speedMS) <= coastalLayerM(shoreM)),
    );
    if (inside.length > 0 && inside.length < stacks.length)
      inputs.warnings.add(
        entry.place,
        t`The plume of ${listSome(inside.map(({ name }) => name))} starts inside the layer from the shore, so it is not fumigated and is not counted.`,
        t`To count it, add its one-hour value to this condition's \`background\`.`,
      );
    // The plume is a night's, but it comes down in the sun.
    const weathers = condition.weathers.map((each) => ({ ...each, isDay: each.isDay || condition.hour === undefined }));
    Object.assign(condition, { weathers, onGrid: false, buildingEffect: undefined, minutes: 3 });
  } else if (
    !site.where.grid &&
    site.where.receptors.length === 0 &&
    !points.some(({ footprint }) => footprint.kind === 'point')
  )
    entry.refuse(
      t`With no point source there is no axis, and there are no receptors.`,
      t`Add points, sections or a grid.`,
    );
  return { ...condition, reason: reasonAgainst(condition, entry.at('building_effect').given, site.sources) };
}

/** A name goes into files' names. */
function checkNames(entries: readonly [string, Entry<unknown>][]): void {
  mapAll(entries, ([name, entry]) => {
    const first = entries.find(([other]) => other.toLowerCase() === name.toLowerCase())![0];
    if (name === '' || !isFolderName(name) || name.length > 40)
      entry.refuse(
        t`"${name}" cannot be part of a file's name.`,
        t`Use up to 40 characters, with none of < > : " / \\ | ? *, and no dot or space at either end.`,
      );
    if (first !== name) entry.refuse(t`"${name}" and "${first}" would share a file.`, t`Rename one.`);
  });
}

/** What `one_hour` asks for: its conditions, or with none, the one that its own keys make. */
export async function loadConditions(site: Site, context: Context): Promise<Pick<Case, 'oneHours' | 'notArising'>> {
  const entry = context.root.at('one_hour');
  const named = entry.at('conditions').entries();
  if (!entry.at('conditions').given) {
    const at: Keys = (key) => entry.as<ConditionSpec>().at(key);
    return { oneHours: [await loadOneHour(at, entry.place, undefined, site, context)], notArising: [] };
  }
  if (named.length === 0)
    entry
      .at('conditions')
      .refuse(t`No condition is named.`, t`Name one, such as { unstable: { speed: 1, stability: A } }.`);
  checkNames(named);
  const all = await mapAllAsync(named, async ([name, each]) => {
    const { reason, ...condition } = await loadCondition(name, each, site, context);
    if (reason)
      context.inputs.warnings.add(
        each.place,
        `${t`The condition "${name}" cannot arise, so it has no value.`} ${reason()}`,
        t`Nothing need be done.`,
      );
    return { name, reason, condition };
  });
  return {
    oneHours: all.flatMap(({ reason, condition }) => (reason ? [] : [condition])),
    notArising: all.flatMap(({ name, reason }) => (reason ? [{ name, reason }] : [])),
  };
}
