// What hourly weather files may hold, and how each cell is read.
import { later, t, translate } from '../language.js';
import { type ElementReader, measured } from '../tables/hourly/readings.js';
import { DIRECTION_COLUMN, readDirection } from './directions.js';
import { MOST_SPEED_MS, SPEED_UNITS } from './shares.js';
import { MJ_PER_KWH, readStability, STABILITY_COLUMN } from './stability.js';

const speed: ElementReader<number> = {
  names: ['speed', '風速', '平均風速', 'wind speed', 'WS'],
  units: SPEED_UNITS,
  read: (text, cell) =>
    /^(calm|静穏|[<≦≤]\s*0\.[1-5]|0\.[1-5](以下|未満))$/i.test(text)
      ? 0
      : measured(text, cell, later('wind speed'), 0, MOST_SPEED_MS),
};

/** The direction, a space and its text. The text tells codes from degrees, and 0 from 360. */
const direction: ElementReader<string> = {
  ...DIRECTION_COLUMN,
  names: DIRECTION_COLUMN.names.concat('direction_deg', 'wind direction deg'),
  read: (text, cell) => `${readDirection(cell, text)} ${text}`,
};

export function splitDirection(reading: string): { direction: number | 'calm' | 'weak'; text: string } {
  const [first, ...rest] = reading.split(' ');
  return { direction: first === 'calm' || first === 'weak' ? first : Number(first), text: rest.join(' ') };
}

/** To MJ/m² over the hour. */
const RADIATION_UNITS = {
  'MJ/m2': 1,
  'kW/m2': MJ_PER_KWH,
  'W/m2': MJ_PER_KWH / 1000,
  'cal/cm2/h': 2.09 / 50,
  'cal/cm2': 2.09 / 50,
  'MJ/m2/h': 1,
  '0.01MJ/m2': 0.01,
  '0.01MJ': 0.01,
};

function radiation(what: string, names: string[], minMJ: number): ElementReader<number> {
  return {
    names,
    units: RADIATION_UNITS,
    notes: { sum: /^(1?時間)?積算値?$|^全天$/ },
    read: (text, cell, { unit, heading }) => {
      if (unit === '')
        heading.refuse(
          t`The ${translate(what)} has no unit.`,
          t`Add the unit that its values are in to the heading: (MJ/m2), (kW/m2), (W/m2) or (cal/cm2/h).`,
        );
      // The sun gives at most 5.1 MJ/m² in an hour, even above the air.
      return measured(text, cell, what, minMJ, 5.1);
    },
  };
}

const cloud: ElementReader<number> = {
  names: ['cloud', '雲量', '全雲量', 'cloud cover', 'cloud amount'],
  units: { '10分比': 1, '10分量': 1, tenths: 1, '%': 0.1, '0-10': 1, oktas: 1.25, '8分量': 1.25 },
  // JMA writes 0+ for a trace of cloud, and 10- for a sky with gaps.
  read: (text, cell) => measured(text.replace(/(?<=\d)[+-]$/, ''), cell, later('cloud amount'), 0, 10),
};

/** `D` by day is kept as `Dd`. */
const stability: ElementReader<string> = {
  ...STABILITY_COLUMN,
  read: (text, cell) => {
    const read = readStability(cell, text);
    return read.stability === 'D' && read.isDay ? 'Dd' : read.stability;
  },
};

/** Insolation is left blank at night. */
export const BLANK = 'blank';

export const SKY_ELEMENTS = {
  insolation: {
    ...radiation(later('insolation'), ['insolation', '日射量', '全天日射量', 'solar radiation', 'solar'], -0.1),
    blank: BLANK,
  } as ElementReader<number | typeof BLANK>,
  netRadiation: radiation(later('net radiation'), ['net radiation', '放射収支量', '放射収支'], -1.5),
  cloud,
};

export const WIND_ELEMENTS = { speed, direction, stability };
