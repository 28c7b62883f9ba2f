// The GPU kernels. gpu.js turns these functions' source into shaders, so they use only numbers, flat arrays and Math.
// Each thread sums one layer at one receptor, in Float32. Where that is too coarse to be sure, it gives −1.
// They hold no coefficient: they read the same tables as the WebAssembly kernels.

interface Thread {
  thread: { x: number; y: number };
}

/** The row of a table with 32 rows to each doubling, for an argument over that of its first row. */
export function rowOf(ratio: number): number {
  const octave = Math.floor(Math.log2(ratio));
  return 32 * octave + Math.min(Math.max(Math.floor(32 * (ratio / Math.pow(2, octave) - 1)), 0), 31);
}

/** The ratio at which a row begins. */
export function rowStart(row: number): number {
  const octave = Math.floor(row / 32);
  return Math.pow(2, octave) * (1 + (row - 32 * octave) / 32);
}

/**
 * Integrates along segments as kernels/road.ts does: wedge by wedge, on panels that grow with distance.
 * An item is a segment as that kernel packs it, then the road's width and the places of its two tables and its term.
 * `known` holds PLUME_FIRST, PUFF_FIRST, the tail's share, one spare, Gauss's 3 nodes with their weights, and the 16
 * winds' x and y.
 */
export function roadSums(
  this: Thread,
  receptors: number[],
  starts: number[],
  items: number[],
  tables: number[],
  known: number[],
): number {
  const x = receptors[2 * this.thread.x]!;
  const y = receptors[2 * this.thread.x + 1]!;
  let sum = 0;
  let envelope = 0;
  const first = starts[this.thread.y]!;
  const count = starts[this.thread.y + 1]! - first;
  for (let i = 0; i < count; i++) {
    const item = 26 * (first + i);
    const ex = items[item + 2]!;
    const ey = items[item + 3]!;
    const along = (x - items[item]!) * ex + (y - items[item + 1]!) * ey;
    let right = (x - items[item]!) * ey - (y - items[item + 1]!) * ex;
    const last = along - items[item + 4]!;
    const width = items[item + 22]!;
    const plumes = items[item + 23]!;
    const puffs = items[item + 24]!;
    const term = items[item + 25]!;
    // On the centre line, a plume exactly abreast counts half, and Float32 cannot tell.
    const doubt = 0.001 + 0.000001 * (Math.abs(x) + Math.abs(y) + Math.abs(along));
    if (Math.abs(right) < doubt) {
      if (along > -4 * width && last < 4 * width) return -1;
      right = doubt;
    }
    const turn = Math.sign(right);
    let to = along;
    for (let edge = 0; edge < 9; edge++) {
      let from = last;
      if (edge < 8) from = Math.max(Math.abs(right) * items[item + 10 - 4 * turn + edge]!, last);
      const unwrapped = items[item + 5]! + turn * edge;
      const wedge = unwrapped - 16 * Math.floor(unwrapped / 16);
      let outward = -1;
      let ahead = to;
      if (Math.abs(from) < Math.abs(to)) {
        outward = 1;
        ahead = from;
      }
      let left = to - from;
      while (left > 0) {
        const distance = Math.sqrt(ahead * ahead + right * right);
        const scale = Math.max(distance - width, Math.min(width / 5, 3));
        const length = Math.min(left, (0.2 * distance * scale) / Math.max(0.25 * distance, Math.abs(right)));
        for (let node = 0; node < 3; node++) {
          const at = ahead + outward * length * known[4 + 2 * node]!;
          const metres = length * known[5 + 2 * node]!;
          const dx = at * ex + right * ey;
          const dy = at * ey - right * ex;
          for (let lane = 0; lane < 8; lane++) {
            const turned = wedge + lane + 13;
            const wind = 10 + 2 * (turned - 16 * Math.floor(turned / 16));
            const across = dx * known[wind + 1]! - dy * known[wind]!;
            const ratio = 1 + Math.max(dx * known[wind]! + dy * known[wind + 1]! - width / 2, 0) / known[0]!;
            const row = rowOf(ratio);
            const beyond = (ratio - rowStart(row)) * known[0]!;
            const cell = plumes + 4 * row;
            const power =
              tables[cell]! +
              tables[cell + 2]! * beyond -
              (tables[cell + 1]! + tables[cell + 3]! * beyond) * across * across;
            const plume = metres * Math.pow(2, Math.max(power, -70));
            sum += plume * tables[term + wedge + lane]!;
            envelope += plume * tables[term + 28]!;
          }
          const spread = 1 + (dx * dx + dy * dy) / known[1]!;
          const puffRow = rowOf(spread);
          const past = (spread - rowStart(puffRow)) * known[1]!;
          const puff = puffs + 4 * puffRow;
          sum +=
            metres *
            (tables[term + 24]! * (tables[puff]! + tables[puff + 2]! * past) +
              tables[term + 25]! * (tables[puff + 1]! + tables[puff + 3]! * past));
        }
        ahead += outward * length;
        left -= length;
      }
      to = Math.min(to, from);
    }
  }
  if (sum < known[2]! * envelope) return -1;
  return sum;
}

/**
 * Sums points' sector fields. An item is x, y, a weight, the place of its family's rows, and 1 if sectors are smoothed.
 * A family's row holds, for each direction, the value at its start and its slope, or −1
 * where a line will not do. `known` holds the unit of distance, the first row's number, then the sine and cosine of a
 * quadrant's four sector edges.
 */
export function pointSums(
  this: Thread,
  receptors: number[],
  starts: number[],
  items: number[],
  rows: number[],
  known: number[],
): number {
  const x = receptors[2 * this.thread.x]!;
  const y = receptors[2 * this.thread.x + 1]!;
  let sum = 0;
  const first = starts[this.thread.y]!;
  const count = starts[this.thread.y + 1]! - first;
  for (let i = 0; i < count; i++) {
    const item = 5 * (first + i);
    const dx = x - items[item]!;
    const dy = y - items[item + 1]!;
    const distance = Math.sqrt(dx * dx + dy * dy);
    const doubt = 0.00001 + 0.0000003 * (Math.abs(x) + Math.abs(y) + distance);
    if (distance < 2 + 2000 * doubt) return -1;
    let sectors = 0;
    for (let edge = 0; edge < 4; edge++) {
      const beyond = Math.abs(dx) * known[3 + 2 * edge]! - Math.abs(dy) * known[2 + 2 * edge]!;
      if (Math.abs(beyond) < doubt) return -1;
      if (beyond > 0) sectors += 1;
    }
    if (dy < 0) sectors = 8 - sectors;
    let position = 8 + Math.sign(dx) * sectors;
    if (dx === 0) position = 8 + sectors;
    if (items[item + 4]! > 0 && dx !== 0) position = 8 + (8 * Math.atan2(dx, dy)) / Math.PI;
    // A distance on a break of σz belongs to the row below it.
    const row = rowOf((distance - doubt) / known[0]!);
    const past = distance - rowStart(row) * known[0]!;
    for (let side = 0; side < 2; side++) {
      const direction = Math.floor(position) + side;
      const cell = items[item + 3]! + 32 * (row - known[1]!) + 2 * (direction - 16 * Math.floor(direction / 16));
      const share = 1 - Math.abs(position - direction);
      if (share > 0 && rows[cell]! < 0) return -1;
      sum += share * items[item + 2]! * (rows[cell]! + rows[cell + 1]! * past);
    }
  }
  return sum;
}
