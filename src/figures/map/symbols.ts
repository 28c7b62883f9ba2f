import type { Path, XY } from '../../geometry/plane.js';
import { INK, pathData, tag } from '../svg.js';

export function roadSymbol(paths: readonly Path[]): string {
  const line = { d: pathData(paths), fill: 'none', 'stroke-linejoin': 'round' };
  return (
    tag('path', { ...line, stroke: '#fff', 'stroke-width': 3 }) +
    tag('path', { ...line, stroke: '#3d4450', 'stroke-width': 2 })
  );
}

export function siteSymbol(paths: readonly Path[]): string {
  return tag('path', {
    d: pathData(paths),
    fill: 'none',
    stroke: '#b2182b',
    'stroke-width': 1.4,
    'stroke-dasharray': '9 3 2 3',
  });
}

export function receptorSymbol([cx, cy]: XY): string {
  return tag('circle', { cx, cy, r: 3.2, fill: '#fff', stroke: INK, 'stroke-width': 1.3 });
}

export function maximumSymbol([x, y]: XY): string {
  const star = Array.from({ length: 10 }, (_, i): XY => {
    const radius = i % 2 ? 3.4 : 8.5;
    return [x + radius * Math.sin((i * Math.PI) / 5), y - radius * Math.cos((i * Math.PI) / 5)];
  });
  return tag('path', { d: `${pathData([star])}Z`, fill: '#b2182b', stroke: '#fff', 'stroke-width': 1 });
}

export function buildingSymbol(rings: readonly Path[]): string {
  return tag('path', {
    d: pathData(rings),
    fill: '#9aa0a8',
    'fill-rule': 'evenodd',
    stroke: '#3d4450',
    'stroke-width': 0.6,
  });
}

export function areaSymbol(rings: readonly Path[]): string {
  const line = { d: pathData(rings), fill: 'none', 'stroke-linejoin': 'round' };
  return (
    tag('path', { ...line, stroke: '#fff', 'stroke-width': 2.6 }) +
    tag('path', { ...line, stroke: INK, 'stroke-width': 1.3 })
  );
}

export function routeSymbol(paths: readonly Path[]): string {
  return tag('path', {
    d: pathData(paths),
    fill: 'none',
    stroke: INK,
    'stroke-width': 1.8,
    'stroke-dasharray': '4 2.5',
  });
}

/** Triangles at the first point of each path. */
export function pointSymbol(paths: readonly Path[]): string {
  const triangles = paths.map((path): Path =>
    [
      [0, -5.5],
      [4.8, 3],
      [-4.8, 3],
      [0, -5.5],
    ].map(([dx, dy]) => [path[0]![0] + dx!, path[0]![1] + dy!]),
  );
  return tag('path', { d: pathData(triangles), fill: INK, stroke: '#fff', 'stroke-width': 0.7 });
}

export function carParkSymbol(rings: readonly Path[]): string {
  return tag('path', { d: pathData(rings), fill: 'none', stroke: '#006d2c', 'stroke-width': 1.4 });
}
