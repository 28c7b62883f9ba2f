import { alongPath, baseOf, inSection, type RoadBase } from '../dispersion/road-line.js';
import type { Receptor, Road } from '../scenario/model.js';

/** A road's base concentrations at a receptor, or nothing if a section's layout already stands for that road. */
export function roadBaseAt(road: Road, { at, heightM, section }: Receptor, shape = road.shape): RoadBase | undefined {
  const setting = { ...shape, receptorHeightM: heightM };
  if (road === section?.road) return baseOf(inSection(section.direction, section.rightM), setting);
  return section?.street.includes(road) ? undefined : baseOf(alongPath(road.segments, at), setting);
}
