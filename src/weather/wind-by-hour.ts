import { group } from 'd3-array';
import { ROAD } from '../../data/road.js';
import { type LandUse, ROAD_WIND_EXPONENT } from '../../data/weather.js';
import { listSome, mapAll, refuse } from '../faults.js';
import { later, t } from '../language.js';
import type { Inputs } from '../tables/files.js';
import { HOUR_COLUMN, HOURS, readHours } from '../tables/hours.js';
import type { TableRef } from '../tables/sheet.js';
import { hoursOfDay, type Observations } from './observations.js';
import { windAtHeightMS } from './profile.js';
import { type Rose, roseFromRecords, roseOf } from './rose.js';
import { MOST_SPEED_MS } from './shares.js';
import { readWindRecords, type WindRecord } from './wind-table.js';

/** The wind at a road's source height, for hours 1 to 24. Wind of 1 m/s or less is weak. */
export type WindByHour = readonly Rose[];

/** Wind by hour from observations, brought to source height (road manual; read). */
export function windByHourOf(
  observed: Observations,
  site: { anemometerHeightM: number; landUse: LandUse },
  sourceHeightM: number,
): WindByHour {
  return HOURS.map((hour) =>
    roseOf(
      hoursOfDay(observed, [hour]).map(({ direction, speedMS }) => {
        const atSource = windAtHeightMS(
          speedMS,
          site.anemometerHeightM,
          sourceHeightM,
          ROAD_WIND_EXPONENT[site.landUse],
        );
        return { direction: atSource > ROAD.weakWindMS + 1e-12 ? direction : 'calm', speedMS: atSource };
      }),
    ),
  );
}

function readSpeed({ speed }: WindRecord<string>): number {
  const speedMS = speed.number(later('mean speed'), { max: MOST_SPEED_MS }, 'm/s');
  // A mean just over the limit is printed as 1.0, so the limit itself passes.
  if (speedMS >= ROAD.weakWindMS) return speedMS;
  return speed.refuse(
    t`A mean speed of ${speedMS} m/s is weak wind.`,
    t`Count hours of 1.0 m/s or less under "weak", and leave them out of the directions.`,
  );
}

/** Reads a table of `hour,direction,frequency_percent,mean_speed`, or its wide form. */
export async function readWindByHour(ref: TableRef, inputs: Inputs): Promise<WindByHour> {
  const records = await readWindRecords(ref, { hour: HOUR_COLUMN }, true, inputs);
  const hours = readHours(
    records.map((record) => record.keys.hour),
    true,
  );
  const calm = records.find(({ direction }) => direction === 'calm');
  if (calm)
    inputs.warnings.add(
      calm.place,
      t`Calm is taken as weak wind: 1.0 m/s or less at source height.`,
      t`If the table is that, head it "weak" or 弱風時.`,
    );
  const byHour = group(records, (_, i) => hours[i]!);
  const missing = HOURS.filter((hour) => !byHour.has(hour));
  if (missing.length > 0)
    refuse({ file: ref.file }, t`There is no wind for hour ${listSome(missing)}.`, t`Give all 24 hours.`);
  return mapAll(HOURS, (hour) => roseFromRecords(byHour.get(hour)!, t`hour ${hour}`, readSpeed));
}
