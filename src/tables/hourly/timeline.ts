import type { Period, Time } from '../calendar.js';

const BLOCK_BITS = 10;
const BLOCK_MASK = 2 ** BLOCK_BITS - 1;
/** Puts 1900 above 0. */
const OFFSET = 2 ** 20;

/** Values by hour. Unlike a Map, it is in time order and stays as quick for decades as for a year. */
export class Timeline<V> {
  private readonly blocks: ((V | undefined)[] | undefined)[] = Array<undefined>(4096).fill(undefined);

  get(time: Time): V | undefined {
    return this.blocks[(time + OFFSET) >> BLOCK_BITS]?.[time & BLOCK_MASK];
  }

  set(time: Time, value: V): void {
    (this.blocks[(time + OFFSET) >> BLOCK_BITS] ??= Array<V | undefined>(BLOCK_MASK + 1).fill(undefined))[
      time & BLOCK_MASK
    ] = value;
  }

  /** The hours that have a value, in order. */
  times({ first, last }: Period = { first: -Infinity, last: Infinity }): Time[] {
    const times: Time[] = [];
    this.blocks.forEach((block, b) =>
      block?.forEach((value, i) => {
        const time = (b << BLOCK_BITS) + i - OFFSET;
        if (value !== undefined && time >= first && time <= last) times.push(time);
      }),
    );
    return times;
  }

  values(): V[] {
    return this.times().map((time) => this.get(time)!);
  }
}
