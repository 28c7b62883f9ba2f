import { mean } from 'd3-array';
import { t } from '../../language.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { airDensityGL, buoyancyFactor, FILTER_DENSITIES, STEEL_DENSITY } from '../air.js';
import { amountOf, LITRES, MICROGRAMS } from '../amounts.js';
import type { Working } from '../working.js';
import { net } from './formulas.js';
import type { FilterSpec, RunSpec } from './schema.js';
import { absoluteKPa, kelvin } from './volume.js';

type PmEntry = Entry<RunSpec['pm']>;

const ROOM_K = { min: 292, max: 298 };
const MOST_REFERENCE_CHANGE_UG = 10;

/** The litres of dilute exhaust through the filter, and of the secondary air that went with them. */
export function sampleLitres(pm: PmEntry): { sample: number; secondary: number } {
  const secondary = pm.at('secondary_air').given ? amountOf(pm.at('secondary_air'), LITRES) : 0;
  const sample = amountOf(pm.at('volume'), LITRES) - secondary;
  return sample > 0
    ? { sample, secondary }
    : pm.at('volume').refuse(t`No exhaust went through the filter.`, t`Give the whole volume, secondary air included.`);
}

/** PM in g/km (Attachment 42; read): Vmix·(Wp/Vp − (Wb/Vb)·(1 − 1/DF))·10⁻⁶, with each weighing corrected for buoyancy. */
export function pmGramsPerKm(pm: PmEntry, volumeLKm: number, dilution: number, working: Working): number {
  const weightGL = pm.at('weight_density').given
    ? amountOf(pm.at('weight_density'), { 'g/L': 1, 'kg/m3': 1, 'g/cm3': 1000 }, { min: 2000, max: 22_000 })
    : STEEL_DENSITY;
  working.show('weight_density', t`Density of the balance's weight`, weightGL, 'g/L');
  const [before, after] = (['before', 'after'] as const).map((time) => {
    const [room, own] = [
      pm.at(time === 'after' && pm.at('room_after').given ? 'room_after' : 'room'),
      working.within(time),
    ];
    const roomK = kelvin(room.at('temperature'));
    own.check('room_temperature', t`Weighing room's temperature`, roomK, 'K', ROOM_K);
    const airGL = own.show(
      'air_density',
      t`Density of the room's air`,
      airDensityGL(absoluteKPa(room.at('pressure')), roomK),
      'g/L',
    );
    return own.show(
      'buoyancy',
      t`Buoyancy factor`,
      buoyancyFactor(airGL, weightGL, FILTER_DENSITIES[pm.at('medium').value!]),
    );
  }) as [number, number];
  const gainUg = (filter: Entry<FilterSpec | undefined>): number =>
    after * amountOf(filter.at('after'), MICROGRAMS) - before * amountOf(filter.at('before'), MICROGRAMS);
  if (pm.at('reference_changes').given) {
    const change = mean(pm.at('reference_changes').items(), (each) => amountOf(each, MICROGRAMS, { min: -Infinity }))!;
    working.check('reference_change', t`Reference filters' mean change`, change, 'μg', {
      min: -MOST_REFERENCE_CHANGE_UG,
      max: MOST_REFERENCE_CHANGE_UG,
    });
  }
  const caught = working.show('mass', t`PM on the filter`, gainUg(pm), 'μg');
  const litres = working.show('volume', t`Dilute exhaust through the filter`, sampleLitres(pm).sample, 'L');
  const air = pm.at('background');
  // A background that was not measured, or came out negative, counts as none.
  const airUg = working.show(
    'background_mass',
    t`PM on the dilution air's filter`,
    air.given ? Math.max(gainUg(air), 0) : 0,
    'μg',
  );
  return (
    volumeLKm *
    net(caught / litres, air.given ? airUg / amountOf(air.at('volume'), LITRES, { min: 1 }) : 0, dilution) *
    1e-6
  );
}
