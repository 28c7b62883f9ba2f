import { greatest } from 'd3-array';
import type { Emitted } from '../../../data/substances.js';
import { averagingFactor } from '../../dispersion/one-hour.js';
import { offsetPoint } from '../../geometry/plane.js';
import { type Case, type OneHour, rateOf, type Receptor } from '../../scenario/model.js';
import { overSources } from '../../scenario/sources/kinds.js';
import { emissionInto } from '../annual/plan.js';
import type { OneHourJob } from '../job.js';

/** `inSection` is one of a section's receptors, if the job is for those. */
export function planOneHour(owner: Case, oneHour: OneHour, pollutant: Emitted, inSection?: Receptor): OneHourJob {
  const { groups, coefficients } = owner;
  const { directions, weathers, roadExponent, hour, lidM } = oneHour;
  const section = inSection?.section;
  const [roads, points]: [OneHourJob['roads'], OneHourJob['points']] = [[], []];
  overSources(owner, {
    roads: (road) => {
      if (section?.street.includes(road) && road !== section.road) return;
      const all = emissionInto(road, { pollutant })!;
      const index = hour === undefined ? greatest(all.keys(), (i) => all[i])! : hour - 1;
      const terms = groups.map((group, layer) => ({
        layer,
        weight: emissionInto(road, { pollutant, group })?.[index] ?? 0,
      }));
      const layout =
        road === section?.road
          ? { centre: offsetPoint(inSection!.at, section.direction, 0, -section.rightM), direction: section.direction }
          : undefined;
      roads.push({ segments: road.segments, shape: road.shape, section: layout, terms });
    },
    points: (source) => {
      const [{ footprint, outlet, group, hours }, weight] = [source, rateOf(source, pollutant)];
      if (weight > 0 && (hour === undefined || hours.includes(hour)))
        points.push({ footprint, outlet, layer: groups.indexOf(group), weight });
    },
    dust: () => undefined,
  });
  return {
    kind: 'one-hour',
    layerCount: groups.length + 2,
    directions,
    weathers,
    anemometerHeightM: oneHour.speedAt === 'anemometer' ? owner.anemometerHeightM : undefined,
    roadExponent,
    setting: {
      sigmaY: coefficients.sigmaY,
      sigmaYFactor: averagingFactor(oneHour.minutes, coefficients.recalled),
      lidM,
    },
    recalled: coefficients.recalled,
    roads,
    points,
  };
}
