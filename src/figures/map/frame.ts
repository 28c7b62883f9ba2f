import { ticks, tickStep } from 'd3-array';
import { type Grid, gridPosition } from '../../geometry/grid.js';
import type { Path, XY } from '../../geometry/plane.js';
import { metres } from '../../wording/numbers.js';
import { type Box, INK, pathData, tag, text, textWidth, UNSMOOTHED } from '../svg.js';

/** The grid's extent on the page, at one scale in both directions, in the middle of a room's width. */
export class Frame implements Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  private readonly northEast: XY;

  constructor(
    private readonly grid: Grid,
    [left, top]: XY,
    readonly unitsPerMetre: number,
    roomWidth: number,
  ) {
    this.northEast = gridPosition(grid, grid.columns - 1, grid.rows - 1);
    const [widthM, heightM] = [this.northEast[0] - grid.westM, this.northEast[1] - grid.southM];
    this.width = widthM * this.unitsPerMetre;
    this.height = heightM * this.unitsPerMetre;
    this.left = left + (roomWidth - this.width) / 2;
    this.top = top;
  }

  readonly toPage = ([x, y]: XY): XY => [
    this.left + (x - this.grid.westM) * this.unitsPerMetre,
    this.top + (this.northEast[1] - y) * this.unitsPerMetre,
  ];

  /** Whether a point of the page lies inside the frame by at least `margin`. */
  holds([x, y]: XY, margin = -0.01): boolean {
    return Math.min(x - this.left, this.left + this.width - x, y - this.top, this.top + this.height - y) >= margin;
  }

  rectangle(attributes: Record<string, string | number> = {}): string {
    return tag('rect', { x: this.left, y: this.top, width: this.width, height: this.height, ...attributes });
  }

  /** White all around the frame, over the lines that leave it. A clip path would double the time to draw a PNG. */
  surround(): string {
    const d = `M0 0H9999V9999H0ZM${this.left} ${this.top}h${this.width}v${this.height}h${-this.width}Z`;
    return tag('path', { d, fill: '#fff', 'fill-rule': 'evenodd', ...UNSMOOTHED });
  }

  /** The border, with coordinates along the bottom and the left. */
  axes(): string {
    const size = 9;
    const bottom = this.top + this.height;
    const widest = textWidth(metres(-Math.max(Math.abs(this.grid.westM), Math.abs(this.northEast[0]))), size);
    const count = (length: number): number => Math.max(length / Math.max(2 * widest, 90), 1);
    const eastings = ticks(this.grid.westM, this.northEast[0], count(this.width)).map((value) => {
      const [x] = this.toPage([value, 0]);
      const mark = tag('path', { d: `M${x.toFixed(2)} ${bottom.toFixed(2)}v4`, stroke: INK });
      return (
        mark +
        text([x, bottom + 15], metres(value), size, {
          'text-anchor': x > this.left + this.width - 20 ? 'end' : 'middle',
        })
      );
    });
    // A strip has no room for numbers up its side.
    const northings = (
      this.height < 2 * widest ? [] : ticks(this.grid.southM, this.northEast[1], count(this.height))
    ).map((value) => {
      const [, y] = this.toPage([0, value]);
      const mark = tag('path', { d: `M${this.left} ${y.toFixed(2)}h-4`, stroke: INK });
      const transform = `translate(${this.left - 8} ${y.toFixed(2)}) rotate(-90)`;
      const anchor = y > bottom - 20 ? 'start' : y < this.top + 20 ? 'end' : 'middle';
      return mark + text([0, 0], metres(value), size, { 'text-anchor': anchor, transform });
    });
    return [this.rectangle({ fill: 'none', stroke: INK }), ...eastings, ...northings].join('');
  }

  /** A bar of a round length in four parts, with its top left corner at a point of the page. */
  scaleBar([x, y]: XY): string {
    const lengthM = tickStep(0, 72 / this.unitsPerMetre, 1);
    const part = (lengthM * this.unitsPerMetre) / 4;
    const parts = [0, 1, 2, 3].map((i) =>
      tag('rect', {
        x: x + i * part,
        y,
        width: part,
        height: 5,
        fill: i % 2 ? '#fff' : INK,
        stroke: INK,
        'stroke-width': 0.7,
      }),
    );
    const labels = ['0', `${metres(lengthM)} m`].map((label, i) =>
      text([x + 4 * i * part, y + 17], label, 9, { 'text-anchor': 'middle' }),
    );
    return tag('g', { class: 'scale-bar' }, ...parts, ...labels);
  }
}

/** An arrow to grid north, with its tip at a point of the page. */
export function northArrow([x, y]: XY): string {
  const half = (side: number, fill: string): string => {
    const corners: XY[] = [
      [x, y],
      [x + side * 8, y + 30],
      [x, y + 23],
    ];
    return tag('path', {
      d: `${pathData([corners])}Z`,
      fill,
      stroke: INK,
      'stroke-width': 0.8,
      'stroke-linejoin': 'round',
    });
  };
  return tag(
    'g',
    { class: 'north-arrow' },
    half(-1, INK),
    half(1, '#fff'),
    text([x, y - 5], 'N', 12, { 'text-anchor': 'middle' }),
  );
}

/** Rings run along the border where a band reaches it. Those stretches are no contour. */
export function withoutBorder(rings: readonly Path[], frame: Frame): Path[] {
  return rings.flatMap((ring) => {
    const pieces: Path[number][][] = [[]];
    ring.forEach((point, i) => {
      const isAlong = i > 0 && !frame.holds(point, 0.01) && !frame.holds(ring[i - 1]!, 0.01);
      if (isAlong) pieces.push([point]);
      else pieces.at(-1)!.push(point);
    });
    return pieces.filter((piece) => piece.length > 1);
  });
}
