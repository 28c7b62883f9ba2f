// The scenario's shapes on the map. The selected one can be reshaped and moved, unless it comes from a file.
import { sort } from 'd3-array';
import L from 'leaflet';
import { boxOf, type Path } from '../../geometry/plane.js';
import type { Shape } from '../protocol.js';
import { rounded, setShape } from './geometry.js';
import { BOUNDARY, isSamePath, itemName, liesIn } from './items.js';
import { asText, linesOf, map, toMap, toPlane } from './map.js';
import { state, update, watch } from './state.js';
import { change, select } from './text.js';
import { t } from './words.js';

const group = L.layerGroup().addTo(map);

/** Shapes are not drawn again under a pointer that holds one. `edits` forces it once that lets go. */
let [isHeld, edits, hasFitted] = [false, 0, false];
map.getContainer().addEventListener('pointerdown', () => (isHeld = true), true);
for (const name of ['pointerup', 'pointercancel'])
  addEventListener(name, () => setTimeout(() => ((isHeld = false), update())));

function commit(shape: Shape, paths: Path[], decimals?: number): void {
  change((each) => setShape(each, shape, paths, decimals));
  edits++;
  select(shape.item);
}

function findingsOn({ item, role, file }: Shape): { isError: boolean; brief: string }[] {
  const named = file?.replaceAll('\\', '/').replace(/^\.\//, '');
  return state.findings.filter((each) =>
    each.file === undefined ? liesIn(each, item) && !(role === 'grid' && liesIn(each, BOUNDARY)) : each.file === named,
  );
}

function pathsIn(layer: L.Polyline): Path[] {
  const lines = layer.getLatLngs();
  return ((Array.isArray(lines[0]) ? lines : [lines]) as L.LatLng[][]).map((line) => line.map(toPlane));
}

/** Corners to drag, and a handle in the middle that moves the whole. */
function makeEditable(shape: Shape, layer: L.Polyline): void {
  layer.pm.enable({ removeLayerBelowMinVertexCount: false });
  layer.on('pm:edit', () => commit(shape, pathsIn(layer)));
  const start = layer.getBounds().getCenter();
  const icon = L.divIcon({ className: 'handle', html: '✥', iconSize: [22, 22], iconAnchor: [-10, -10] });
  const handle = L.marker(start, {
    icon,
    draggable: true,
    pmIgnore: true,
    title: t`Drag to move the whole shape`,
  }).addTo(group);
  let before: Path[];
  const moved = (): Path[] => {
    const [dx, dy] = rounded([handle.getLatLng().lng - start.lng, handle.getLatLng().lat - start.lat]);
    return before.map((path) => path.map(([x, y]) => [x + dx, y + dy]));
  };
  handle.on('dragstart', () => ((before = pathsIn(layer)), layer.pm.disable()));
  handle.on('drag', () => layer.setLatLngs(linesOf(moved())));
  // The step is rounded already, and the corners keep their own decimals.
  handle.on('dragend', () => commit(shape, moved(), 6));
}

function layerOf(shape: Shape, className: string, isSelected: boolean): L.Layer {
  const { kind, role, paths, file } = shape;
  const options = { className, bubblingMouseEvents: false };
  if (kind === 'point' && !file) {
    const icon = L.divIcon({ className, iconSize: [13, 13] });
    const marker = L.marker(toMap(paths[0]![0]!), {
      icon,
      draggable: true,
      alt: itemName(shape.item),
      zIndexOffset: isSelected ? 1000 : 0,
    });
    return marker.on('dragend', () => commit(shape, [[toPlane(marker.getLatLng())]]));
  }
  // A file's points are the round ends of lines with no length, so that thousands make one layer.
  if (kind === 'point') return L.polyline(linesOf(paths.map(([at]) => [at!, at!])), options);
  if (kind === 'line') return L.polyline(file ? linesOf(paths) : linesOf(paths)[0]!, options);
  if (role === 'grid') return L.rectangle(L.latLngBounds(linesOf(paths)[0]!), { ...options, fill: false });
  return L.polygon(linesOf(paths), { ...options, fill: role !== 'boundary' });
}

function draw(shape: Shape, isRepeat: boolean): void {
  const [findings, isSelected] = [findingsOn(shape), isSamePath(shape.item, state.selected)];
  const worst = findings.some(({ isError }) => isError) ? 'faulty' : findings.length > 0 && 'doubtful';
  const classes = [
    'shape',
    shape.role,
    shape.kind,
    shape.file && 'from-file',
    isSelected && 'selected',
    worst,
    isRepeat && 'repeat',
  ];
  const name = itemName(shape.item);
  const lines = [
    shape.file ? t`${name} (from ${shape.file})` : name,
    ...findings.slice(0, 3).map(({ brief }) => brief),
  ];
  const layer = layerOf(shape, classes.filter(Boolean).join(' '), isSelected)
    .bindTooltip(asText(lines.join('\n')), { sticky: true })
    .on('click', () => select(shape.item))
    .addTo(group);
  if (isSelected && !shape.file && !state.tool && layer instanceof L.Polyline) makeEditable(shape, layer as L.Polyline);
}

export function fit(shapes = state.scene?.shapes ?? []): void {
  const points = shapes.flatMap(({ paths }) => paths.flat());
  if (points.length > 0)
    map
      .invalidateSize()
      .fitBounds(L.latLngBounds(boxOf(points).map(toMap)), { padding: [20, 20], maxZoom: 1, animate: false });
}

/** The larger lie under the smaller, and areas under lines, so that each can be reached. */
function depthOf({ kind, paths }: Shape): number {
  const [[west, south], [east, north]] = boxOf(paths.flat());
  return kind === 'area' ? (east - west) * (north - south) : kind === 'line' ? -1 : -2;
}

let drawn: unknown[] = [];
watch(() => {
  const { scene, parsed, selected, findings, tool } = state;
  const needs = [scene, selected, JSON.stringify(findings), tool, edits];
  // Until the server has read a change, the shape stays where it was dropped.
  const isAwaited = scene?.parsed !== parsed && parsed.isSound && state.isComputing;
  if (!scene || isHeld || isAwaited || needs.every((each, i) => each === drawn[i])) return;
  drawn = needs;
  const shapes = scene.shapes.filter(({ paths }) => paths.length > 0);
  if (!hasFitted)
    fit(shapes.some(({ role }) => role === 'grid') ? shapes.filter(({ role }) => role !== 'source') : shapes);
  hasFitted ||= shapes.length > 0;
  group.clearLayers();
  // Of sources in one place the first lies on top, since the others are often written to follow it.
  const ordered = sort(
    shapes,
    (each) => -depthOf(each),
    (each) => (each.role === 'source' ? -shapes.indexOf(each) : 0),
  );
  // Their fills would add up, and hide the contours.
  const filled = new Set<string>();
  for (const shape of ordered) {
    const outline = shape.kind === 'area' && !shape.file ? JSON.stringify(shape.paths) : undefined;
    draw(shape, outline !== undefined && filled.has(outline));
    if (outline) filled.add(outline);
  }
});
