import { type Case, type GroupChoice, isChosen } from '../../scenario/model.js';
import type { Season } from '../../tables/calendar.js';
import type { Backend, DustJob } from '../job.js';
import { sharing } from '../sharing.js';

export interface DustLayer {
  owner: Case;
  period: Season;
  group?: GroupChoice;
}

export function planDust(layers: readonly DustLayer[], backend: Backend): DustJob {
  type Shape = Omit<DustJob['sources'][number], 'terms'>;
  const sources = sharing<Shape, DustJob['sources'][number]>(
    (shape) => shape,
    (shape) => ({ ...shape, terms: [] }),
  );
  layers.forEach(({ owner, period, group }, layer) => {
    for (const { regions, rose, c, strength } of owner.dust.filter((each) => isChosen(each.group, group))) {
      sources.of({ regions, rose: rose.get(period)!, c }, owner).terms.push({ layer, weight: strength });
    }
  });
  return { kind: 'dust', backend, layerCount: layers.length, sources: sources.all() };
}
