// A projection that is cheap enough to call for every cell or pixel.
import type { XY } from './plane.js';

/** Between Japan's systems, a straight line over this distance strays by about a millimetre. */
const STEP_M = 250;

/** Interpolates a smooth map of the plane on a lattice, whose squares are worked out when they are first needed. */
export function interpolated(exact: (point: XY) => XY): (point: XY) => XY {
  const squares = new Map<number, Float64Array>();
  let lastKey = NaN;
  let c: Float64Array = new Float64Array(8);
  const cornersOf = (i: number, j: number): Float64Array =>
    Float64Array.from([0, 1, 2, 3].flatMap((k) => exact([(i + (k & 1)) * STEP_M, (j + (k >> 1)) * STEP_M])));
  return (point) => {
    const i = Math.floor(point[0] / STEP_M);
    const j = Math.floor(point[1] / STEP_M);
    const key = j * 32_768 + i;
    if (key !== lastKey) c = squares.get(key) ?? squares.set(key, cornersOf(i, j)).get(key)!;
    lastKey = key;
    const u = point[0] / STEP_M - i;
    const v = point[1] / STEP_M - j;
    return [
      (1 - v) * (c[0]! + u * (c[2]! - c[0]!)) + v * (c[4]! + u * (c[6]! - c[4]!)),
      (1 - v) * (c[1]! + u * (c[3]! - c[1]!)) + v * (c[5]! + u * (c[7]! - c[5]!)),
    ];
  };
}
