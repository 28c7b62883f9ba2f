import { ROAD } from '../../data/road.js';
import { roadPlume, roadPuff, type RoadSetting, roadSigmas } from '../dispersion/road-point.js';
import { FURTHEST_M, tabulate } from './tabulate.js';
import { kernels } from './wasm.js';

interface RoadTables {
  plume: Float32Array;
  puff: Float32Array;
}

function build(road: RoadSetting): RoadTables {
  const [plumeFirst, puffFirst] = [kernels().constant('PLUME_FIRST'), kernels().constant('PUFF_FIRST')];
  return {
    plume: tabulate(plumeFirst, FURTHEST_M, (argument) => {
      const downwindM = road.widthM / 2 + argument - plumeFirst;
      const onAxis = Math.max(roadPlume(downwindM, 0, road), Number.MIN_VALUE);
      return [Math.log2(onAxis), Math.LOG2E / (2 * roadSigmas(downwindM, road).sigmaYM ** 2)];
    }),
    puff: tabulate(puffFirst, FURTHEST_M ** 2, (argument) => {
      const distanceM = Math.sqrt(argument - puffFirst);
      return [roadPuff(distanceM, ROAD.puff.gammaDay, road), roadPuff(distanceM, ROAD.puff.gammaNight, road)];
    }),
  };
}

/** About 180 MB. */
const MOST_KEPT = 4000;
const kept = new Map<string, RoadTables>();

/** The tables that kernels/road.ts reads. They are made once for each width and pair of heights. */
export function roadTables(road: RoadSetting): RoadTables {
  const key = [road.widthM, road.sourceHeightM, road.barrier, road.receptorHeightM].join();
  if (!kept.has(key)) {
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, build(road));
  }
  return kept.get(key)!;
}
