// The user's base map, under the contours.
import { Resvg } from '@resvg/resvg-js';
import { type Grid, gridPosition } from '../../geometry/grid.js';
import type { Raster } from '../../geometry/raster.js';
import type { BaseLayer } from '../../scenario/model.js';
import { sha256 } from '../../tables/files.js';
import { pathData, tag } from '../svg.js';
import type { Frame } from './frame.js';

/** The longer side of an A4 frame at 300 dpi. */
const MOST_SIDE = 2200;

const dataUrl = (type: string, bytes: Uint8Array): string =>
  `data:image/${type};base64,${Buffer.from(bytes).toString('base64')}`;
const flattened = new WeakMap<Raster, { id: string; href: string }>();

/** A raster cut to exactly the grid's extent with north up, as a PNG. It is no finer than the original. */
function cutToGrid(raster: Raster, grid: Grid): Uint8Array {
  const [east, north] = gridPosition(grid, grid.columns - 1, grid.rows - 1);
  const [a, b, c, d, e, f] = raster.toPlane;
  const sidesM = [east - grid.westM, north - grid.southM];
  const perMetre = Math.min(2 / Math.hypot(a, b), MOST_SIDE / Math.max(...sidesM));
  const [width, height] = sidesM.map((side) => Math.ceil(side * perMetre)) as [number, number];
  const [across, down] = [width / sidesM[0]!, -height / sidesM[1]!];
  const matrix = [a * across, b * down, c * across, d * down, (e - grid.westM) * across, (f - north) * down];
  const image = tag('image', {
    width: raster.width,
    height: raster.height,
    transform: `matrix(${matrix.join(' ')})`,
    href: dataUrl(raster.type, raster.bytes),
  });
  const svg = tag('svg', { xmlns: 'http://www.w3.org/2000/svg', width, height }, image);
  return new Resvg(svg, { font: { loadSystemFonts: false } }).render().asPng();
}

export function flatten(raster: Raster, grid: Grid): { id: string; href: string } {
  if (flattened.has(raster)) return flattened.get(raster)!;
  const png = raster.isCutToGrid ? raster.bytes : cutToGrid(raster, grid);
  flattened.set(raster, { id: `base-${sha256(png).slice(0, 12)}`, href: dataUrl('png', png) });
  return flattened.get(raster)!;
}

/** A raster is defined apart from its use, so that a page with many maps can hold it once. */
export function baseMarkup(layers: readonly BaseLayer[], grid: Grid, frame: Frame): string[] {
  return layers.map(({ raster, paths }) => {
    if (!raster) {
      const d = pathData((paths ?? []).map((path) => path.map(frame.toPage)));
      return tag('path', { d, fill: 'none', stroke: '#777', 'stroke-width': 0.5 });
    }
    const { id, href } = flatten(raster, grid);
    const image = tag('image', { id, width: 1, height: 1, preserveAspectRatio: 'none', href });
    const transform = `translate(${frame.left} ${frame.top}) scale(${frame.width} ${frame.height})`;
    return tag('defs', {}, image) + tag('use', { href: `#${id}`, transform, opacity: 0.75 });
  });
}
