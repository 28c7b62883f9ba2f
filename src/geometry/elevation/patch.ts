// A rectangle of heights from one file, cut to what the study needs.
import { LIMITS } from '../../../data/limits.js';
import { type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import type { Crs } from '../crs.js';
import type { Window } from '../pixels.js';
import { type Affine, apply, pixelAt, type Placement } from '../placement.js';
import type { XY } from '../plane.js';
import { type RasterSystem, systemOf } from '../raster-system.js';
import type { Elevation } from './elevation.js';

export interface Patch {
  kind: Elevation['kinds'][number]['kind'];
  cellM: number;
  /** Among cells of one size, the lower wins. */
  rank: number;
  system: RasterSystem;
  own: Affine;
  columns: number;
  rows: number;
  /** Row by row from the first cell, with NaN where there is none. */
  heightsM: Float32Array;
}

/** The part of a file that is needed. */
export interface Cut {
  system: RasterSystem;
  window: Window;
  /** False if it only borders the area, and serves to interpolate there. */
  touches: boolean;
}

/** The Dead Sea's shore and Everest; in Japan, Fuji with room for a coarse model's error. */
const [LOWEST_M, HIGHEST_M, HIGHEST_IN_JAPAN_M] = [-500, 9000, 4000];
const MARGIN_CELLS = 2;
const STEPS = 16;

export function boxAround(points: readonly XY[]): [XY, XY] {
  const [low, high]: [number, number][] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const point of points)
    for (const i of [0, 1] as const) {
      if (point[i] < low![i]) low![i] = point[i];
      if (point[i] > high![i]) high![i] = point[i];
    }
  return [low!, high!];
}

/** Points around a box, since its sides bend in another system. */
export function outlineOf([[west, south], [east, north]]: [XY, XY], steps: number): XY[] {
  return Array.from({ length: steps + 1 }, (_, i): XY[] => {
    const [x, y] = [west + ((east - west) * i) / steps, south + ((north - south) * i) / steps];
    return [
      [x, south],
      [x, north],
      [west, y],
      [east, y],
    ];
  }).flat();
}

/** Collects the patches of one reading. */
export class Patches {
  readonly kept: Patch[] = [];
  isTouched = false;
  /** The first file that lay elsewhere. */
  missed?: { place: Place; system: RasterSystem; centre: XY };
  private cells = 0;
  private readonly outlines = new Map<string, XY[]>();

  constructor(
    private readonly reach: [XY, XY],
    private readonly crs: Crs | undefined,
    readonly inputs: Inputs,
  ) {}

  /** What is needed of a raster, if anything. */
  async cut(placement: Placement, [columns, rows]: XY, place: Place): Promise<Cut | undefined> {
    const system = await systemOf(placement, this.crs, place, this.inputs);
    const centre = apply(placement.own, [columns / 2, rows / 2]);
    if (!this.crs && system.name !== 'plane')
      refuse(
        place,
        t`This elevation data is placed by longitude and latitude, but the scenario has no crs.`,
        t`Add the plane zone of the site to the scenario, such as crs: EPSG:6677 for Tokyo.`,
      );
    if (!this.outlines.has(system.name))
      this.outlines.set(
        system.name,
        outlineOf(this.reach, STEPS).map((at) => system.curved?.fromPlane(at) ?? at),
      );
    const [low, high] = boxAround(this.outlines.get(system.name)!.map((at) => pixelAt(placement.own, at)));
    const window: Window = [
      Math.max(Math.floor(low[0]) - MARGIN_CELLS, 0),
      Math.max(Math.floor(low[1]) - MARGIN_CELLS, 0),
      Math.min(Math.ceil(high[0]) + MARGIN_CELLS, columns),
      Math.min(Math.ceil(high[1]) + MARGIN_CELLS, rows),
    ];
    const touches = high[0] >= 0 && high[1] >= 0 && low[0] < columns && low[1] < rows;
    if (!touches) this.missed ??= { place, system, centre };
    return window[0] < window[2] && window[1] < window[3] ? { system, window, touches } : undefined;
  }

  /** Room for a window's heights, all NaN. */
  allot({ window: [left, top, right, bottom] }: Cut, place: Place): Float32Array {
    const count = (right - left) * (bottom - top);
    if ((this.cells += count) > LIMITS.elevationCells)
      refuse(
        { file: place.file },
        t`The elevation data has over the limit of ${LIMITS.elevationCells} cells in the area of the study.`,
        t`Use coarser data, such as GSI's 5 m or 10 m mesh.`,
      );
    return new Float32Array(count).fill(NaN);
  }

  isImpossible(heightM: number): boolean {
    return heightM < LOWEST_M || heightM > (this.crs?.planeZone ? HIGHEST_IN_JAPAN_M : HIGHEST_M);
  }

  add(
    { system, window: [left, top, right, bottom], touches }: Cut,
    whole: Affine,
    { cellM, rank = 0, ...rest }: Pick<Patch, 'kind' | 'heightsM'> & Partial<Pick<Patch, 'cellM' | 'rank'>>,
  ): void {
    const own: Affine = [whole[0], whole[1], whole[2], whole[3], ...apply(whole, [left, top])];
    const [columns, rows] = [right - left, bottom - top];
    const onPlane = (i: number, j: number): XY => (system.curved?.toPlane ?? ((at: XY) => at))(apply(own, [i, j]));
    const [[x, y], across, down] = [onPlane(0, 0), onPlane(1, 0), onPlane(0, 1)];
    const areaM2 = Math.abs((across[0] - x) * (down[1] - y) - (across[1] - y) * (down[0] - x));
    this.kept.push({ ...rest, cellM: cellM ?? Math.sqrt(areaM2), rank, system, own, columns, rows });
    this.isTouched ||= touches;
  }
}
