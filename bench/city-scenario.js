// A synthetic city: links of 100 to 300 m at random, each with its own 24 hours of traffic.
import { inRepository, seeded } from './support.js';

const WIDTHS = [5.5, 7, 9, 13, 16, 22];
const HEIGHTS = [1, 8];

/** The links as roads of their own, each choosing its rows of the one table. */
function roadsOf(features, { factors }) {
  const roadOf = ({ properties: { link, width, height }, geometry }) => [
    `link-${link}`,
    {
      type: 'road',
      path: geometry.coordinates,
      width,
      height,
      factors,
      traffic: { existing: { file: 'traffic.csv', where: { link } } },
    },
  ];
  return Object.fromEntries(features.map(roadOf));
}

/** The files of a city with 20 links to the km², and receptors 10 m apart. */
export function cityFiles({ links = 2000, widthsDiffer = false, asRoads = false, changes } = {}) {
  const random = seeded(1);
  const sideM = 10 * Math.round(1000 * Math.sqrt(links / 2000));
  const [features, rows] = [[], ['link,hour,small,large']];
  for (let link = 0; link < links; link++) {
    const [x, y, angle, half] = [random() * sideM, random() * sideM, random() * Math.PI, 50 + 100 * random()];
    const coordinates = [-half, half].map((s) =>
      [x + s * Math.cos(angle), y + s * Math.sin(angle)].map((each) => Number(each.toFixed(2))),
    );
    const part = random();
    const width = widthsDiffer ? 5.5 + 16.5 * part : WIDTHS[Math.floor(6 * part)];
    features.push({
      type: 'Feature',
      properties: { link, width, height: HEIGHTS[link % 2] },
      geometry: { type: 'LineString', coordinates },
    });
    const size = 30 + 1500 * random() ** 2;
    for (let hour = 0; hour < 24; hour++) {
      const count = size * (hour > 5 && hour < 21 ? 1 : 0.2) * (0.5 + random());
      rows.push(`${link},${hour}-${hour + 1},${Math.round(count)},${Math.round(count * 0.3 * random())}`);
    }
  }
  const city = {
    type: 'network',
    links: 'links.geojson',
    factors: { NOx: { small: 0.048, large: 0.353 } },
    traffic: { existing: { file: 'traffic.csv', key: 'link' } },
  };
  return {
    'links.geojson': { type: 'FeatureCollection', crs: { type: 'name', properties: { name: 'EPSG:6677' } }, features },
    'traffic.csv': `${rows.join('\n')}\n`,
    'scenario.yaml': {
      format: 1,
      pollutants: ['NOx'],
      weather: { wind_by_hour: inRepository('scenarios/island-roads/wind-by-hour.csv') },
      sources: asRoads ? roadsOf(features, city) : { city },
      receptors: { grid: { x: [0, sideM], y: [0, sideM], spacing: 10 } },
      ...changes,
    },
  };
}
