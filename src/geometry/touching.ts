// Which polygons touch or overlap.
import { groups, range } from 'd3-array';
import { boxIndex } from './box-index.js';
import { alongAndRight, boxOf, distanceToM, endsOf, type Polygon, type Segment, segmentsOf } from './plane.js';
import { isInside } from './polygon.js';

/** A gap narrower than this comes from rounding. Degrees to six decimals can part one edge from its twin by 0.15 m. */
export const SEAM_M = 0.2;

function straddles(one: Segment, other: Segment): boolean {
  const [from, to] = endsOf(one).map((end) => alongAndRight(end, other.start, other.direction)[1]);
  return from! * to! < 0;
}

const endsNear = (one: Segment, other: Segment): boolean => endsOf(one).some((end) => distanceToM(other, end) < SEAM_M);

const meet = (a: Segment, b: Segment): boolean =>
  endsNear(a, b) || endsNear(b, a) || (straddles(a, b) && straddles(b, a));

/** The polygons in sets that hang together, in the order of each set's first. */
export function touchingSets(polygons: readonly Polygon[]): Polygon[][] {
  const leaders = range(polygons.length);
  const leaderOf = (i: number): number => {
    while (leaders[i] !== i) i = leaders[i] = leaders[leaders[i]!]!;
    return i;
  };
  const linkIf = (i: number, j: number, test: () => boolean): void => {
    if (leaderOf(i) !== leaderOf(j) && test()) leaders[leaderOf(j)] = leaderOf(i);
  };

  const edges = polygons.flatMap((polygon, owner) =>
    segmentsOf(polygon).map((edge) => ({ owner, edge, box: boxOf(endsOf(edge)) })),
  );
  const edgesNear = boxIndex(edges, ({ box }) => box);
  for (const { owner, edge, box } of edges)
    for (const other of edgesNear(box, SEAM_M))
      if (other.owner > owner) linkIf(owner, other.owner, () => meet(edge, other.edge));

  // With no edges meeting, one polygon may still lie wholly inside another.
  const around = boxIndex(range(polygons.length), (i) => boxOf(polygons[i]!.flat()));
  polygons.forEach(([outer], i) => {
    const corner = outer![0]!;
    for (const j of around([corner, corner])) linkIf(i, j, () => isInside(polygons[j]!, corner));
  });
  return groups(polygons, (_, i) => leaderOf(i)).map(([, set]) => set);
}
