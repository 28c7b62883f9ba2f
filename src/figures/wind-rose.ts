import { max, nice, ticks } from 'd3-array';
import type { XY } from '../geometry/plane.js';
import { later, t, translate } from '../language.js';
import { directionNames, DIRECTIONS, SECTOR_RADIANS } from '../weather/directions.js';
import type { Rose } from '../weather/rose.js';
import { haloText, INK, pathData, svgDocument, tag, text, wrap } from './svg.js';

const PANEL_NAMES = {
  year: later('Whole period'),
  spring: later('Spring (March to May)'),
  summer: later('Summer (June to August)'),
  autumn: later('Autumn (September to November)'),
  winter: later('Winter (December to February)'),
  day: later('Day (7:00 to 19:00)'),
  night: later('Night (19:00 to 7:00)'),
};

export interface RosePanel {
  name: keyof typeof PANEL_NAMES;
  rose: Rose;
  /** Absent for a printed table. */
  hours?: number;
  /** Whether the share with no direction is a road's weak wind, rather than calm. */
  isWeak?: boolean;
}

const [PANEL_WIDTH, PANEL_HEIGHT, RADIUS] = [350, 372, 128];
const FREQUENCY = {
  stroke: '#2166ac',
  'stroke-width': 1.6,
  fill: '#2166ac',
  'fill-opacity': 0.2,
  'stroke-linejoin': 'round',
};
const SPEED = { stroke: '#b2182b', 'stroke-width': 1.3, fill: 'none', 'stroke-dasharray': '5 3' };
const CENTRED = { 'text-anchor': 'middle' };

/** The rings' frequencies, and the speed at the outermost. */
interface Scale {
  percents: number[];
  topSpeedMS: number;
}

function scaleOf(panels: readonly RosePanel[]): Scale {
  const highest = Math.max(100 * max(panels.flatMap(({ rose }) => rose.share))!, 1);
  const percents = ticks(...nice(0, highest, 4), 4).slice(1);
  const fastest = max(panels.flatMap(({ rose }) => rose.speedMS))!;
  const stepMS = [0.5, 1, 2, 5, 10, 25].find((step) => step * percents.length >= fastest) ?? 50;
  return { percents, topSpeedMS: stepMS * percents.length };
}

function panel({ name, rose, hours, isWeak }: RosePanel, [left, top]: XY, { percents, topSpeedMS }: Scale): string {
  const [cx, cy] = [left + PANEL_WIDTH / 2, top + 46 + RADIUS];
  const at = (sector: number, radius: number): XY => [
    cx + radius * Math.sin(sector * SECTOR_RADIANS),
    cy - radius * Math.cos(sector * SECTOR_RADIANS),
  ];
  const outline = (fractions: number[]): string => `${pathData([fractions.map((part, i) => at(i, part * RADIUS))])}Z`;
  const radii = percents.map((_, i) => (RADIUS * (i + 1)) / percents.length);
  const small = (sector: number, radius: number, label: string, fill: string): string =>
    haloText([at(sector, radius)[0], at(sector, radius)[1] + 3], label, 8, { ...CENTRED, fill });
  // The scales are written where the wind is rarest, and opposite.
  const quiet = [1.5, 3.5, 5.5, 7.5, 9.5, 11.5, 13.5].reduce((a, b) =>
    rose.share[b - 0.5]! + rose.share[b + 0.5]! < rose.share[a - 0.5]! + rose.share[a + 0.5]! ? b : a,
  );
  const last = (i: number, unit: string): string => (i === radii.length - 1 ? unit : '');
  return [
    text([cx, top + 12], translate(PANEL_NAMES[name]), 12, CENTRED),
    ...radii.map((r) => tag('circle', { cx, cy, r, fill: 'none', stroke: '#bbb', 'stroke-width': 0.6 })),
    tag('path', {
      d: pathData(DIRECTIONS.map((_, i) => [at(i, 0), at(i, RADIUS)])),
      stroke: '#bbb',
      'stroke-width': 0.6,
    }),
    ...directionNames().map((label, i) =>
      text(
        [at(i, RADIUS + (label.length > 2 ? 21 : 16))[0], at(i, RADIUS + 11)[1] + 3.5],
        label,
        i % 4 ? 8.5 : 11,
        CENTRED,
      ),
    ),
    tag('path', { d: outline(rose.share.map((share) => (100 * share) / percents.at(-1)!)), ...FREQUENCY }),
    tag('path', { d: outline(rose.speedMS.map((speed) => speed / topSpeedMS)), ...SPEED }),
    ...radii.map((r, i) => small(quiet, r, `${percents[i]}${last(i, '%')}`, FREQUENCY.stroke)),
    ...radii.map((r, i) =>
      small(quiet + 8, r, `${(topSpeedMS * (i + 1)) / radii.length}${last(i, ' m/s')}`, SPEED.stroke),
    ),
    text(
      [cx, cy + RADIUS + 38],
      `${isWeak ? t`Weak wind (1.0 m/s or less)` : t`Calm (0.4 m/s or less)`} ${(100 * rose.weakShare).toFixed(1)}%`,
      9.5,
      CENTRED,
    ),
    text([cx, cy + RADIUS + 52], hours ? t`${hours} hours` : '', 9.5, CENTRED),
  ].join('');
}

/** Wind roses side by side, on one scale. With no subtitle there is no title, for a figure that has a caption. */
export function windRoseSvg(panels: readonly RosePanel[], subtitle: string): string {
  const width = 20 + PANEL_WIDTH * Math.min(panels.length, 2);
  const lines = wrap(subtitle, 10, width - 40);
  const top = subtitle ? 48 + 14 * lines.length : 6;
  const foot = top + PANEL_HEIGHT * Math.ceil(panels.length / 2) + 8;
  const scale = scaleOf(panels);
  const key = (x: number, style: Record<string, string | number>, label: string): string =>
    tag('path', { d: `M${x} ${foot}h24`, ...style }) + text([x + 30, foot + 3.5], label, 9.5, { fill: INK });
  return svgDocument(width, foot + 18, `${t`Wind rose`} ${subtitle}`, [
    subtitle && text([20, 26], t`Wind rose`, 15),
    ...lines.map((line, i) => text([20, 44 + 14 * i], line, 10)),
    ...panels.map((each, i) =>
      panel(each, [10 + PANEL_WIDTH * (i % 2), top + PANEL_HEIGHT * Math.floor(i / 2)], scale),
    ),
    key(width / 2 - 150, FREQUENCY, t`Frequency (%)`),
    key(width / 2, SPEED, t`Mean speed (m/s)`),
  ]);
}
