// The work that an engine did, and whether it followed its cycle.
import { sum } from 'd3-array';
import { EIGHT_MODES, RECALLED_LIMITS, REGRESSION_LIMITS } from '../../../data/engine-test.js';
import { t } from '../../language.js';
import type { Working } from '../working.js';
import { type Point, powerKW, type Targets } from './cycles.js';
import { within } from './keys.js';
import { fitLine } from './regression.js';
import type { Rows } from './rows.js';

function actualPoints({ log }: Rows): Point[] {
  const torques = log.numbers('torque');
  return log.numbers('speed').map((speedRpm, i) => ({ speedRpm, torqueNm: torques[i]! }));
}

/** An engine that is being motored does no work (recalled). */
function drivingKW(point: Point): number {
  return Math.max(0, powerKW(point));
}

/** In kWh (Attachment 43; read): W = Σ P·Δt/3600. A mode's power includes that of its auxiliaries. */
export function cycleWorkKWh(rows: Rows, working: Working): number {
  const points = actualPoints(rows);
  const auxiliary = rows.areModes ? rows.log.optional('auxiliary') : undefined;
  const power = points.map((point, i) => drivingKW(point) + (auxiliary?.[i] ?? 0));
  const standing = points.some((point) => point.torqueNm < 0) ? 'recalled' : 'read';
  rows.show(working, 'power', t`Engine power`, power, 'kW', standing);
  const name = rows.areModes ? t`Work in an hour of the weighted modes` : t`Cycle work`;
  return working.show('work', name, rows.total(power) / 3600, 'kWh', standing);
}

export function checkModes(rows: Rows, targets: Targets, working: Working): void {
  const { speedShare, leastRpm, torqueShare } = RECALLED_LIMITS.mode;
  actualPoints(rows).forEach((actual, i) => {
    const [mode, target] = [working.within(`mode${i + 1}`), targets.points[i]!];
    const rpm =
      EIGHT_MODES[i]!.speed === 'idle' ? targets.idleToleranceRpm : Math.max(leastRpm, speedShare * targets.fullRpm);
    mode.show('target_speed', t`Target engine speed`, target.speedRpm, 'rpm');
    mode.show('target_torque', t`Target torque`, target.torqueNm, 'N·m');
    if (rpm !== undefined)
      mode.check('speed', t`Speed less its target`, actual.speedRpm - target.speedRpm, 'rpm', within(rpm));
    mode.check(
      'torque',
      t`Torque less its target`,
      actual.torqueNm - target.torqueNm,
      'N·m',
      within(torqueShare * targets.fullLoadNm(target.speedRpm)),
    );
  });
}

/** Regresses actual on target at each whole second, with no point left out. */
export function checkTrace(
  cycle: keyof typeof REGRESSION_LIMITS,
  rows: Rows,
  workKWh: number,
  targets: Targets,
  working: Working,
): void {
  const actual = actualPoints(rows).filter((_, i) => (i + 1) % rows.hertz! === 0);
  const targetKWh = working.show(
    'target_work',
    t`Target cycle work`,
    sum(targets.points, drivingKW) / 3600,
    'kWh',
    cycle === 'NRTC' ? 'recalled' : 'read',
  );
  working.check('work', t`Actual work over target work`, (100 * workKWh) / targetKWh, '%', RECALLED_LIMITS.workPercent);
  const quantities = [
    ['speed', (point: Point) => point.speedRpm, 'rpm', targets.fullRpm],
    ['torque', (point: Point) => point.torqueNm, 'N·m', targets.mostNm],
    ['power', powerKW, 'kW', targets.mostKW],
  ] as const;
  for (const [key, of, unit, scale] of quantities) {
    const [line, limits, part] = [
      fitLine(targets.points.map(of), actual.map(of)),
      REGRESSION_LIMITS[cycle][key],
      working.within(key),
    ];
    const intercept = Math.max(
      limits.floor,
      limits.intercept * (cycle === 'NRTC' && key === 'speed' ? targets.idleRpm : scale),
    );
    part.check('slope', t`Slope of actual on target`, line.slope, '', limits.slope);
    part.check('intercept', t`Intercept of actual on target`, line.intercept, unit, within(intercept));
    part.check('error', t`Standard error of the estimate`, line.error, unit, { max: limits.error * scale });
    part.check('determination', t`Coefficient of determination, r²`, line.determination, '', {
      min: limits.determination,
    });
  }
}
