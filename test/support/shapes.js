// GeoJSON in the metres of zone IX.
export const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];

export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});

export const inZone = (features, epsg = 6677) => ({
  type: 'FeatureCollection',
  crs: { type: 'name', properties: { name: `EPSG:${epsg}` } },
  features,
});

export const lots = (...rings) => inZone(rings.map((ring) => feature('Polygon', [ring])));
