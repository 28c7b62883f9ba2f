import { range, sort } from 'd3-array';
import type { Path, XY } from '../../geometry/plane.js';
import { haloText, INK, pathData, tag, textWidth } from '../svg.js';
import type { Frame } from './frame.js';

const SIZE = 9;
/** The page is divided into cells of this size, to note what lies where. */
const CELL = 3;
const MOST_LABELS_A_LEVEL = 3;
const SAME_LEVEL_GAP = 220;

// prettier-ignore
const SIDES = [[1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1.3], [0, 1.3]] as const;

const [NO_LINE, SEVERAL] = [0, -1];

const distance = (a: XY, b: XY): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Points at even steps along a path. */
export function resample(path: Path, step: number): XY[] {
  const points: XY[] = [];
  let ahead = 0;
  path.slice(1).forEach((to, i) => {
    const from = path[i]!;
    const length = distance(from, to);
    for (; ahead < length; ahead += step) {
      points.push([from[0] + ((to[0] - from[0]) * ahead) / length, from[1] + ((to[1] - from[1]) * ahead) / length]);
    }
    ahead -= length;
  });
  return points;
}

/** Calls `visit` at points that cover a rectangle turned by an angle. */
function overRectangle(
  [x, y]: XY,
  width: number,
  height: number,
  radians: number,
  visit: (x: number, y: number) => void,
): void {
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  for (let u = -width / 2; u < width / 2 + 1; u += 2) {
    for (let v = -height / 2; v < height / 2 + 1; v += 2) visit(x + u * cos - v * sin, y + u * sin + v * cos);
  }
}

function cover(centre: XY, width: number, height: number, radians = 0): XY[] {
  const points: XY[] = [];
  overRectangle(centre, width, height, radians, (x, y) => points.push([x, y]));
  return points;
}

/** Places labels on a map so that none covers another or a marker, and few cover lines. All is in page units. */
export class Labeller {
  private readonly taken = new Set<number>();
  private readonly markers: XY[] = [];
  private readonly columns: number;
  /** For each cell, the number of the owner whose lines cross it. */
  private readonly lines: Int32Array;
  private readonly owners = new Map<unknown, number>();

  constructor(private readonly frame: Frame) {
    this.columns = Math.ceil((frame.left + frame.width) / CELL) + 1;
    this.lines = new Int32Array(this.columns * (Math.ceil((frame.top + frame.height) / CELL) + 1));
  }

  /** Keeps labels off a marker. */
  reserve(at: XY, size: number): void {
    this.markers.push(at);
    this.take(cover(at, size, size));
  }

  /** Notes lines that labels should avoid, unless they belong to `owner`. */
  avoid(paths: readonly Path[], owner: unknown): void {
    const near = paths.filter((path) => path.every(([x, y]) => Math.abs(x) + Math.abs(y) < 1e6));
    const own = this.numberOf(owner);
    for (const point of near.flatMap((path) => resample(path, 2))) {
      const cell = this.cellOf(...point);
      if (this.frame.holds(point)) this.lines[cell] = [NO_LINE, own].includes(this.lines[cell]!) ? own : SEVERAL;
    }
  }

  /** A name beside a marker. Where that is taken or would be read as another's, it stands off with a leader line. */
  beside(at: XY, name: string, style: Record<string, string> = {}): string {
    const [size, width] = [SIZE, textWidth(name, SIZE)];
    const candidates = [0, 1, 2, 3].flatMap((ring) =>
      SIDES.map(([dx, dy], i) => {
        const anchor: XY = [at[0] + dx * ((dy ? 8 : 12) + 10 * ring), at[1] + dy * (13 + 14 * ring)];
        const centre: XY = [anchor[0] + (dx * width) / 2, anchor[1]];
        const misleads =
          ring === 0 && this.markers.some((other) => distance(other, centre) < distance(at, centre) - 0.01);
        return {
          ring,
          anchor,
          centre,
          cost: this.crossing(centre, width, size, 0, undefined) + i / 100 + ring + (misleads ? 9 : 0),
        };
      }),
    );
    const best = sort(candidates, ({ cost }) => cost).find(({ centre }) => this.isFree(cover(centre, width, size)));
    if (!best) return '';
    this.take(cover(best.centre, width, size));
    const leader =
      best.ring > 0 ? tag('path', { d: pathData([[at, best.anchor]]), stroke: INK, 'stroke-width': 0.6 }) : '';
    return (
      leader +
      haloText([best.centre[0], best.centre[1] + size * 0.36], name, size, { ...style, 'text-anchor': 'middle' })
    );
  }

  /** A contour's value along its straightest and clearest stretches. */
  along(paths: readonly Path[], name: string, owner: unknown, style = {}): string {
    const width = textWidth(name, SIZE) + 4;
    const reach = Math.ceil(width / 4);
    const lines = paths.map((path) => resample(path, 2));
    const stride = Math.max(3, Math.ceil(lines.flat().length / 400));
    const candidates = lines.flatMap((points) =>
      range(reach, points.length - reach, stride).flatMap((i) => {
        const [from, centre, to] = [points[i - reach]!, points[i]!, points[i + reach]!];
        const bend = 1 - distance(from, to) / (4 * reach);
        if (bend > 0.2 || !this.frame.holds(centre, 8)) return [];
        const radians = Math.atan((to[1] - from[1]) / (to[0] - from[0]));
        const crossing = this.crossing(centre, width, SIZE + 1, radians, owner);
        return [{ centre, radians, crossing, cost: 8 * crossing + 6 * bend + Math.abs(radians) / 20 }];
      }),
    );
    const placed: XY[] = [];
    let markup = '';
    for (const { centre, radians, crossing } of candidates.sort((a, b) => a.cost - b.cost)) {
      const isApart = placed.every((other) => distance(other, centre) > SAME_LEVEL_GAP);
      if (!isApart || crossing > (placed.length > 0 ? 0 : 0.3) || !this.isFree(cover(centre, width, SIZE + 1, radians)))
        continue;
      this.take(cover(centre, width + 8, SIZE + 6, radians));
      const transform = `translate(${centre.map((v) => v.toFixed(1)).join(' ')}) rotate(${((radians * 180) / Math.PI).toFixed(1)})`;
      // The line must not show between the digits, where it would read as a sign.
      markup += tag('path', {
        d: `M${(5 - width / 2).toFixed(1)} 0h${Math.max(width - 10, 0).toFixed(1)}`,
        stroke: '#fff',
        'stroke-width': 7,
        transform,
      });
      markup += haloText([0, SIZE * 0.36], name, SIZE, { ...style, 'text-anchor': 'middle', transform });
      if (placed.push(centre) === MOST_LABELS_A_LEVEL) break;
    }
    return markup;
  }

  /** All that lies off the cells goes to the first, which is in the page's corner. */
  private cellOf(x: number, y: number): number {
    const column = Math.floor(x / CELL);
    const cell = Math.floor(y / CELL) * this.columns + column;
    return column >= 0 && column < this.columns && cell >= 0 && cell < this.lines.length ? cell : 0;
  }

  private numberOf(owner: unknown): number {
    return this.owners.get(owner) ?? this.owners.set(owner, this.owners.size + 1).size;
  }

  private take(area: readonly XY[]): void {
    for (const point of area) this.taken.add(this.cellOf(...point));
  }

  private isFree(area: readonly XY[]): boolean {
    return area.every((point) => this.frame.holds(point, 2) && !this.taken.has(this.cellOf(...point)));
  }

  /** The share of a rectangle that lies on others' lines. */
  private crossing(centre: XY, width: number, height: number, radians: number, owner: unknown): number {
    const own = this.numberOf(owner);
    let [all, crossed] = [0, 0];
    overRectangle(centre, width, height, radians, (x, y) => {
      all++;
      const line = this.lines[this.cellOf(x, y)]!;
      if (line !== NO_LINE && line !== own) crossed++;
    });
    return crossed / all;
  }
}
