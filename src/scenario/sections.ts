import { greatest, least, mean, sum } from 'd3-array';
import { ROAD } from '../../data/road.js';
import { listSome, type Place } from '../faults.js';
import { alongAndRight, type Foot, nearestOn, offsetPoint, type Segment, type XY } from '../geometry/plane.js';
import { t } from '../language.js';
import type { Entry } from '../tables/yaml/entry.js';
import { nearest } from '../tables/yaml/nearest.js';
import type { Context } from './context.js';
import type { Receptor, Road } from './model.js';
import type { SectionSpec } from './schema/case.js';

const REACH_M = ROAD.section.farReachM;
const STEP_M = 5;
/** A road that turns less than this, 18°, goes straight on. */
const STRAIGHT_COS = 0.95;
/** A warning comes once this much of a road is off the layout, or of the layout off the road. */
const NOTABLE_M = 50;

/** Points along some segments that lie within the layout's reach, each standing for so many metres. */
function samplesNear(segments: readonly Segment[], foot: Foot): { at: XY; metres: number; direction: XY }[] {
  return segments.flatMap(({ start, direction, lengthM }) => {
    const [along, right] = alongAndRight(foot.point, start, direction);
    const half = Math.sqrt(Math.max(REACH_M ** 2 - right ** 2, 0));
    const [from, to] = [Math.max(along - half, 0), Math.min(along + half, lengthM)];
    const count = Math.max(Math.ceil((to - from) / STEP_M), 0);
    const metres = (to - from) / count;
    return Array.from({ length: count }, (_, i) => ({
      at: offsetPoint(start, direction, from + (i + 0.5) * metres, 0),
      metres,
      direction,
    }));
  });
}

/** A network's street is cut into links. These are the section's link and those that go straight on from it. */
function streetOf(own: Road, foot: Foot, links: readonly Road[]): Road[] {
  const endsOf = ({ paths }: Road): XY[] => [paths[0]![0]!, paths.at(-1)!.at(-1)!];
  const meet = (a: XY, b: XY): boolean => Math.hypot(a[0] - b[0], a[1] - b[1]) < 1;
  const along = (at: XY): number => alongAndRight(at, foot.point, foot.direction)[0];
  const street = [own];
  for (let end of endsOf(own)) {
    const outward = Math.sign(along(end) - mean(endsOf(own), along)!);
    while (Math.abs(along(end)) < REACH_M) {
      const onward = links.flatMap((link) => {
        const ends = endsOf(link);
        const from = ends.findIndex((each) => meet(each, end));
        if (from < 0 || street.includes(link)) return [];
        const direction = link.segments.at(-from)!.direction;
        return [
          {
            link,
            far: ends[1 - from]!,
            cos: outward * (from ? -1 : 1) * alongAndRight(direction, [0, 0], foot.direction)[0],
          },
        ];
      });
      const next = greatest(onward, ({ cos }) => cos);
      if (!next || next.cos < STRAIGHT_COS) break;
      street.push(next.link);
      end = next.far;
    }
  }
  return street;
}

/** The manual's layout is 400 m of straight road, whatever the path does. This says where the two differ. */
function checkLayout(
  entry: Entry<SectionSpec>,
  street: readonly Road[],
  foot: Foot,
  roads: readonly Road[],
  { inputs }: Context,
): void {
  const own = street[0]!;
  const segments = street.flatMap((road) => road.segments);
  // A gentle curve counts as straight.
  const isOnLayout = (at: XY, spread: number): boolean => {
    const [along, right] = alongAndRight(at, foot.point, foot.direction);
    return Math.abs(right) < own.shape.widthM + spread * Math.abs(along);
  };
  const samples = samplesNear(segments, foot);
  const continuing = roads.filter((road) => {
    const onward = samplesNear(road.segments, foot).filter(
      ({ at, direction }) =>
        isOnLayout(at, 0.1) &&
        Math.abs(alongAndRight(direction, [0, 0], foot.direction)[0]) > STRAIGHT_COS &&
        nearestOn(segments, at).distanceM > STEP_M,
    );
    const beyond = onward.filter(
      ({ at }) => Math.abs(alongAndRight(at, nearestOn(segments, at).point, foot.direction)[0]) > STEP_M,
    );
    return !street.includes(road) && beyond.length > 0;
  });
  if (continuing.length > 0) {
    const names = listSome(continuing.map((road) => `"${road.name}"`));
    inputs.warnings.add(
      entry.place,
      t`The section's 400 m of "${own.name}" runs on over ${names}, so that stretch is counted twice.`,
      t`Use points in place of a section: they follow the whole path. Or, if traffic and cross-section are the same, join them into one road.`,
    );
    return;
  }
  const straightM = sum(samples, ({ at, metres }) => (isOnLayout(at, 0.3) ? metres : 0));
  const asideM = sum(samples, ({ metres }) => metres) - straightM;
  if (asideM > NOTABLE_M || Math.abs(straightM - 2 * REACH_M) > NOTABLE_M) {
    inputs.warnings.add(
      entry.place,
      t`A section takes its road as 400 m and straight, but "${own.name}" has ${Math.round(straightM)} m along that line and ${Math.round(asideM)} m off it, within ${REACH_M} m.`,
      t`Use points in place of a section: they follow the whole path.`,
    );
  }
}

const SIDES: [RegExp, XY][] = [
  [/^(north|北)/i, [0, 1]],
  [/^(east|東)/i, [1, 0]],
  [/^(south|南)/i, [0, -1]],
  [/^(west|西)/i, [-1, 0]],
];

/** An offset's sign depends on which way the path was drawn, so a side's name is held against where it lands. */
function checkSide(side: string, rightM: number, direction: XY, place: Place, { inputs }: Context): void {
  const named = SIDES.find(([pattern]) => pattern.test(side))?.[1];
  if (!named || Math.sign(rightM) * alongAndRight(named, [0, 0], direction)[1] > -0.5) return;
  inputs.warnings.add(
    place,
    t`"${side}" lies on the opposite side of the road.`,
    t`Change its sign: offsets are to the right of the path's direction.`,
  );
}

/** A section's receptors, around its position `centre`. */
export async function sectionSides(
  name: string,
  entry: Entry<SectionSpec>,
  centre: XY,
  roads: () => Promise<Road[]>,
  context: Context,
): Promise<{ side: string; at: XY; section: Receptor['section'] }[]> {
  const source = String(entry.at('road').value);
  const sources = context.root.at('sources');
  if (!sources.at(source).given) {
    const names = sources.entries().flatMap(([each, own]) => (/road|network/.test(own.at('type').value) ? each : []));
    entry
      .at('road')
      .refuse(
        t`There is no source "${source}".`,
        names.length > 0 ? t`Did you mean "${nearest(source, names)}"?` : t`Name a road or a network.`,
      );
  }
  const all = await roads();
  const feet = all
    .filter((road) => road.source === source)
    .map((road) => ({ road, foot: nearestOn(road.segments, centre) }));
  const { road, foot } =
    least(feet, (each) => each.foot.distanceM) ??
    entry.at('road').refuse(t`"${source}" is not a road.`, t`Name a road or a network.`);
  if (foot.distanceM > road.shape.widthM / 2) {
    const point = foot.point.map((value) => value.toFixed(1)).join(', ');
    entry
      .at('at')
      .refuse(
        t`The section lies ${foot.distanceM.toFixed(1)} m from the centre line of "${road.name}".`,
        t`Check \`road\`, and that \`at\` is [east, north]. If both are right, put it on the road: the nearest point is [${point}].`,
      );
  }
  const street = streetOf(
    road,
    foot,
    feet.map((each) => each.road),
  );
  checkLayout(entry, street, foot, all, context);
  const offsets = entry.at('offsets').entries();
  if (offsets.length === 0)
    entry.at('offsets').refuse(t`The section has no receptors.`, t`Add offsets, such as { east: 5.8 }.`);
  return offsets.map(([side, { value: rightM, place }]) => {
    checkSide(side, rightM, foot.direction, place, context);
    return {
      side,
      at: offsetPoint(foot.point, foot.direction, 0, rightM),
      section: { name, road, street, direction: foot.direction, rightM },
    };
  });
}
