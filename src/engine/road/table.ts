import { ROAD } from '../../../data/road.js';
import { ABREAST_M, roadPlume, roadPuff, type RoadSetting, roadSigmas } from '../../dispersion/road-point.js';
import { FURTHEST_M, tabulate } from '../tabulate.js';
import { kernels } from '../wasm.js';

interface RoadTables {
  reachM: number;
  plume: Float32Array;
  puff: Float32Array;
}

function build(road: RoadSetting, reachM: number): RoadTables {
  const [plumeFirst, puffFirst] = [kernels().constant('PLUME_FIRST'), kernels().constant('PUFF_FIRST')];
  return {
    reachM,
    plume: tabulate(plumeFirst, reachM, (argument) => {
      const downwindM = Math.max((road.flow ? 0 : road.widthM / 2) + argument - plumeFirst, ABREAST_M);
      const onAxis = Math.max(roadPlume(downwindM, 0, road), Number.MIN_VALUE);
      return [Math.log2(onAxis), Math.LOG2E / (2 * roadSigmas(downwindM, road).sigmaYM ** 2)];
    }),
    puff: tabulate(puffFirst, reachM ** 2, (argument) => {
      const distanceM = Math.sqrt(argument - puffFirst);
      const day = roadPuff(distanceM, ROAD.puff.gammaDay, road);
      return [day, road.flow ? day : roadPuff(distanceM, ROAD.puff.gammaNight, road)];
    }),
  };
}

/** About 270 MB. */
const MOST_KEPT = 6000;
const kept = new Map<string, RoadTables>();

/** The tables that kernels/road.ts reads. They are made once for each width, pair of heights and air. */
export function roadTables(road: RoadSetting, furthestM = FURTHEST_M): RoadTables {
  const reachM = 2 ** Math.ceil(Math.log2(1.2 * furthestM));
  const key = [
    road.widthM,
    road.sourceHeightM,
    road.barrier,
    road.receptorHeightM,
    road.flow && Object.values(road.flow).join(),
  ].join();
  if ((kept.get(key)?.reachM ?? 0) < reachM) {
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(key, build(road, reachM));
  }
  return kept.get(key)!;
}

/** Puts a road's tables at two addresses, and makes it the road that the kernels add. */
export function loadRoadTables(road: RoadSetting, at: { plume: number; puff: number }, furthestM?: number): void {
  const { plume, puff } = roadTables(road, furthestM);
  kernels().floats(at.plume, plume.length).set(plume);
  kernels().floats(at.puff, puff.length).set(puff);
  if (road.flow) kernels().exports.useFlow(at.plume, at.puff);
  else kernels().exports.useRoad(road.widthM, at.plume, at.puff);
}
