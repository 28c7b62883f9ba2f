// GSI's pale map, laid onto the scenario's plane. It is all that the page ever asks of the network.
import { range } from 'd3-array';
import L from 'leaflet';
import proj4 from 'proj4';
import { NAMED_TILES, USUAL_MOST_ZOOM } from '../../../data/tiles.js';
import type { LonLat } from '../../geometry/crs.js';
import { boxOf, type XY } from '../../geometry/plane.js';
import { tilePosition, zoomOf } from '../../geometry/web-tiles.js';
import { t } from './words.js';

const SIDE = 256;
const LEAST_ZOOM = 5;
const { template } = NAMED_TILES.get('gsi-pale')!;

export function gsiLayer(map: L.Map, crs: string, options: L.LayerOptions): L.GridLayer {
  const converter = proj4('WGS84', crs);

  /** Over one tile of the plane, the web map is only turned and scaled. */
  function paint(context: CanvasRenderingContext2D, { x, y, z: scale }: L.Coords): void {
    const corners = [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
    ].map(([across, down]): LonLat => {
      const { lng, lat } = map.unproject([(x + across!) * SIDE, (y + down!) * SIDE], scale);
      return converter.inverse<[number, number]>([lng, lat]);
    });
    const z = Math.min(Math.round(zoomOf(SIDE / 2 ** scale, corners[0]![1])), USUAL_MOST_ZOOM);
    if (!(z >= LEAST_ZOOM)) return;
    const places = corners.map((each) => tilePosition(each, z));
    const [[x0, y0], right, down] = places as [XY, XY, XY];
    const steps = [right, down].flatMap(([x1, y1]) => [(x1 - x0) / SIDE, (y1 - y0) / SIDE]);
    context.setTransform(new DOMMatrix([...steps, 0, 0]).inverse());
    const [[west, north], [east, south]] = boxOf(places);
    for (const i of range(Math.floor(west), east)) {
      for (const j of range(Math.floor(north), south)) {
        const image = new Image();
        // A pixel's overlap leaves no seam.
        image.onload = () => context.drawImage(image, i - x0, j - y0, 1 + 1 / SIDE, 1 + 1 / SIDE);
        image.src = L.Util.template(template, { z, x: i, y: j });
      }
    }
  }

  class Tiles extends L.GridLayer {
    override createTile(coords: L.Coords): HTMLElement {
      const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
      paint(canvas.getContext('2d')!, coords);
      return canvas;
    }
  }
  const attribution = `<a href="https://maps.gsi.go.jp/development/ichiran.html" target="_blank">${t`GSI Tiles (地理院タイル)`}</a>`;
  return new Tiles({ ...options, attribution, minZoom: map.getMinZoom() });
}
