// The similarity model's working for the roads that give most: the air, and the plume at the road's own distance.
import { greatest, groups, least, median } from 'd3-array';
import { GOLDER, SIMILARITY } from '../../data/similarity.js';
import { emittedFor, type Emitted } from '../../data/substances.js';
import type { Stability } from '../../data/weather.js';
import type { Result } from '../assessment/receptor.js';
import { annualBasesAt } from '../assessment/road-base.js';
import { roadAnnualMean } from '../dispersion/road-annual.js';
import { airsOf } from '../dispersion/road-climate.js';
import { inAir } from '../dispersion/road-point.js';
import { flowSpread, meanHeightM } from '../dispersion/road-similarity.js';
import { airOf, convectiveMS, isCalm, psi, type Site, windOverFriction } from '../dispersion/surface-layer.js';
import { emissionInto } from '../engine/annual/plan.js';
import { nearestOn } from '../geometry/plane.js';
import { t } from '../language.js';
import { type Case, oneHourOf, type Receptor, type Road } from '../scenario/model.js';
import { roadHoursOf } from '../scenario/road-model.js';
import { formatTime } from '../tables/calendar.js';
import { speedOfMS } from '../weather/observations.js';
import { given, n, step, type Step } from './step.js';

interface Weather {
  speedMS: number;
  stability: Stability;
  /** Which hour it is. */
  name: string;
}

/** The air that gives most of a road's annual mean, as the middle one of its hours. */
function mainWeather(owner: Case, road: Road, receptor: Receptor, pollutant: Emitted, site: Site): Weather {
  const emission = emissionInto(road, { pollutant })!;
  const { air } = greatest(annualBasesAt(road, receptor), ({ base, wind }) => roadAnnualMean(base, wind, emission))!;
  const hours = roadHoursOf(owner);
  const airs = airsOf(hours, site, true);
  const own = hours.filter((_, i) => JSON.stringify(airs[i]![0]![0]) === JSON.stringify(air));
  const [, commonest] = greatest(
    groups(own, ({ stability }) => stability),
    ([, some]) => some.length,
  )!;
  const middleMS = median(commonest, ({ speedMS }) => speedMS)!;
  const { speedMS, stability } = least(commonest, (each) => Math.abs(each.speedMS - middleMS))!;
  return { speedMS: isCalm(air) ? 0 : speedMS, stability: stability!, name: t`the weather that gives most` };
}

function weatherOf(owner: Case, road: Road, receptor: Receptor, result: Result, site: Site): Weather {
  const { condition, hourly } = result;
  if (condition) return { speedMS: condition.speed, stability: condition.stability!, name: t`this condition` };
  if (!hourly) return mainWeather(owner, road, receptor, emittedFor(result.pollutant) as Emitted, site);
  const hour = owner.hourly!.hours.find(({ time }) => formatTime(time) === hourly.maximumAt)!;
  return { speedMS: speedOfMS(hour), stability: hour.stability!, name: t`the highest hour` };
}

function workingOf(road: Road, { speedMS, stability, name }: Weather, site: Site, x: number): Step[] {
  const { vonKarman, sigmaV, vertical, lateral, slowestMS, layerM } = SIMILARITY;
  const flow = inAir(road.shape, airOf(speedMS, stability, site)).flow!;
  const { frictionMS: u, perObukhovM: perL, roughnessM: z0, sigmaVMS, initialSpreadM, steadiness } = flow;
  const { speedMS: U, ownM: s, sigmaYM, sigmaZM, meander } = flowSpread(x, road.shape.widthM, flow);
  const curves = stability.split('-').map((each) => GOLDER[each as keyof typeof GOLDER]);
  const lines = curves.map(([a, b]) => `${n(a)} + ${n(b)} × ${n(Math.log10(z0))}`);
  const [z, r, zMean] = [Math.max(site.anemometerHeightM, 2 * z0), u / U, meanHeightM(sigmaZM, flow.sourceHeightM)];
  const straight = `${vertical.factor} × ${n(r)} × ${n(x)}`;
  const k =
    perL >= 0 ? `(1 + ${lateral.stable} × ${n(s)} × ${n(perL)})` : `(1 + ${n(s)} × ${n(Math.abs(perL))})^(−0.5)`;
  const share = `2 × ${n(sigmaVMS)}^2 / ${n(U)}^2`;
  const wind = u * windOverFriction(zMean, flow);
  return [
    given(t`Wind in ${name}, of class ${stability}`, speedMS, 'm/s'),
    ...(steadiness < 1
      ? [
          given(t`Such a slow wind counts as`, slowestMS, 'm/s'),
          given(t`Part of it that keeps a direction`, steadiness),
        ]
      : []),
    step(
      t`1/L = a + b·log z₀`,
      curves.length > 1 ? `(${lines.join(' + ')}) / ${curves.length}` : lines[0]!,
      perL,
      '1/m',
    ),
    ...(perL === 0 ? [] : [step(t`Obukhov length L`, `1 / ${n(perL)}`, 1 / perL, 'm')]),
    step(
      t`Friction velocity u*`,
      `${vonKarman} × ${n(Math.max(speedMS, slowestMS))} / (${n(Math.log(z / z0))} − ${n(psi(z * perL))} + ${n(psi(z0 * perL))})`,
      u,
      'm/s',
    ),
    ...(perL < 0
      ? [step('w*', `${n(u)} × (${layerM} × ${n(-perL)} / ${vonKarman})^(1 / 3)`, convectiveMS(u, perL), 'm/s')]
      : []),
    step(
      'σv',
      `max(((${sigmaV.convective} × ${n(convectiveMS(u, perL))})^2 + (${sigmaV.mechanical} × ${n(u)})^2)^0.5, ${sigmaV.leastMS})`,
      sigmaVMS,
      'm/s',
    ),
    given(t`Distance x, for a wind straight across the road`, x, 'm'),
    given(t`Wind at the plume's mean height of ${n(zMean)} m`, wind, 'm/s'),
    step(t`Plume's speed U`, `(2 × ${n(sigmaVMS)}^2 + ${n(wind)}^2)^0.5`, U, 'm/s'),
    step(
      t`Vertical spread by the air alone, s`,
      perL >= 0
        ? `${straight} / (1 + ${vertical.stable} × ${n(r)} × (${n(x)} × ${n(perL)})^(2 / 3))`
        : `${straight} × (1 + ${vertical.unstable} × ${n(r)} × ${n(x)} × ${n(Math.abs(perL))})`,
      s,
      'm',
    ),
    step('σz', `(${n(s)}^2 + ${n(initialSpreadM)}^2)^0.5`, sigmaZM, 'm'),
    step(
      'σy',
      `((${n(road.shape.widthM)} / 2)^2 + (${lateral.factor} × ${n(sigmaVMS)} / ${n(u)} × ${n(s)} × ${k})^2)^0.5`,
      sigmaYM,
      'm',
    ),
    step(t`Meandering share f`, steadiness === 1 ? share : `1 − ${n(steadiness)} × (1 − ${share})`, meander),
  ];
}

/** Roads after these are in the shares alone. */
const MOST_ROADS = 3;

/** `sources` are the names of those that give most, first. Each step's name begins with its road. */
export function roadSteps(owner: Case, receptor: Receptor, result: Result, sources: readonly string[]): Step[] {
  const { similarity, roads, anemometerHeightM } = owner;
  if (!similarity) return [];
  const byName = new Map(roads.map((road) => [road.name, road]));
  const isAtSource = oneHourOf(owner, result.period)?.speedAt === 'source';
  return sources
    .flatMap((name) => byName.get(name) ?? [])
    .slice(0, MOST_ROADS)
    .flatMap((road) => {
      const site = { ...similarity, anemometerHeightM: isAtSource ? road.shape.sourceHeightM : anemometerHeightM! };
      const distanceM = Math.max(nearestOn(road.segments, receptor.at).distanceM, SIMILARITY.nearestM);
      const working = workingOf(
        road,
        weatherOf(owner, road, receptor, result, site),
        site,
        Number(distanceM.toFixed(6)),
      );
      return working.map((each) => ({ ...each, name: `${road.name}: ${each.name}` }));
    });
}
