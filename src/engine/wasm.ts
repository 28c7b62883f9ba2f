import { readFileSync } from 'node:fs';
import { packagedFile } from '../package.js';

type Address = number;

/** The layout constants of kernels/. */
type Constant =
  | 'ROWS_PER_OCTAVE'
  | 'PLUME_FIRST'
  | 'PUFF_FIRST'
  | 'PLUME_SLOTS'
  | 'TERM_FLOATS'
  | 'SEGMENT_DOUBLES'
  | 'NEAR_BYTES'
  | 'AIR_INTEGERS'
  | 'HOURS_BYTES'
  | 'REACHING_BYTES'
  | 'PATCH'
  | 'BOX_NODES'
  | 'FIELD_FLOATS'
  | 'ROW_SLACK'
  | 'HOUR_LANES';

/** Each takes numbers and addresses, as kernels/ describes. */
type Kernel =
  | 'useRoad'
  | 'useFlow'
  | 'addRoad'
  | 'useRings'
  | 'integrateEdges'
  | 'useLattice'
  | 'addNear'
  | 'useNear'
  | 'addFoldedNear'
  | 'useBand'
  | 'addBand'
  | 'useAirs'
  | 'storeBand'
  | 'addClimateBand'
  | 'storeNear'
  | 'addClimateNear'
  | 'toSpline'
  | 'addRoadHours'
  | 'addFarRoad'
  | 'mixNodes'
  | 'findSlack'
  | 'takeColumns'
  | 'addSeries'
  | 'summariseSeries';

type Exports = Record<Constant, { value: number }> &
  Record<Kernel, (...numbers: number[]) => void> & {
    memory: { buffer: ArrayBuffer; grow(pages: number): void };
    heapStart(): Address;
  };

const PAGE_BYTES = 65_536;

/** The kernels, and scratch space in their memory. */
export class Kernels {
  readonly exports = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(packagedFile('#kernels'))))
    .exports as unknown as Exports;

  private readonly constants: Partial<Record<Constant, number>> = {};

  constant(name: Constant): number {
    return (this.constants[name] ??= this.exports[name].value);
  }

  /** The addresses of scratch blocks of these sizes in bytes. They hold until the next call. */
  scratch<K extends string>(sizes: Record<K, number>): Record<K, Address> {
    let end = align(this.exports.heapStart());
    const blocks = Object.entries<number>(sizes).map(([name, bytes]) => {
      const start = end;
      end = align(end + bytes);
      return [name, start];
    });
    const lacking = end - this.exports.memory.buffer.byteLength;
    if (lacking > 0) this.exports.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    return Object.fromEntries(blocks) as Record<K, Address>;
  }

  floats(address: Address, length: number): Float32Array {
    return new Float32Array(this.exports.memory.buffer, address, length);
  }

  integers(address: Address, length: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, address, length);
  }

  doubles(address: Address, length: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address, length);
  }
}

function align(address: Address): Address {
  return Math.ceil(address / 64) * 64;
}

let instance: Kernels | undefined;

/** This thread's kernels. */
export function kernels(): Kernels {
  return (instance ??= new Kernels());
}
