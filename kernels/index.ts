// The WebAssembly module's exports. The host owns the memory from `heapStart` on.
import { ROWS_PER_OCTAVE as ROWS } from './simd';

export * from './road';

export const ROWS_PER_OCTAVE: i32 = ROWS;

export function heapStart(): usize {
  return __heap_base;
}
