// A synthetic plant, and the published formulas written out afresh, sharing nothing with the product.
import { scenario } from './site.js';

/** The stack of the worked values. It emits 1 ml/s, so its ppm are s/m³. */
export const stack = (changes, gas) => ({
  ...{ type: 'point', at: [0, 0], height: 59, emission: { NOx: '1 ml/s' } },
  stack: { wet_gas: '48000 Nm3/h', temperature: 170, ...gas },
  ...changes,
});

export const box = (width, depth, height, [x, y] = [0, 0]) => ({
  polygon: [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map(([i, j]) => [x + (i * width) / 2, y + (j * depth) / 2]),
  height,
});

/** Named conditions alone, with no weather table and no receptors. */
export const plant = (conditions, changes, defaults) =>
  scenario({
    ...{ annual: false, weather: undefined, receptors: undefined, sources: { s: stack() } },
    one_hour: { speed_at: 'source', ...defaults, conditions },
    ...changes,
  });

export const UNSTABLE = { speed: 1, stability: 'A' };

export const find = (results, keys) =>
  results.find((each) => Object.entries(keys).every(([key, value]) => each[key] === value));
export const onAxis = (results, name, pollutant = 'NOx') =>
  find(results, { receptor: 'axis/maximum', period: `one-hour/${name}`, pollutant });
export const atPoints = (results, keys = {}) =>
  results.filter((each) => /^p\d+$/.test(each.receptor) && find([each], keys)).map((each) => each.contribution);

const law =
  (...pieces) =>
  (x) => {
    const [a, g] = pieces.find(([, , upTo = Infinity]) => x <= upTo);
    return g * x ** a;
  };
export const SIGMA_Y = {
  A: law([0.901, 0.426, 1000], [0.851, 0.602]),
  C: law([0.924, 0.1772, 1000], [0.885, 0.232]),
  D: law([0.929, 0.1107, 1000], [0.889, 0.1467]),
  F: law([0.929, 0.0554, 1000], [0.889, 0.0733]),
};
export const SIGMA_Z = {
  A: law([1.122, 0.08, 300], [1.514, 0.00855, 500], [2.109, 0.000212]),
  C: law([0.918, 0.1068]),
  D: law([0.826, 0.1046, 1000], [0.632, 0.4, 10000], [0.555, 0.811]),
  F: law([0.784, 0.0621, 1000], [0.526, 0.37, 10000], [0.323, 2.41]),
};
export const HOUR_FACTOR = 20 ** 0.2;

const HEAT = 1293 * 0.24 * (48000 / 3600) * (170 - 15);
export const concawe = (u) => 0.175 * HEAT ** 0.5 * u ** -0.75;
export const briggs = (gradient) => 1.4 * HEAT ** 0.25 * gradient ** -0.375;

const vertical = (he, sz) =>
  Math.exp(-((1.5 - he) ** 2) / (2 * sz ** 2)) + Math.exp(-((1.5 + he) ** 2) / (2 * sz ** 2));
export const plume = ({ he, u, sy, sz }, y = 0) =>
  (Math.exp(-(y ** 2) / (2 * sy ** 2)) * vertical(he, sz)) / (2 * Math.PI * u * sy * sz);
export const sectorPlume = ({ he, u, sz }, r) =>
  vertical(he, sz) / (Math.sqrt(2 * Math.PI) * (Math.PI / 8) * r * sz * u);

/** A plume over open ground, x metres downwind. */
export const open = (stability, u, x, he = 59 + concawe(u)) => ({
  ...{ he, u },
  sy: HOUR_FACTOR * SIGMA_Y[stability](x),
  sz: SIGMA_Z[stability](x),
});
