import asc from 'assemblyscript/asc';
import { timed } from './support.js';

const SUMS = 8;
const each = (line) => Array.from({ length: SUMS }, (_, i) => line(i)).join('\n');

/** Independent sums over a few cached vectors, which is the most that a kernel could reach. */
const SOURCE = `
const DATA = memory.data(4096, 16);
export function run(count: i32, value: f32): void {
  const factor = f32x4.splat(value);
  ${each((i) => `let s${i} = factor;`)}
  for (let i = 0; i < count; i++) {
    const at = DATA + ((i & 7) << 7);
    ${each((i) => `s${i} = f32x4.add(s${i}, f32x4.mul(factor, v128.load(at, ${16 * i})));`)}
  }
  ${each((i) => `v128.store(DATA, s${i}, ${2048 + 16 * i});`)}
}`;

/** In billions of Float32 multiply-adds a second, on one core. */
export async function multiplyAddRate() {
  const { binary } = await asc.compileString(SOURCE, { enable: ['simd'], runtime: 'stub', optimizeLevel: 3 });
  const { run } = (await WebAssembly.instantiate(binary)).instance.exports;
  const count = 5e7;
  return (4 * SUMS * count) / (await timed(() => run(count, 1.5), 7)).seconds / 1e9;
}
