// A piece's roads by the similarity model, through kernels/climate.ts.
import { max, range, sum } from 'd3-array';
import { type RoadClimate, weighedHours } from '../../../dispersion/road-climate.js';
import { ABREAST_M, inAir, type RoadSetting } from '../../../dispersion/road-point.js';
import { remembered } from '../../../tables/memo.js';
import { roadTables } from '../../road/table.js';
import { MOST_TABLE_BYTES } from '../../tabulate.js';
import { kernels } from '../../wasm.js';
import { type BandKind, type Fade, narrowestM } from './plan.js';

/** One kind of road in a piece. `reach` is its band's radius in nodes, or 0 if the band is empty. */
export interface KindWork {
  kind: BandKind;
  rise: Fade;
  fall: Fade;
  roads: number[];
  reach: number;
}

export type LoadRoad = (road: number) => [segments: number, count: number, terms: number, count: number];

/** A kind's hours serve every piece of a level, and take long to find. They are kept up to this size. */
const MOST_KEPT_BYTES = 300e6;

/** The near table's rings go by doublings of r² + 1. This counts some to spare. */
const nearBlocks = ({ kind: { nearRings, nearParts }, rise }: KindWork): number =>
  16 * nearParts * (nearRings * Math.ceil(Math.log2(1.01 * rise[1] ** 2 + 1)) + 2);
const bandBlocks = ({ reach }: KindWork): number =>
  sum(range(-reach, reach + 1), (row) => 2 * ((Math.floor(Math.sqrt(reach ** 2 - row ** 2)) >> 2) + 1));

type Addresses = Record<'airs' | 'reaching' | 'hours' | 'stencil' | 'folded', number>;

/** Where a road's half-width is under this part of its narrowest plume's σy, it changes no value by 0.3%. */
const SLIGHT_WIDTH = 0.03;

/** Roads that differ only in a width that no longer shows share a band. */
function settingIn({ kind: { setting, climate }, rise }: KindWork): RoadSetting {
  const thin = { ...setting, widthM: 0.1 };
  return setting.widthM / 2 < SLIGHT_WIDTH * narrowestM(rise[0], thin, climate) ? thin : setting;
}

interface ClimateBands {
  sizesFor(work: readonly KindWork[], level: number): Omit<Addresses, 'stencil'>;
  addBand(work: KindWork, load: LoadRoad, at: Addresses): void;
  addNear(work: KindWork, load: LoadRoad, at: Addresses, margin: number): void;
}

export function climateBands(reachM: number): ClimateBands {
  const wasm = kernels();
  const [hoursBytes, airIntegers] = [wasm.constant('HOURS_BYTES'), wasm.constant('AIR_INTEGERS')];
  const listsOf = remembered((climate: RoadClimate) => climate.map(({ wind }) => weighedHours(wind)));
  const airBytes = remembered(
    (climate: RoadClimate) =>
      climate.length * (4 * airIntegers + 2 * MOST_TABLE_BYTES) + 8 * listsOf(climate).flat(2).length,
  );

  /** Lays out the airs' heads, then their tables, then their lists. */
  function loadAirs(setting: RoadSetting, climate: RoadClimate, at: Addresses): void {
    const heads = wasm.integers(at.airs, airIntegers * climate.length);
    let end = at.airs + heads.byteLength;
    climate.forEach(({ air }, a) => {
      const { plume, puff } = roadTables(inAir(setting, air), reachM);
      [plume, puff].forEach((table, i) => {
        wasm.floats((heads[airIntegers * a + i] = end), table.length).set(table);
        end += table.byteLength;
      });
    });
    const words = (at.airs + airBytes(climate)) / 4;
    const [integers, floats] = [wasm.integers(0, words), wasm.floats(0, words)];
    listsOf(climate).forEach((own, a) =>
      [...own, []].forEach((list, i) => {
        heads[airIntegers * a + 2 + i] = end;
        for (const { hour, weight } of list)
          [integers[end / 4], floats[end / 4 + 1], end] = [16 * hour, weight, end + 8];
      }),
    );
    wasm.exports.useAirs(at.airs, climate.length, at.reaching);
  }

  const kept = new Map<string, Float32Array>();
  const climates: RoadClimate[] = [];
  const numberOf = remembered((climate: RoadClimate) => climates.push(climate));
  /** Puts a table of hours in place. It is found by the kernel `store` with these arguments, unless it has been kept. */
  function loadHours(
    setting: RoadSetting,
    climate: RoadClimate,
    store: 'storeBand' | 'storeNear',
    given: number[],
    blocks: number,
    at: Addresses,
  ): void {
    const key = JSON.stringify([setting, numberOf(climate), store, given]);
    const hours = wasm.floats(at.hours, (blocks * hoursBytes) / 4);
    if (kept.has(key)) return hours.set(kept.get(key)!);
    loadAirs(setting, climate, at);
    wasm.exports[store](...given, at.hours);
    if (sum(kept.values(), ({ byteLength }) => byteLength) < MOST_KEPT_BYTES) kept.set(key, hours.slice());
  }

  let lastLevel = 0;
  return {
    sizesFor: (work, level) => {
      // Pieces come level by level, and what is kept holds for one level's spacing.
      if (level !== lastLevel) kept.clear();
      lastLevel = level;
      const most = (sizeOf: (each: KindWork, climate: RoadClimate) => number): number =>
        max(work, (each) => each.kind.climate && sizeOf(each, each.kind.climate)) ?? 0;
      const near = level === 0 ? most(nearBlocks) : 0;
      return {
        airs: most((_, climate) => airBytes(climate)),
        reaching: most((_, { length }) => length * wasm.constant('REACHING_BYTES')),
        hours: hoursBytes * Math.max(most(bandBlocks), near),
        folded: 16 * near,
      };
    },
    addBand: (work, load, at) => {
      const { kind, rise, fall, roads, reach } = work;
      loadHours(settingIn(work), kind.climate!, 'storeBand', [...rise, ...fall, reach], bandBlocks(work), at);
      for (const road of roads) wasm.exports.addClimateBand(...load(road), at.hours, reach, at.stencil);
    },
    addNear: (work, load, at, margin) => {
      const { kind, rise, roads } = work;
      const table = [rise[1], kind.nearRings, kind.nearParts];
      loadHours(kind.setting, kind.climate!, 'storeNear', table, nearBlocks(work), at);
      for (const road of roads)
        wasm.exports.addClimateNear(...load(road), at.hours, rise[0], ...table, at.folded, ABREAST_M, margin);
    },
  };
}
