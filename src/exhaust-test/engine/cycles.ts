// What a cycle asks of one engine.
import { bisectRight, max, range, sum } from 'd3-array';
import { EIGHT_MODES, RAMPED_MODAL } from '../../../data/engine-test.js';
import { NRTC } from '../../../data/nrtc.js';
import { refuse } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { type AmountEntry, amountOf } from '../amounts.js';
import { unused } from './keys.js';
import { readLog } from './log.js';
import type { EngineRecord, RecordEntry } from './schema.js';

export interface Point {
  speedRpm: number;
  torqueNm: number;
}

export interface Targets {
  /** One for each mode, or for each second from the first. */
  points: Point[];
  idleRpm: number;
  idleToleranceRpm?: number;
  /** The speed that counts as 100%. */
  fullRpm: number;
  fullLoadNm: (speedRpm: number) => number;
  mostNm: number;
  mostKW: number;
}

export const DURATION_S = {
  NRTC: NRTC.speedPercent.length,
  'ramped-modal':
    sum(RAMPED_MODAL.modes, (mode) => mode.seconds) + RAMPED_MODAL.rampS * (RAMPED_MODAL.modes.length - 1),
};

/** In kW (Attachment 43; read): P = 2π·n·T/(60·1000). */
export function powerKW({ speedRpm, torqueNm }: Point): number {
  return (2 * Math.PI * speedRpm * torqueNm) / 60_000;
}

function between(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** Each second of the ramped cycle, given its steady modes. Speed and torque ramp in straight lines (Attachment 43; read). */
function rampedPoints(steady: Point[]): Point[] {
  return steady.flatMap((point, i) => {
    const next = steady[i + 1];
    const ramp = range(1, next ? RAMPED_MODAL.rampS + 1 : 1).map((second) => ({
      speedRpm: between(point.speedRpm, next!.speedRpm, second / RAMPED_MODAL.rampS),
      torqueNm: between(point.torqueNm, next!.torqueNm, second / RAMPED_MODAL.rampS),
    }));
    return range(RAMPED_MODAL.modes[i]!.seconds)
      .map(() => point)
      .concat(ramp);
  });
}

async function readFullLoad(
  engine: Entry<EngineRecord['engine']>,
  inputs: Inputs,
): Promise<Pick<Targets, 'fullLoadNm' | 'mostNm' | 'mostKW'>> {
  const log = await readLog(engine.at('full_load').tableRef(), ['speed', 'torque'], inputs);
  const [speeds, torques] = [log.numbers('speed'), log.numbers('torque')];
  const backward = speeds.findIndex((speed, i) => speed <= speeds[i - 1]! || torques[i]! < 0);
  if (backward >= 0)
    log
      .cell(backward, 'speed')
      .refuse(
        t`The full-load curve needs rising speeds, and no negative torque.`,
        t`Sort the rows by speed, and check this one.`,
      );
  const fullLoadNm = (speedRpm: number): number => {
    if (speeds.length < 2 || speedRpm < speeds[0]! || speedRpm > speeds.at(-1)!)
      refuse(
        log.table.place,
        t`The full-load curve does not reach ${speedRpm} rpm, which the cycle asks for.`,
        t`Extend the curve, or check the engine's speeds.`,
      );
    const i = Math.min(bisectRight(speeds, speedRpm), speeds.length - 1);
    return between(torques[i - 1]!, torques[i]!, (speedRpm - speeds[i - 1]!) / (speeds[i]! - speeds[i - 1]!));
  };
  return {
    fullLoadNm,
    mostNm: max(torques)!,
    mostKW: max(speeds, (speedRpm, i) => powerKW({ speedRpm, torqueNm: torques[i]! }))!,
  };
}

/** Torque is a share of full load at its speed (read). The NRTC's n = idle + %/100·(reference − idle) is recalled. */
export async function readTargets(root: RecordEntry, inputs: Inputs): Promise<Targets> {
  const [engine, cycle] = [root.at('engine'), root.at('cycle').value];
  const rpm = (entry: AmountEntry, min: number): number => amountOf(entry, { rpm: 1, 'min-1': 1 }, { min, max: 1e4 });
  const curve = await readFullLoad(engine, inputs);
  const idleRpm = rpm(engine.at('idle_speed'), 200);
  const point = (speedRpm: number, percent: number): Point => ({
    speedRpm,
    torqueNm: percent && (curve.fullLoadNm(speedRpm) * percent) / 100,
  });
  const tolerance = engine.at('idle_tolerance');
  if (cycle !== '8-mode') unused(`cycle: ${cycle}`, tolerance);
  if (cycle === 'NRTC') {
    unused('cycle: NRTC', engine.at('rated_speed'), engine.at('intermediate_speed'));
    const fullRpm = rpm(engine.at('reference_speed'), idleRpm + 1);
    const points = NRTC.speedPercent.map((percent, i) =>
      point(between(idleRpm, fullRpm, percent / 100), NRTC.torquePercent[i]!),
    );
    return { ...curve, idleRpm, fullRpm, points };
  }
  unused(`cycle: ${cycle}`, engine.at('reference_speed'));
  const intermediate = rpm(engine.at('intermediate_speed'), idleRpm + 1);
  const speeds = { idle: idleRpm, intermediate, rated: rpm(engine.at('rated_speed'), intermediate) };
  const steady = (cycle === '8-mode' ? EIGHT_MODES : RAMPED_MODAL.modes).map((mode) =>
    point(speeds[mode.speed], mode.torquePercent),
  );
  return {
    ...curve,
    idleRpm,
    idleToleranceRpm: tolerance.given ? rpm(tolerance, 0) : undefined,
    fullRpm: speeds.rated,
    points: cycle === '8-mode' ? steady : rampedPoints(steady),
  };
}
