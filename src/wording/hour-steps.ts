// One hour's working for each point source, from the wind at its top to its contribution.
import { sort } from 'd3-array';
import {
  BUILDING,
  BY_CLASS,
  CALM_ALPHA_STEP,
  CONCAWE_FACTOR,
  FUMIGATION,
  type Recalled,
  SIGMA_Z,
  type SigmaPieces,
  type WholeClass,
} from '../../data/point.js';
import { amountOf, emittedFor, substanceOf } from '../../data/substances.js';
import type { Stability } from '../../data/weather.js';
import { hourBehind, jobFor } from '../assessment/axis.js';
import type { Result } from '../assessment/receptor.js';
import { downdraftLoss, type Spread } from '../dispersion/buildings.js';
import type { Fumigated } from '../dispersion/fumigation.js';
import { no2Share } from '../dispersion/no2.js';
import { oneHourAt, plumeHeightM } from '../dispersion/one-hour.js';
import type { Stack } from '../dispersion/plume-rise.js';
import { NEAREST_M } from '../dispersion/point-annual.js';
import { cavityM, obstacleOf, type Release, riseFormula, riseM, sigmaYOf, sigmaZOf } from '../dispersion/release.js';
import { type OneHourSetting, pieceAt } from '../dispersion/sigmas.js';
import type { OneHourJob } from '../engine/job.js';
import { fumigatedIn } from '../engine/one-hour/axis.js';
import { hoursOf } from '../engine/one-hour/releases.js';
import { alongAndRight, type XY } from '../geometry/plane.js';
import { t } from '../language.js';
import { type Case, isFumigation, oneHourOf } from '../scenario/model.js';
import { downwindOf } from '../weather/directions.js';
import { added, given, n, step, type Step } from './step.js';
import { substanceSymbol } from './terms.js';
import { groundRiseM } from '../dispersion/terrain.js';
import { overGroundSteps } from './ground-steps.js';

type Point = OneHourJob['points'][number];

/** A table's power law at a distance, or the geometric mean of two. */
function sigmaText(table: Record<WholeClass, SigmaPieces>, stability: Stability, distanceM: number): string {
  const laws = stability.split('-').map((each) => {
    const [a, g] = pieceAt(table[each as WholeClass], distanceM);
    return `${n(g)} × ${n(distanceM)}^${n(a)}`;
  });
  return laws.length === 1 ? laws[0]! : `(${laws.join(' × ')})^0.5`;
}

function wakeText(spread: Spread | undefined, open: (distanceM: number) => string, distanceM: number): string {
  if (!spread) return open(distanceM);
  const [{ startM, lengthM, virtualM }, { cavity, end, growth }] = [spread, BUILDING.wake];
  if (distanceM > end * lengthM) return open(distanceM + virtualM - end * lengthM);
  const atM = Math.max(distanceM, cavity * lengthM);
  return `max(${n(startM)} + ${growth} × (${n(atM)} − ${cavity} × ${n(lengthM)}), ${open(atM)})`;
}

function heatStep({ gas, heatCalS }: Stack, r: Recalled): Step {
  const [given, airC] = [gas!, Math.min(r.air_temperature, gas!.celsius)];
  return step(
    t`Heat QH`,
    `${n(r.gas_density)} × ${n(r.gas_specific_heat)} × ${n(given.wetNm3S)} × (${n(given.celsius)} − ${n(airC)})`,
    heatCalS,
    'cal/s',
  );
}

const concaweText = ({ heatCalS }: Stack, speedMS: number): string =>
  `${CONCAWE_FACTOR} × ${n(heatCalS)}^0.5 × ${n(speedMS)}^(−0.75)`;

function riseStep(stack: Stack, release: Release, isDay: boolean, r: Recalled): Step {
  const { regime, speedMS } = release;
  const briggs = `${n(r.briggs_factor)} × ${n(stack.heatCalS)}^0.25 × ${n(isDay ? r.gradient_day : r.gradient_night)}^(−0.375)`;
  const part = `${n(Math.min(speedMS, r.weak_rise_speed))} / ${n(r.weak_rise_speed)}`;
  const [name, text] = {
    briggs: ['Briggs', briggs],
    concawe: ['CONCAWE', concaweText(stack, speedMS)],
    line: ['Briggs – CONCAWE', `(1 − ${part}) × ${briggs} + ${part} × ${concaweText(stack, r.weak_rise_speed)}`],
    downwash: [
      t`downwash`,
      stack.tip && `2 × ${n(stack.tip.diameterM)} × (${n(stack.tip.exitSpeedMS)} / ${n(speedMS)} − 1.5)`,
    ],
  }[riseFormula(stack, regime, speedMS, r)];
  return step(`${t`Rise ΔH`} (${name})`, text!, riseM(stack, release, isDay, r), 'm');
}

function heightSteps(job: OneHourJob, { outlet }: Point, release: Release, weather: number, degrees: number): Step[] {
  const [{ heightM, stack }, { speedMS, stability, isDay }] = [outlet, job.weathers[weather]!];
  const isWashed = job.isDownwash && stack;
  const windText = isWashed
    ? `${n(stack.tip!.exitSpeedMS)} / 1.5`
    : job.anemometerHeightM && release.regime !== 'calm'
      ? `${n(speedMS)} × (${n(heightM)} / ${n(job.anemometerHeightM)})^${BY_CLASS[stability].p}`
      : n(release.speedMS);
  const obstacle = obstacleOf(outlet, release.regime, { effect: job.buildingEffect, degrees });
  const steps = [
    step(t`Wind at the top u`, windText, release.speedMS, 'm/s'),
    ...(obstacle
      ? [
          given(t`Height Hb of ${obstacle.name}`, obstacle.heightM, 'm'),
          given(t`Its width across the wind W`, obstacle.widthM, 'm'),
        ]
      : []),
  ];
  if (!stack || isWashed) return [...steps, given(t`Effective height He`, release.sourceHeightM, 'm')];
  const rise = riseStep(stack, release, isDay, job.recalled);
  const loss = obstacle && rise.value > 0 ? downdraftLoss(heightM, obstacle, job.recalled) : 0;
  const [{ from }, { downdraft_loss: most, downdraft_slope: slope }] = [BUILDING.downdraft, job.recalled];
  const lossText = (hb: number): string =>
    heightM > from * hb ? `${most} − ${slope} × (${n(heightM)} / ${n(hb)} − ${from})` : n(loss);
  const sum = `${n(heightM)} + ${n(rise.value)}${loss > 0 ? ` × (1 − ${n(loss)})` : ''}`;
  return [
    ...[...steps, heatStep(stack, job.recalled), rise],
    ...(loss > 0 ? [step(t`Part of the rise lost to downdraft`, lossText(obstacle!.heightM), loss)] : []),
    step(t`Effective height He`, release.sourceHeightM > 0 ? sum : `max(${sum}, 0)`, release.sourceHeightM, 'm'),
  ];
}

function spreadSteps(release: Release, [x, y]: XY, z: number, setting: OneHourSetting, upM: number): Step[] {
  const [{ stability, regime, wake, speedMS }, { lidM, sigmaY, sigmaYFactor }] = [release, setting];
  const place = [
    ...(lidM ? [given(t`Lid L`, lidM, 'm')] : []),
    given(t`Distance downwind x`, x, 'm'),
    given(t`Distance across the wind y`, y, 'm'),
  ];
  const value = oneHourAt({ ...release, ageing: undefined }, x, y, z, setting, upM);
  if (regime !== 'wind' || x <= 0) {
    const { alpha, gamma } = BY_CLASS[stability];
    const puff =
      regime === 'wind'
        ? []
        : [given('α', regime === 'calm' ? alpha + CALM_ALPHA_STEP : alpha, 'm/s'), given('γ', gamma, 'm/s')];
    return [...place, ...puff, given('C/Q', value, 's/m3')];
  }
  const [atM, heightM] = [Math.max(x, NEAREST_M), plumeHeightM(release, lidM, upM)];
  const [sy, sz] = [sigmaYOf(release, atM, setting), sigmaZOf(release, atM)];
  const lateral = Math.exp(-(y ** 2) / (2 * sy ** 2));
  const below = 2 * Math.PI * speedMS * sy * sz;
  // A plume far deeper than the layer has the same sum as any other that fills it.
  const vertical = oneHourAt({ ...release, ageing: undefined }, x, 0, z, setting, upM) * below;
  const mirror = (sign: string): string => `exp(−((${n(z)} ${sign} ${n(heightM)})^2) / (2 × ${n(sz)}^2))`;
  return [
    ...place,
    step(
      'σy',
      wakeText(
        wake?.y,
        (each) => `${n(sigmaYFactor)} × ${sigmaText(sigmaY, stability, each)}`,
        Math.max(atM, cavityM(release)),
      ),
      sy,
      'm',
    ),
    step(
      'σz',
      wakeText(wake?.z, (each) => sigmaText(SIGMA_Z, stability, each), atM),
      sz,
      'm',
    ),
    lidM
      ? given(t`Vertical term V, summed over the mirrors at He + 2nL`, vertical)
      : step(t`Vertical term V`, `${mirror('−')} + ${mirror('+')}`, vertical),
    step(
      'C/Q',
      `exp(−(${n(y)}^2) / (2 × ${n(sy)}^2)) × ${n(vertical)} / (2 × ${n(Math.PI)} × ${n(speedMS)} × ${n(sy)} × ${n(sz)})`,
      (lateral * vertical) / below,
      's/m3',
    ),
  ];
}

function fumigationSteps(job: OneHourJob, { outlet }: Point, own: Fumigated, speedMS: number, shoreM?: number): Step[] {
  const [{ heightM, stack }, { effectiveHeightM: he, distanceM: x, sigmaYM: sy, sigmaZM: sz }] = [outlet, own];
  const [{ stability, breakUp, layer }, top] = [FUMIGATION, `(${n(he)} + 2 × ${n(sz)})`];
  return [
    given(t`Wind at the top u`, speedMS, 'm/s'),
    heatStep(stack!, job.recalled),
    step(`${t`Rise ΔH`} (CONCAWE)`, concaweText(stack!, speedMS), he - heightM, 'm'),
    step(t`Effective height He`, added([heightM, he - heightM]), he, 'm'),
    step(
      t`Distance downwind x`,
      shoreM === undefined
        ? `${breakUp} × ${n(speedMS)} × (${top}^2 − ${n(heightM)}^2) / 2`
        : `(${top} / ${layer})^2 − ${n(shoreM)}`,
      x,
      'm',
    ),
    step('σy', `${n(job.setting.sigmaYFactor)} × ${sigmaText(job.setting.sigmaY, stability, x)}`, sy, 'm'),
    step('σz', sigmaText(SIGMA_Z, stability, x), sz, 'm'),
    step(
      'C/Q',
      `1 / (${n(Math.sqrt(2 * Math.PI))} × ${n(speedMS)} × (${n(sy)} + ${n(he)} / 8) × ${top})`,
      own.value,
      's/m3',
    ),
  ];
}

/** Sources after these are in the shares alone. */
const MOST_SOURCES = 5;

/** The working of the point sources that give most. Each step's name begins with its source. */
export function hourSteps(owner: Case, result: Result): Step[] {
  const [oneHour, job, { weather, degrees }] = [
    oneHourOf(owner, result.period)!,
    jobFor(owner, result),
    hourBehind(owner, result),
  ];
  const { speedMS, isDay } = job.weathers[weather]!;
  const { releases, setting } = hoursOf(job)(weather, degrees);
  const worked = isFumigation(oneHour)
    ? fumigatedIn(job, weather, oneHour.shoreM).map((own) => ({
        ...{ point: job.points[own.index]!, distanceM: own.distanceM, value: own.value },
        steps: () => fumigationSteps(job, job.points[own.index]!, own, speedMS, oneHour.shoreM),
      }))
    : job.points.flatMap((point, i) => {
        if (point.footprint.kind !== 'point') return [];
        const exact = alongAndRight([result.x, result.y], point.footprint.at, downwindOf(degrees));
        const place = exact.map((each) => Number(each.toFixed(6))) as unknown as XY;
        const upM = groundRiseM(point.groundM, result.ground);
        const value = oneHourAt({ ...releases[i]!, ageing: undefined }, ...place, result.z, setting, upM);
        const steps = (): Step[] => [
          ...heightSteps(job, point, releases[i]!, weather, degrees),
          ...overGroundSteps(releases[i]!, setting.lidM, point.groundM, result.ground),
          ...spreadSteps(releases[i]!, place, result.z, setting, upM),
        ];
        return { point, distanceM: Math.hypot(...place), value, steps };
      });
  const emitted = emittedFor(result.pollutant);
  return sort(worked, ({ point, value }) => -point.weight * value)
    .slice(0, MOST_SOURCES)
    .flatMap(({ point: { name, weight, ageing }, distanceM, value, steps }) => {
      const age = ageing?.[Number(isDay)];
      const share =
        age &&
        step(
          'NO2/NOx',
          `1 − ${age.alpha} / (1 + ${age.beta}) × (exp(−${n(age.perM)} × ${n(distanceM)}) + ${age.beta})`,
          no2Share(age, distanceM),
        );
      const factors = [weight, value, ...(share ? [share.value] : [])];
      return [
        ...steps(),
        ...(share ? [share] : []),
        given(t`Emission Q`, weight, `${amountOf(substanceOf(emitted, owner))}/s`),
        step(
          share ? 'NO2' : substanceSymbol({ ...result, pollutant: emitted }),
          factors.map(n).join(' × '),
          factors.reduce((a, b) => a * b),
          result.unit,
        ),
      ].map((each) => ({ ...each, name: `${name}: ${each.name}` }));
    });
}
