import { DxfWriter, LWPolylineFlags, Units } from '@tarikjabiri/dxf';
import type { Contour } from '../figures/contours.js';
import { closeRing } from '../geometry/polygon.js';

/** AutoCAD's colour numbers, from blue to red. */
const COLOURS = [170, 150, 130, 110, 90, 70, 50, 40, 30, 20, 10, 240];

/** A layer's name without the signs that CAD forbids, and in ASCII, which every program reads alike. */
const layerName = (text: string): string =>
  text
    .replace(/[<>/\\":;?*|=,`^%\p{Cc}\s]/gu, '_')
    .replace(/[^!-~]/g, (letter) => `\\U+${letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);

const toMillimetre = (metres: number): number => Number(metres.toFixed(3));

/** Closed polylines in the scenario's metres, east then north, on a layer for each level. */
export function contourDxf(contours: readonly Contour[], name: string, unit: string): string {
  const writer = new DxfWriter();
  writer.setUnits(Units.Meters);
  contours.forEach(({ level, rings }, i) => {
    const layer = layerName(`${name}_${level}_${unit}`);
    writer.addLayer(layer, COLOURS[Math.floor(((i + 1) * COLOURS.length) / contours.length - 1e-9)]!, 'Continuous');
    for (const ring of rings.filter(({ length }) => length > 2)) {
      const vertices = closeRing(ring)
        .slice(1)
        .map(([x, y]) => ({ point: { x: toMillimetre(x), y: toMillimetre(y) } }));
      writer.addLWPolyline(vertices, { flags: LWPolylineFlags.Closed, layerName: layer });
    }
  });
  return `${writer.stringify()}\n`;
}
