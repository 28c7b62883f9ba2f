import { ROAD } from '../dist/data/road.js';
import { foldRoadWeights } from '../dist/src/dispersion/road-annual.js';
import { roadPlume, roadPuff } from '../dist/src/dispersion/road-point.js';
import { DOWNWIND } from '../dist/src/weather/directions.js';
import { sourcesAlong } from './support.js';

/** The plain formula at sources 10 m apart, with each road's weights already folded. */
export function baselineOf({ roads }, receptorHeightM) {
  const folded = roads.map(({ segments, shape, terms: [{ wind, emission }] }) => ({
    sources: sourcesAlong(segments),
    road: { ...shape, receptorHeightM },
    weights: foldRoadWeights(wind, emission),
  }));
  const winds = Float64Array.from(DOWNWIND.flat());
  return ([x, y]) => {
    let total = 0;
    for (const { sources, road, weights } of folded) {
      for (const source of sources) {
        const [dx, dy] = [x - source.x, y - source.y];
        const distanceM = Math.sqrt(dx * dx + dy * dy);
        let sum =
          weights[16] * roadPuff(distanceM, ROAD.puff.gammaDay, road) +
          weights[17] * roadPuff(distanceM, ROAD.puff.gammaNight, road);
        for (let i = 0; i < 16; i++)
          sum +=
            weights[i] *
            roadPlume(dx * winds[2 * i] + dy * winds[2 * i + 1], dx * winds[2 * i + 1] - dy * winds[2 * i], road);
        total += source.metres * sum;
      }
    }
    return total;
  };
}
