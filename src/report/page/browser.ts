// The page's own script. It is inlined as it is compiled, so it imports only types. Users' text is set as text only.
import type * as Leaflet from 'leaflet';
import type Proj4 from 'proj4';
import type { Grid } from '../../geometry/grid.js';
import type { XY } from '../../geometry/plane.js';
import type { PageCase, PageData, PageLayer, PageQuantity } from './data.js';

declare const L: typeof Leaflet;
declare const proj4: typeof Proj4;

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const data = JSON.parse(byId('data').textContent) as PageData;
const [caseBox, quantityBox, statisticBox] = ['case', 'pollutant', 'statistic'].map(byId<HTMLSelectElement>) as [
  HTMLSelectElement,
  HTMLSelectElement,
  HTMLSelectElement,
];

function element(name: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

async function unpack(text: string): Promise<Float64Array> {
  const deflated = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const bytes = new Uint8Array(
    await new Response(new Blob([deflated]).stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer(),
  );
  const values = new Float64Array(bytes.length / 4);
  for (let i = 0, code = 0, step = 0; i < values.length; i++) {
    let folded = 0;
    for (let byte = 0; byte < 4; byte++) folded |= bytes[byte * values.length + i]! << (8 * byte);
    code += step += (folded >>> 1) ^ -(folded & 1);
    const value = Math.exp(code / data.steps);
    values[i] = value < 2e-30 ? 0 : value;
  }
  return values;
}

/** With a coordinate system in every case the map is a web map. Otherwise it is the scenario's own plane. */
const isOnEarth = data.cases.every(({ crs }) => crs);

interface Plane {
  toMap(point: XY): Leaflet.LatLng;
  toPlane(at: Leaflet.LatLng): XY;
}

function planeOf({ crs }: PageCase): Plane {
  const converter = isOnEarth ? proj4('WGS84', crs!) : undefined;
  return {
    toMap: ([x, y]) => L.latLng((converter?.inverse([x, y]) ?? [x, y]).reverse() as [number, number]),
    toPlane: ({ lng, lat }) => converter?.forward<[number, number]>([lng, lat]) ?? [lng, lat],
  };
}

/** A position in columns and rows. */
const indexOf = (grid: Grid, [x, y]: XY): XY => [(x - grid.westM) / grid.spacingM, (y - grid.southM) / grid.spacingM];

function interpolated({ columns, rows }: Grid, values: Float64Array, column: number, row: number): number {
  if (!(column >= 0 && column <= columns - 1 && row >= 0 && row <= rows - 1)) return NaN;
  const [i, j] = [Math.min(Math.floor(column), columns - 2), Math.min(Math.floor(row), rows - 2)];
  const along = (at: number): number => values[at]! + (column - i) * (values[at + 1]! - values[at]!);
  return along(j * columns + i) + (row - j) * (along((j + 1) * columns + i) - along(j * columns + i));
}

const map = L.map('map', {
  crs: isOnEarth ? L.CRS.EPSG3857 : L.CRS.Simple,
  minZoom: isOnEarth ? 5 : -12,
  maxZoom: isOnEarth ? 22 : 6,
  zoomSnap: 0.25,
  scrollWheelZoom: false,
});
map.attributionControl.setPrefix('Leaflet');
map.on('focus', () => map.scrollWheelZoom.enable()).on('blur', () => map.scrollWheelZoom.disable());
L.control.scale({ imperial: false }).addTo(map);
if (isOnEarth) {
  const attribution = `<a href="https://maps.gsi.go.jp/development/ichiran.html">${data.words.tileCredit}</a>`;
  const tiles = L.tileLayer('https://cyberjapandata.gsi.go.jp/xyz/pale/{z}/{x}/{y}.png', {
    attribution,
    maxNativeZoom: 18,
    maxZoom: 22,
    zIndex: 0,
  });
  L.control.layers({}, { [data.words.tiles]: tiles }, { collapsed: false }).addTo(map);
}
const drawn = L.layerGroup().addTo(map);

const TILE = 256;

/** A layer of tiles. `paint` gets the grid's position at a tile's corner, and its change for a pixel right and down. */
function gridLayer(
  grid: Grid,
  plane: Plane,
  options: Leaflet.GridLayerOptions,
  paint: (context: CanvasRenderingContext2D, corner: XY, right: XY, down: XY) => void,
): Leaflet.GridLayer {
  class Painted extends L.GridLayer {
    override createTile({ x, y, z }: Leaflet.Coords): HTMLElement {
      const canvas = Object.assign(document.createElement('canvas'), { width: TILE, height: TILE });
      const at = (across: number, down: number): XY =>
        indexOf(grid, plane.toPlane(map.unproject([(x + across) * TILE, (y + down) * TILE], z)));
      const corner = at(0, 0);
      const step = (to: XY): XY => [(to[0] - corner[0]) / TILE, (to[1] - corner[1]) / TILE];
      paint(canvas.getContext('2d')!, corner, step(at(1, 0)), step(at(0, 1)));
      return canvas;
    }
  }
  return new Painted({ minZoom: map.getMinZoom(), maxZoom: map.getMaxZoom(), ...options });
}

function bandLayer(
  grid: Grid,
  plane: Plane,
  { levels, bands, offset }: PageLayer,
  values: Float64Array,
): Leaflet.GridLayer {
  const colours = bands.map(({ colour }) =>
    colour ? [...colour.match(/\d+/g)!.map(Number), 185] : [255, 255, 255, 70],
  );
  return gridLayer(grid, plane, { zIndex: 9 }, (context, corner, right, down) => {
    const image = context.createImageData(TILE, TILE);
    const above = new Int8Array(TILE + 1);
    for (let v = -1; v < TILE; v++) {
      for (let u = -1, before = -1; u < TILE; u++) {
        const value =
          offset +
          interpolated(
            grid,
            values,
            corner[0] + (u + 0.5) * right[0] + (v + 0.5) * down[0],
            corner[1] + (u + 0.5) * right[1] + (v + 0.5) * down[1],
          );
        let band = Number.isNaN(value) ? -1 : 0;
        while (band >= 0 && value >= levels[band]!) band++;
        const colour = band !== before || band !== above[u + 1] ? [92, 51, 23, 200] : colours[band];
        if (u >= 0 && v >= 0 && colour) image.data.set(colour, 4 * (v * TILE + u));
        before = above[u + 1] = band;
      }
    }
    context.putImageData(image, 0, 0);
  });
}

async function pictureLayer(grid: Grid, plane: Plane, id: string, attribution: string): Promise<Leaflet.GridLayer> {
  const image = new Image();
  image.src = byId(id).getAttribute('href')!;
  await image.decode();
  return gridLayer(grid, plane, { zIndex: 1, attribution }, (context, corner, right, down) => {
    context.setTransform(
      new DOMMatrix([...right, ...down, ...corner])
        .inverse()
        .translate(0, grid.rows - 1)
        .scale(1, -1),
    );
    context.drawImage(image, 0, 0, grid.columns - 1, grid.rows - 1);
  });
}

function popupOf({ name, tables, lines }: PageQuantity['receptors'][number], quantity: PageQuantity): HTMLElement {
  const tableOf = (rows: string[][]): HTMLElement =>
    element('table', ...rows.map((row, i) => element('tr', ...row.map((cell) => element(i ? 'td' : 'th', cell)))));
  return element(
    'div',
    element('h3', name),
    element('p', quantity.name),
    ...lines.map((line) => element('p', line)),
    ...tables.map(tableOf),
  );
}

/** Fills a box, keeps its choice if that is still there, and gives the item chosen. */
function choose<T>(
  box: HTMLSelectElement,
  items: T[],
  optionOf: (item: T) => [name: string, value: string],
  usual = '',
): T | undefined {
  const wanted = box.value || usual;
  box.replaceChildren(...items.map((item) => new Option(...optionOf(item))));
  box.selectedIndex = Math.max(
    items.findIndex((item) => optionOf(item)[1] === wanted),
    0,
  );
  box.parentElement!.hidden = items.length === 0;
  return items[box.selectedIndex];
}

function showLegend(quantity: PageQuantity, layer: PageLayer | undefined): void {
  const items = (layer?.bands ?? []).map(({ colour, name }) => {
    const swatch = element('i');
    swatch.style.background = colour;
    return element('span', swatch, name);
  });
  byId('legend').replaceChildren(...(items.length > 0 ? [element('b', quantity.unit), ...items] : []));
}

function overlaysOf(plane: Plane, { base }: PageCase, quantity: PageQuantity): Leaflet.Layer[] {
  const lines = (index: number): Leaflet.LatLng[][] =>
    data.paths[index]!.map((path) => path.map((at) => plane.toMap(at)));
  const ink = { color: '#222', weight: 2, interactive: false };
  return [
    ...base
      .filter(({ paths }) => paths !== undefined)
      .map(({ paths, credit }) =>
        L.polyline(lines(paths!), {
          ...ink,
          color: '#777',
          weight: 0.7,
          attribution: element('span', credit).innerHTML,
        }),
      ),
    ...quantity.sources.flatMap(({ paths, isBoundary }) => [
      L.polyline(
        lines(paths).filter((path) => path.length > 1),
        isBoundary ? { ...ink, color: '#08306b', dashArray: '9 5 2 5' } : ink,
      ),
      ...lines(paths)
        .filter((path) => path.length === 1)
        .map(([at]) => L.circleMarker(at!, { ...ink, radius: 3, fillOpacity: 1 })),
    ]),
    ...quantity.receptors.map((receptor) => {
      const icon = L.divIcon({ className: receptor.isExceeded ? 'receptor exceeded' : 'receptor', iconSize: [14, 14] });
      return L.marker(plane.toMap(receptor.at), { icon, title: receptor.name }).bindPopup(
        () => popupOf(receptor, quantity),
        { maxHeight: 340, minWidth: 420, maxWidth: 560 },
      );
    }),
  ];
}

let readOut: ((at: Leaflet.LatLng) => string | undefined) | undefined;
let turn = 0;

async function show(): Promise<void> {
  const own = ++turn;
  byId('map').ariaBusy = 'true';
  const chosen = choose(caseBox, data.cases, ({ name }) => [name, name])!;
  const quantity = choose(quantityBox, chosen.quantities, ({ name, key }) => [name, key], 'NO2')!;
  const layer = choose(statisticBox, quantity.layers, ({ name, statistic }) => [name, statistic]);
  const [plane, { grid }] = [planeOf(chosen), chosen];
  const values = layer && (await unpack(data.fields[layer.field]!));
  const pictures = await Promise.all(
    chosen.base
      .filter(({ image }) => image)
      .map(({ image, credit }) => pictureLayer(grid!, plane, image!, element('span', credit).innerHTML)),
  );
  if (own !== turn) return;
  if (map.getZoom() === undefined) {
    const corners =
      grid &&
      [0, grid.columns - 1].flatMap((i) =>
        [0, grid.rows - 1].map((j): XY => [grid.westM + i * grid.spacingM, grid.southM + j * grid.spacingM]),
      );
    const near = quantity.receptors.flatMap(({ at: [x, y] }): XY[] => [
      [x - 100, y - 100],
      [x + 100, y + 100],
    ]);
    map.fitBounds(L.latLngBounds((corners ?? near).map((at) => plane.toMap(at))));
  }
  drawn.clearLayers();
  for (const each of [
    ...pictures,
    ...(values ? [bandLayer(grid!, plane, layer, values)] : []),
    ...overlaysOf(plane, chosen, quantity),
  ])
    drawn.addLayer(each);
  showLegend(quantity, layer);
  // The nearest grid point's own value is given, which the GeoTIFF has too.
  readOut =
    values &&
    ((at) => {
      const [column, row] = indexOf(grid!, plane.toPlane(at)).map(Math.round) as [number, number];
      const value = layer.offset + interpolated(grid!, values, column, row);
      const place = [grid!.westM + column * grid!.spacingM, grid!.southM + row * grid!.spacingM].map((each) =>
        Number(each.toFixed(2)),
      );
      return Number.isNaN(value)
        ? undefined
        : `${value.toLocaleString('en', { maximumSignificantDigits: 4 })} ${quantity.unit}  (${place.join(', ')})`;
    });
  byId('value').textContent = data.words.outside;
  byId('map').ariaBusy = 'false';
}

map.on(
  'mousemove click',
  (event) => (byId('value').textContent = readOut?.((event as Leaflet.LeafletMouseEvent).latlng) ?? data.words.outside),
);
for (const box of [caseBox, quantityBox, statisticBox]) box.addEventListener('change', () => void show());
void show();
