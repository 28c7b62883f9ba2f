// Roads' fields for each hour of the day. This is AssemblyScript.
//
// A field is one place's 18 base concentrations, each times the emission of 24 hours, summed over roads.

export const BASES: i32 = 18;
export const BASE_BYTES: i32 = 24 * 4;
export const FIELD_FLOATS: i32 = BASES * 24;
/** A box has this many nodes a side. */
export const BOX_NODES: i32 = 8;

/** Products of less than this would be denormal floats, which are slow. */
const LEAST_BASE: f32 = 1e-19;

function addTimes(out: usize, factor: v128, value: v128): void {
  v128.store(out, f32x4.add(v128.load(out), f32x4.mul(factor, value)));
}

/** Adds one base at some places, times 24 emissions, to its hours in fields that lie `stride` bytes apart. */
export function addHours(bases: usize, count: i32, emissions: usize, out: usize, stride: i32): void {
  const a = v128.load(emissions);
  const b = v128.load(emissions, 16);
  const c = v128.load(emissions, 32);
  const d = v128.load(emissions, 48);
  const e = v128.load(emissions, 64);
  const f = v128.load(emissions, 80);
  for (const end = bases + 4 * count; bases < end; bases += 4, out += stride) {
    if (load<f32>(bases) < LEAST_BASE) continue;
    const factor = v128.load32_splat(bases);
    inline.always(addTimes(out, factor, a));
    inline.always(addTimes(out + 16, factor, b));
    inline.always(addTimes(out + 32, factor, c));
    inline.always(addTimes(out + 48, factor, d));
    inline.always(addTimes(out + 64, factor, e));
    inline.always(addTimes(out + 80, factor, f));
  }
}

/** The same for every base and set, from the pairs of doubles that `addRoad` gives, which are used up. */
export function addRoadHours(
  bases: usize,
  count: i32,
  emissions: usize,
  setCount: i32,
  fields: usize,
  stride: i32,
): void {
  for (let i = 0; i < BASES * count; i++) store<f32>(bases + 4 * i, <f32>load<f64>(bases + 16 * i));
  for (let set = 0; set < setCount; set++, emissions += BASE_BYTES) {
    for (let base = 0; base < BASES; base++, fields += BASE_BYTES)
      addHours(bases + 4 * base * count, count, emissions, fields, stride);
  }
}

function pairAt(at: usize, apart: usize, first: v128, second: v128): v128 {
  return f32x4.add(f32x4.mul(first, v128.load(at)), f32x4.mul(second, v128.load(at + apart)));
}

/** Interpolates along one axis: each of `count` blocks is the sum of BOX_NODES blocks, by its own row of weights. */
export function mixNodes(nodes: usize, bytes: usize, weights: usize, count: i32, out: usize): void {
  for (let i = 0; i < count; i++, weights += 4 * BOX_NODES) {
    const w0 = v128.load32_splat(weights);
    const w1 = v128.load32_splat(weights, 4);
    const w2 = v128.load32_splat(weights, 8);
    const w3 = v128.load32_splat(weights, 12);
    const w4 = v128.load32_splat(weights, 16);
    const w5 = v128.load32_splat(weights, 20);
    const w6 = v128.load32_splat(weights, 24);
    const w7 = v128.load32_splat(weights, 28);
    for (let at = nodes, end = nodes + bytes; at < end; at += 16, out += 16) {
      const low = f32x4.add(
        inline.always(pairAt(at, bytes, w0, w1)),
        inline.always(pairAt(at + 2 * bytes, bytes, w2, w3)),
      );
      const high = f32x4.add(
        inline.always(pairAt(at + 4 * bytes, bytes, w4, w5)),
        inline.always(pairAt(at + 6 * bytes, bytes, w6, w7)),
      );
      v128.store(out, f32x4.add(low, high));
    }
  }
}

function eitherSide(hours: usize, direction: i32, away: i32): v128 {
  return f32x4.add(
    f32x4.abs(v128.load(hours + ((direction + away) & 15) * BASE_BYTES)),
    f32x4.abs(v128.load(hours + ((direction - away) & 15) * BASE_BYTES)),
  );
}

/**
 * Stores how far off each plume of some fields may be: a part of the plumes up to two directions away, and a smaller
 * part of those up to four away. The puffs' places are left alone.
 */
export function findSlack(fields: usize, count: i32, nearPart: f32, farPart: f32, out: usize): void {
  for (let i = 0; i < count; i++, fields += 4 * FIELD_FLOATS, out += 4 * FIELD_FLOATS) {
    for (let direction = 0; direction < 16; direction++) {
      for (let offset = 0; offset < BASE_BYTES; offset += 16) {
        const hours = fields + offset;
        const near = f32x4.add(
          inline.always(eitherSide(hours, direction, 1)),
          inline.always(eitherSide(hours, direction, 2)),
        );
        const far = f32x4.add(
          inline.always(eitherSide(hours, direction, 3)),
          inline.always(eitherSide(hours, direction, 4)),
        );
        v128.store(
          out + direction * BASE_BYTES + offset,
          f32x4.add(f32x4.mul(near, f32x4.splat(nearPart)), f32x4.mul(far, f32x4.splat(farPart))),
        );
      }
    }
  }
}

/** Copies a receptor's fields to its lane of the columns, and with their slack to `upper`. `moves` pairs the offsets. */
export function takeColumns(fields: usize, slack: usize, moves: usize, count: i32, columns: usize, upper: usize): void {
  for (const end = moves + 8 * count; moves < end; moves += 8) {
    const from = load<usize>(moves);
    const to = load<usize>(moves, 4);
    const value = f32x4.pmax(v128.load32_zero(fields + from), f32x4.splat(0));
    v128.store32_lane(columns + to, value, 0);
    v128.store32_lane(upper + to, f32x4.add(value, v128.load32_zero(slack + from)), 0);
  }
}
