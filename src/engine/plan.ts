import type { Emitted } from '../../data/pollutants.js';
import type { Road } from '../scenario/model.js';
import type { Backend, Job, RoadEmitter } from './job.js';

/** One field to compute: a pollutant from some roads, for one group or for all. */
export interface Layer {
  roads: readonly Road[];
  pollutant: Emitted;
  group?: string;
}

/** A road's emission into a layer for hours 1 to 24, if it has any. */
export function emissionInto(road: Road, { pollutant, group }: Omit<Layer, 'roads'>): number[] | undefined {
  const parts = road.emissions.filter((each) => each.pollutant === pollutant && each.group === (group ?? each.group));
  return parts[0]?.byHour.map((_, i) => parts.reduce((sum, part) => sum + part.byHour[i]!, 0));
}

/** Lays out layers so that each geometry is computed once, however many cases, groups and pollutants share it. */
export function planJob(layers: readonly Layer[], backend: Backend): Job {
  const byGeometry = new Map<string, RoadEmitter>();
  const byRoad = new Map<Road, RoadEmitter>();
  const emitterOf = (road: Road): RoadEmitter => {
    if (!byRoad.has(road)) {
      const { shape, segments } = road;
      const key = JSON.stringify([shape, segments]);
      if (!byGeometry.has(key)) byGeometry.set(key, { shape, segments, terms: [] });
      byRoad.set(road, byGeometry.get(key)!);
    }
    return byRoad.get(road)!;
  };
  layers.forEach((each, layer) => {
    for (const road of each.roads) {
      const emission = emissionInto(road, each);
      if (emission) emitterOf(road).terms.push({ layer, wind: road.wind, emission });
    }
  });
  return { backend, layerCount: layers.length, roads: [...byGeometry.values()] };
}
