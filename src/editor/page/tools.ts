// Drawing. A new shape gets a name and its geometry, and no physical value: the form asks for those.
import L from 'leaflet';
import { html, type TemplateResult } from 'lit-html';
import type { Change } from '../yaml/change.js';
import { mapOf, type Value, valueAt } from '../yaml/values.js';
import { onRoad, rounded, setGrid } from './geometry.js';
import { BOUNDARY, GRID, MORE_POINTS, namesFile, POINTS, SECTIONS } from './items.js';
import { map, toPlane } from './map.js';
import { isTaken } from './selection.js';
import { shownValue, state, update, watch } from './state.js';
import { change, select } from './text.js';
import { t } from './words.js';

interface Tool {
  name: string;
  shape: keyof typeof KEYS | 'Rectangle';
  /** Adds what was drawn, and gives its keys. */
  add(change: Change, points: [number, number][]): string[] | undefined;
}

const KEYS = { CircleMarker: 'at', Line: 'path', Polygon: 'polygon' };

function added(change: Change, list: string[], stem: string, keys: Record<string, Value>): string[] {
  let count = 1;
  while (isTaken([...list, `${stem}${count}`])) count++;
  const item = [...list, `${stem}${count}`];
  change.set(item, mapOf(keys));
  return item;
}

function toolsByName(): Record<string, Tool> {
  const tool = (
    name: string,
    shape: keyof typeof KEYS,
    list: () => string[],
    keys: Record<string, Value> = {},
  ): Tool => ({
    name,
    shape,
    add: (change, points) =>
      added(change, list(), name.toLowerCase().replaceAll(' ', '-'), {
        ...keys,
        [KEYS[shape]]: shape === 'CircleMarker' ? points[0]! : points,
      }),
  });
  const source = (name: string, shape: keyof typeof KEYS, type: string): Tool =>
    tool(name, shape, () => ['sources'], { type });
  const addSection: Tool['add'] = (change, [at]) => {
    const foot = onRoad(at!);
    if (!foot) update({ notice: t`A section lies on a road. Draw the road first.` });
    return foot && added(change, SECTIONS, t`Cross-section`.toLowerCase(), foot);
  };
  return {
    road: source(t`Road`, 'Line', 'road'),
    point: source(t`Point source`, 'CircleMarker', 'point'),
    area: source(t`Works area`, 'Polygon', 'area'),
    route: source(t`Route`, 'Line', 'route'),
    'car-park': source(t`Car park`, 'Polygon', 'car-park'),
    dust: source(t`Dust area`, 'Polygon', 'dust'),
    haul: source(t`Haul road`, 'Line', 'dust'),
    building: tool(t`Building`, 'Polygon', () => ['buildings']),
    receptor: tool(t`Receptor`, 'CircleMarker', () =>
      namesFile(valueAt(shownValue(), POINTS)) ? MORE_POINTS : POINTS,
    ),
    section: { name: t`Cross-section`, shape: 'CircleMarker', add: addSection },
    grid: { name: t`Grid`, shape: 'Rectangle', add: (change, points) => (setGrid(change, points), GRID) },
    boundary: {
      name: t`Site boundary`,
      shape: 'Polygon',
      add: (change, points) => (change.set(BOUNDARY, points), BOUNDARY),
    },
  };
}

map.pm.setGlobalOptions({ snapDistance: 8, continueDrawing: false, finishOnEnter: true });
map.on('pm:create', ({ layer }) => {
  const tool = toolsByName()[state.tool!]!;
  const drawn = layer instanceof L.CircleMarker ? [layer.getLatLng()] : (layer as L.Polyline).getLatLngs().flat();
  const points = (drawn as L.LatLng[]).map((at) => rounded(toPlane(at)));
  layer.remove();
  update({ tool: undefined });
  let item: string[] | undefined;
  if (change((each) => (item = tool.add(each, points))) && item) select(item);
});

watch(
  () => {
    map.pm.disableDraw();
    map.pm.setLang(state.setup.language);
    map.getContainer().classList.toggle('drawing', state.tool !== undefined);
    if (!state.tool) return;
    map.pm.enableDraw(toolsByName()[state.tool]!.shape);
  },
  () => [state.tool, state.setup],
);

export function toolButtons(): TemplateResult[] {
  return Object.entries(toolsByName()).map(
    ([key, { name }]) =>
      html`<button
        id="draw-${key}"
        aria-pressed=${state.tool === key}
        ?disabled=${!state.parsed.isSound}
        @click=${() => update({ tool: state.tool === key ? undefined : key })}
      >
        ${name}
      </button>`,
  );
}
