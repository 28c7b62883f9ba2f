// The WebAssembly module's exports. The host owns the memory from `heapStart` on.
import { ROWS_PER_OCTAVE as ROWS } from './simd';

export { addBand, multiplyAdds, PATCH, useBand } from './bands';
export {
  addClimateBand,
  addClimateNear,
  AIR_INTEGERS,
  HOURS_BYTES,
  REACHING_BYTES,
  storeBand,
  storeNear,
  useAirs,
} from './climate';
export { integrateEdges } from './edges';
export { addFarRoad, farLookUps } from './far-road';
export { addSeries, HOUR_LANES, summariseSeries } from './hours';
export { ROW_SLACK, toSpline, useLattice } from './lattice';
export { useRings } from './rings';
export { addFoldedNear } from './near';
export { NEAR_BYTES, useNear } from './near-table';
export { addNear, addRoad, PLUME_SLOTS, SEGMENT_DOUBLES, TERM_FLOATS } from './road';
export { addRoadHours, BOX_NODES, FIELD_FLOATS, findSlack, mixNodes, takeColumns } from './road-hours';
export { PLUME_FIRST, PUFF_FIRST, useFlow, useRoad } from './road-tables';

export const ROWS_PER_OCTAVE: i32 = ROWS;

export function heapStart(): usize {
  return __heap_base;
}
