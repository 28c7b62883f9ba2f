import { kernels } from './wasm.js';

/** No two coordinates of a scenario are further apart. */
export const FURTHEST_M = 2 ** 26;

export const MOST_TABLE_BYTES = 32_768;

/**
 * A table of two functions in the layout of kernels/simd.ts, from the argument `first` (a power of 2) to `last`.
 * A row holds both values, then both slopes to the next row.
 */
export function tabulate(first: number, last: number, values: (argument: number) => [number, number]): Float32Array {
  const perOctave = kernels().constant('ROWS_PER_OCTAVE');
  const rows = Math.ceil(Math.log2(last / first)) * perOctave;
  const table = new Float32Array(4 * rows);
  let [argument, here] = [first, values(first)];
  for (let row = 1, octave = first; row <= rows; row++) {
    const nextArgument = argument + octave / perOctave;
    if (row % perOctave === 0) octave *= 2;
    const next = values(nextArgument);
    for (let i = 0; i < 2; i++) {
      table[4 * row - 4 + i] = here[i]!;
      table[4 * row - 2 + i] = (next[i]! - here[i]!) / (nextArgument - argument);
    }
    argument = nextArgument;
    here = next;
  }
  return table;
}
