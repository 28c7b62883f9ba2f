// Finding what lies near a place without looking at everything.
import Flatbush from 'flatbush';
import { boxOf, type Corners, distanceToM, endsOf, type Segment, type XY } from './plane.js';

function indexOf(boxes: readonly Corners[]): Flatbush | undefined {
  if (boxes.length === 0) return undefined;
  const index = new Flatbush(boxes.length);
  for (const [low, high] of boxes) index.add(...low, ...high);
  index.finish();
  return index;
}

/** A search for the items whose boxes come within a margin of a box. */
export function boxIndex<T>(
  items: readonly T[],
  boxOfItem: (item: T) => Corners,
): (box: Corners, marginM?: number) => T[] {
  const index = indexOf(items.map(boxOfItem));
  return ([[west, south], [east, north]], marginM = 0) =>
    index?.search(west - marginM, south - marginM, east + marginM, north + marginM).map((i) => items[i]!) ?? [];
}

/** A test for points nearer than a reach to any of some segments. */
export function nearTest(segments: readonly Segment[]): (at: XY, reachM: number) => boolean {
  const index = indexOf(segments.map((segment) => boxOf(endsOf(segment))));
  return (at, reachM) =>
    Boolean(index?.neighbors(...at, 1, reachM, (i) => distanceToM(segments[i]!, at) < reachM).length);
}
