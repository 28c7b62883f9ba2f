import { alongPath, baseOf, inSection, type RoadBase } from '../dispersion/road-line.js';
import { inAir } from '../dispersion/road-point.js';
import type { Air } from '../dispersion/surface-layer.js';
import type { Receptor, Road } from '../scenario/model.js';
import type { WindByHour } from '../weather/wind-by-hour.js';

/** A road's base concentrations at a receptor, or nothing if a section's layout already stands for that road. */
export function roadBaseAt(road: Road, { at, heightM, section }: Receptor, shape = road.shape): RoadBase | undefined {
  const setting = { ...shape, receptorHeightM: heightM };
  if (road === section?.road) return baseOf(inSection(section.direction, section.rightM), setting);
  return section?.street.includes(road) ? undefined : baseOf(alongPath(road.segments, at), setting);
}

/** Base concentrations, with the winds that weigh them in the annual mean. */
export interface WeighedBase {
  base: RoadBase;
  wind: WindByHour;
  air?: Air;
}

/** What a road's annual mean at a receptor is a sum of: one base by the manual, or one for each air of its year. */
export function annualBasesAt(road: Road, receptor: Receptor, shape = road.shape): WeighedBase[] {
  const parts: readonly Omit<WeighedBase, 'base'>[] = road.year?.exact ?? [{ wind: road.wind }];
  return parts.flatMap((part) => {
    const base = roadBaseAt(road, receptor, part.air ? inAir(shape, part.air) : shape);
    return base ? { ...part, base } : [];
  });
}
