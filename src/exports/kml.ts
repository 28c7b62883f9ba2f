import { interpolateYlOrRd } from 'd3-scale-chromatic';
import type { Contour } from '../figures/contours.js';
import { escapeXml } from '../figures/svg.js';
import type { Crs } from '../geometry/crs.js';
import type { Path, Polygon } from '../geometry/plane.js';
import { difference } from './geojson.js';

/** KML's order is opacity, blue, green, red. */
function colourOf(share: number, opacity: number): string {
  const [red, green, blue] = interpolateYlOrRd(share).match(/\d+/g)!.map(Number);
  return Buffer.from([Math.round(255 * opacity), blue!, green!, red!]).toString('hex');
}

/** The bands of the GeoJSON, coloured for Google Earth. */
export function contourKml(
  contours: readonly Contour[],
  title: string,
  properties: Record<string, string | undefined> & { unit: string },
  crs: Crs,
): string {
  const ring = (path: Path): string => {
    const positions = path.map((point) =>
      crs
        .toLonLat(point)
        .map((degrees) => degrees.toFixed(9))
        .join(),
    );
    return `<LinearRing><coordinates>${positions.join(' ')}</coordinates></LinearRing>`;
  };
  const polygon = ([outer, ...holes]: Polygon): string =>
    `<Polygon><outerBoundaryIs>${ring(outer!)}</outerBoundaryIs>${holes.map((hole) => `<innerBoundaryIs>${ring(hole)}</innerBoundaryIs>`).join('')}</Polygon>`;
  const placemarks = contours.flatMap(({ level, rings }, i) => {
    const [next, share] = [contours[i + 1], (i + 1) / (contours.length + 1)];
    const polygons = difference(rings, next?.rings ?? []);
    const data = Object.entries({ ...properties, lower: level, upper: next?.level }).filter(
      ([, value]) => value !== undefined,
    );
    if (polygons.length === 0) return [];
    return [
      `<Placemark><name>${escapeXml(`${next ? `${level} – ${next.level}` : `≥ ${level}`} ${properties.unit}`)}</name>`,
      `<Style><LineStyle><color>${colourOf(share, 1)}</color></LineStyle><PolyStyle><color>${colourOf(share, 0.5)}</color></PolyStyle></Style>`,
      `<ExtendedData>${data.map(([name, value]) => `<Data name="${name}"><value>${escapeXml(String(value))}</value></Data>`).join('')}</ExtendedData>`,
      `<MultiGeometry>${polygons.map(polygon).join('\n')}</MultiGeometry></Placemark>`,
    ];
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${escapeXml(title)}</name>`,
    ...placemarks,
    '</Document></kml>\n',
  ].join('\n');
}
