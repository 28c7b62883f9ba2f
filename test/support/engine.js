// A synthetic engine's 8-mode record, with the same wet gases and flow in every mode.
import { lines } from './site.js';

export const WEIGHTS = [0.15, 0.15, 0.15, 0.1, 0.1, 0.1, 0.1, 0.15];
export const MODES = [400, 300, 200, 40, 500, 375, 250, 0].map((nm, i) => [i < 4 ? 2200 : i < 7 ? 1500 : 800, nm]);

/** Each column is one value, a value for each mode, or undefined to leave it out. The last mode comes first. */
export function modesCsv(changes) {
  const columns = Object.entries({
    mode: MODES.map((_, i) => i + 1),
    'speed (rpm)': MODES.map(([rpm]) => rpm),
    'torque (Nm)': MODES.map(([, nm]) => nm),
    'exhaust flow (kg/h)': 500,
    ...{ 'CO2 (%)': 6, 'CO (ppm)': 100, 'THC (ppmC)': 50, 'NOx (ppm)': 300 },
    ...changes,
  }).filter(([, value]) => value !== undefined);
  const rows = MODES.map((_, i) => columns.map(([, value]) => value[i] ?? value).join());
  return lines(columns.map(([heading]) => heading).join(), rows.reverse());
}

export const record = (run, keys) => ({
  ...{ format: 1, procedure: 'off-road-engine', fuel: 'diesel', cycle: '8-mode', method: 'mass' },
  ...{ sampling: 'raw', exhaust_flow: 'measured', measured_dry: [] },
  test: { table: 'run.csv', intake_air: { pressure: '100 kPa', humidity: '8 g/kg' }, ...run },
  ...keys,
});

export const DILUTE = {
  keys: { sampling: 'dilute', exhaust_flow: undefined },
  air: { CO2: '400 ppm', CO: '1 ppm', THC: '2 ppmC', NOx: '0.1 ppm' },
  columns: { 'exhaust flow (kg/h)': undefined, 'dilute flow (kg/h)': 3000, 'CO2 (%)': 1 },
};
