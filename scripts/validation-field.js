// Prints the Prairie Grass table of docs/validation.md. Build first.
import { RECALLED, SIGMA_Y } from '../dist/data/point.js';
import { averagingFactor, oneHourAt } from '../dist/src/dispersion/one-hour.js';
import { breaksAround, integrate } from '../dist/src/dispersion/quadrature.js';
import { releaseOf } from '../dist/src/dispersion/release.js';
import { crosswindIntegral, inAir } from '../dist/src/dispersion/road-point.js';
import { flowSpread } from '../dist/src/dispersion/road-similarity.js';
import { airOf } from '../dist/src/dispersion/surface-layer.js';
import { classOf, heading, readRows, row } from './field-data.js';

const SITE = { roughnessM: 0.006, anemometerHeightM: 2 };
const HEIGHTS = { sourceHeightM: 0.46, receptorHeightM: 1.5 };

const setting = { sigmaY: SIGMA_Y, sigmaYFactor: averagingFactor(10, RECALLED) };
const arcs = readRows('prairie-grass-arcs.csv')
  .filter((arc) => arc.obukhov_m && arc.wind_m_s)
  .map((arc) => {
    const [speedMS, stability, mgS] = [+arc.wind_m_s, classOf(+arc.obukhov_m, SITE.roughnessM), 1000 * arc.q_g_s];
    const release = releaseOf(
      { heightM: HEIGHTS.sourceHeightM },
      { speedMS, stability },
      SITE.anemometerHeightM,
      RECALLED,
    );
    const across = (y) => mgS * oneHourAt(release, +arc.arc_m, y, HEIGHTS.receptorHeightM, setting);
    const source = inAir({ ...HEIGHTS, initialSpreadM: 0 }, airOf(speedMS, stability, SITE));
    return {
      integral: [+arc.cwic_mg_m2, integrate(across, -2000, 2000, breaksAround(0, 1, 2000))],
      peak: [+arc.max_mg_m3, across(0)],
      similarity: [+arc.cwic_mg_m2, mgS * crosswindIntegral(flowSpread(+arc.arc_m, 0, source.flow), source)],
    };
  });

console.log(heading('Prairie Grass', 'model'));
for (const [key, ...names] of [
  ['integral', 'crosswind integrals', "the NOx manual's plume"],
  ['peak', 'arc maxima', "the NOx manual's plume"],
  ['similarity', 'crosswind integrals', "the similarity model's vertical spread"],
])
  console.log(
    row(
      names,
      arcs.map((arc) => arc[key]),
    ),
  );
