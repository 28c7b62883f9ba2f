// What hourly weather files may hold, and how each cell is read.
import { later, t, translate } from '../language.js';
import type { ElementReader } from '../tables/series.js';
import { DIRECTION_COLUMN, readDirection } from './directions.js';
import { MOST_SPEED_MS } from './shares.js';
import { MJ_PER_KWH, readStability } from './stability.js';

const speed: ElementReader<number> = {
  names: ['speed', '風速', '平均風速', 'wind speed', 'WS'],
  units: { 'm/s': 1, 'm/sec': 1, 'm/秒': 1 },
  read: (text, cell) =>
    /^(calm|静穏|[<≦≤]\s*0\.[1-5]|0\.[1-5](以下|未満))$/i.test(text)
      ? 0
      : cell.numberIn(text, later('wind speed'), { min: 0, max: MOST_SPEED_MS }),
};

/** The text is kept, so that a column of codes can be told from one of degrees. */
const direction: ElementReader<string> = {
  names: DIRECTION_COLUMN.names.concat('direction_deg', 'wind direction deg'),
  read: (text, cell) => (readDirection(cell, text), text),
};

/** To MJ/m² over the hour. */
const RADIATION_UNITS = {
  'MJ/m2': 1,
  'kW/m2': MJ_PER_KWH,
  'W/m2': MJ_PER_KWH / 1000,
  'cal/cm2/h': 2.09 / 50,
  'cal/cm2': 2.09 / 50,
  'MJ/m2/h': 1,
  '0.01MJ/m2': 0.01,
};

function radiation(what: string, names: string[], minMJ: number): ElementReader<number> {
  return {
    names,
    units: RADIATION_UNITS,
    read: (text, cell, { factor, heading }) => {
      if (!factor)
        heading.refuse(
          t`The ${translate(what)} has no unit.`,
          t`Head it "${heading.written} (MJ/m2)", or kW/m2, W/m2 or cal/cm2/h.`,
        );
      // The sun gives at most 5.1 MJ/m² in an hour, even above the air.
      return cell.numberIn(text, what, { min: minMJ, max: 5.1 }, factor);
    },
  };
}

const cloud: ElementReader<number> = {
  names: ['cloud', '雲量', '全雲量', 'cloud cover', 'cloud amount'],
  units: { '10分比': 1, tenths: 1, '%': 0.1, '0-10': 1 },
  // JMA writes 0+ for a trace of cloud, and 10- for a sky with gaps.
  read: (text, cell, { factor }) =>
    cell.numberIn(text.replace(/(?<=\d)[+-]$/, ''), later('cloud amount'), { min: 0, max: 10 }, factor),
};

/** `D` by day is kept as `Dd`. */
const stability: ElementReader<string> = {
  names: ['stability', '大気安定度', '安定度', 'stability class'],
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
