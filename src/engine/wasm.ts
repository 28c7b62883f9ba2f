import { readFileSync } from 'node:fs';
import { packagedFile } from '../package.js';

type Address = number;

/** The layout constants of kernels/. */
type Constant = 'ROWS_PER_OCTAVE' | 'PLUME_FIRST' | 'PUFF_FIRST' | 'PLUME_SLOTS' | 'TERM_FLOATS' | 'SEGMENT_DOUBLES';

type Exports = Record<Constant, { value: number }> & {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  heapStart(): Address;
  addRoad(
    receptors: Address,
    receptorCount: number,
    segments: Address,
    segmentCount: number,
    terms: Address,
    termCount: number,
    widthM: number,
    plumeRows: Address,
    puffRows: Address,
    abreastM: number,
    out: Address,
  ): void;
};

const PAGE_BYTES = 65_536;

/** The kernels, and scratch space in their memory. */
class Kernels {
  readonly exports = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(packagedFile('#kernels'))))
    .exports as unknown as Exports;

  constant(name: Constant): number {
    return this.exports[name].value;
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
