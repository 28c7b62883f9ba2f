// The map, which is the scenario's own plane in metres, with its base map and the results.
import { groups } from 'd3-array';
import L from 'leaflet';
import '@geoman-io/leaflet-geoman-free';
import { html, render } from 'lit-html';
import type { Path, XY } from '../../geometry/plane.js';
import type { Row } from '../protocol.js';
import { gsiLayer } from './gsi.js';
import { state, watch } from './state.js';
import { t } from './words.js';

export const toMap = ([x, y]: XY): L.LatLng => L.latLng(y, x);
export const toPlane = ({ lng, lat }: L.LatLng): XY => [lng, lat];
export const linesOf = (paths: readonly Path[]): L.LatLng[][] => paths.map((path) => path.map(toMap));

/** Leaflet reads a string as HTML, so users' text goes to it inside an element. */
export const asText = (text: string): HTMLElement =>
  Object.assign(document.createElement('span'), { textContent: text });

export const map = L.map(Object.assign(document.createElement('div'), { id: 'map' }), {
  crs: L.CRS.Simple,
  center: [0, 0],
  zoom: -1,
  minZoom: -10,
  maxZoom: 5,
  zoomSnap: 0.25,
  doubleClickZoom: false,
});
map.attributionControl.setPrefix('Leaflet');
L.control.scale({ imperial: false }).addTo(map);
new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());

function corner(position: L.ControlPosition, element: HTMLElement): HTMLElement {
  Object.assign(new L.Control({ position }), { onAdd: () => element }).addTo(map);
  return element;
}

const key = corner('topright', Object.assign(document.createElement('div'), { id: 'key' }));
watch(
  () =>
    render(
      html`<span class="file">━ ${t`from a file`}</span> <span class="error">━ ${t`has an error`}</span>
        <span class="met">○ ${t`meets`}</span> <span class="error">○ ${t`EXCEEDS`}</span> ● ${t`Grid maximum`}`,
      key,
    ),
  () => [state.setup],
);

const position = corner('bottomleft', document.createElement('output'));
map.on('mousemove', ({ latlng: { lng, lat } }) => {
  position.textContent = t`east ${lng.toFixed(1)}, north ${lat.toFixed(1)}`;
});

/** A layer that is drawn again whenever any of `needs` changes. Its pane lies under the shapes unless `zIndex` is over 400. */
function layer(
  pane: string,
  zIndex: number,
  needs: () => unknown[],
  draw: (options: L.PathOptions) => L.Layer[],
): void {
  map.createPane(pane).style.zIndex = String(zIndex);
  const group = L.layerGroup().addTo(map);
  watch(() => {
    group.clearLayers();
    for (const each of draw({ pane, interactive: false, pmIgnore: true })) group.addLayer(each);
  }, needs);
}

layer(
  'gsi',
  210,
  () => [state.hasGsi, state.scene?.crs],
  (options) => (state.hasGsi && state.scene?.crs ? [gsiLayer(map, state.scene.crs, options)] : []),
);

layer(
  'base',
  220,
  () => [state.base],
  (options) => {
    const { corners, layers = [] } = state.base?.map ?? {};
    return layers.map(({ credit, picture, paths = [] }) => {
      const own = { ...options, attribution: asText(credit).innerHTML };
      return picture
        ? L.imageOverlay(picture, L.latLngBounds(corners!.map(toMap)), { ...own, opacity: 0.75 })
        : L.polyline(linesOf(paths), { ...own, color: '#777', weight: 0.7 });
    });
  },
);

layer(
  'contours',
  230,
  () => [state.outcome],
  (options) =>
    (state.outcome?.bands ?? []).map(({ colour, rings }) =>
      L.polygon(linesOf(rings), { ...options, color: '#08457e', weight: 0.8, fillColor: colour, fillOpacity: 1 }),
    ),
);

/** More would hide the map, and more names each other. */
const MOST_MARKS = 500;
const MOST_NAMES = 12;

/** Those over a limit come first. */
export const shownRows = (): Row[] =>
  (state.outcome?.rows ?? []).toSorted((a, b) => Number(b.isExceeded) - Number(a.isExceeded)).slice(0, MOST_MARKS);

/** One row for each place, such as a building's floors: the first that is over a limit. Those are drawn last, on top. */
const markedRows = (): Row[] =>
  groups(shownRows(), ({ at, isMaximum }) => `${at.join()} ${isMaximum}`)
    .map(([, [first]]) => first!)
    .reverse();

layer(
  'verdicts',
  410,
  () => [state.outcome],
  (options) =>
    markedRows().map(({ name, at, isMaximum, isJudged, isExceeded }, _, rows) => {
      const colour = isExceeded ? '#c00000' : isMaximum || !isJudged ? '#333' : '#2e7d32';
      const mark = L.circleMarker(toMap(at), {
        ...options,
        radius: isMaximum ? 4 : 9,
        color: colour,
        weight: isExceeded ? 4 : 2,
        fill: isMaximum,
        fillOpacity: 1,
      });
      const isNamed = rows.length <= MOST_NAMES && !isMaximum && !name.includes('/');
      return isNamed
        ? mark.bindTooltip(asText(name), { permanent: true, direction: 'right', offset: [6, 0], className: 'name' })
        : mark;
    }),
);
