import { type Place, refuse } from '../faults.js';
import type { XY } from '../geometry/plane.js';
import { currentLanguage, t } from '../language.js';
import type { Cell } from '../tables/cell.js';
import type { Column } from '../tables/headings.js';
import type { Reading } from '../tables/notes.js';
import { keyOf, parseNumber } from '../tables/text.js';

/** The 16 sectors that wind comes from, clockwise from grid north. A direction is an index into this list. */
export const DIRECTIONS: readonly string[] = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');

const DIRECTIONS_JA: readonly string[] =
  '北 北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西'.split(' ');

/** The directions as a reader of the current language has them. */
export const directionNames = (): readonly string[] => (currentLanguage() === 'ja' ? DIRECTIONS_JA : DIRECTIONS);

export const SECTOR_RADIANS: number = Math.PI / 8;

/** The unit vector that a wind from so many degrees blows along. */
export function downwindOf(degrees: number): XY {
  return [-Math.sin((degrees * Math.PI) / 180), -Math.cos((degrees * Math.PI) / 180)];
}

export const DOWNWIND: readonly XY[] = DIRECTIONS.map((_, i) => downwindOf(22.5 * i));

export const DIRECTION_COLUMN: Column = {
  names: ['direction', '風向', 'wind direction', '風向き', '方位', 'WD', '平均風向'],
  units: { deg: 1, degrees: 1, 度: 1, '°': 1, rad: 180 / Math.PI, radians: 180 / Math.PI, ラジアン: 180 / Math.PI },
  notes: {
    toward: /^(to|towards?|blowingto(wards?)?|downwind|風下(方向|側)?|吹いて[い行ゆ]く方[向角]|吹送方向)$/,
    from: /^((blowing)?from|upwind|風上(方向|側)?|吹いて[く来]る方[向角]|真北(基準)?|truenorth|最多(風向)?|prevailing)$/,
    points: /^(8|16|36|360)(方位|dirc?|-?points?|sectors?)$|^0[-~]360[度°]?$/,
    // JMA puts the direction under the speed's heading.
    speedUnit: /^(m\/s(ec)?|km\/h)$/,
  },
};

const BY_NAME = new Map<string, number | 'calm' | 'weak'>([
  ...DIRECTIONS.map((name, i) => [name.toLowerCase(), i] as const),
  ...DIRECTIONS_JA.map((name, i) => [name, i] as const),
  ...['calm', 'c', '静穏', '静穏率', '静穏時', '静穏出現率', '無風', '無風時', 'カーム'].map(
    (name) => [name, 'calm'] as const,
  ),
  ...['weak', 'weakwind', '弱風', '弱風時', '弱風時出現頻度', '弱風時の出現頻度'].map(
    (name) => [name, 'weak'] as const,
  ),
]);

/** Reads NNE, 北北東 or degrees. Anything else is undefined. */
export function parseDirection(text: string): number | 'calm' | 'weak' | undefined {
  const named = BY_NAME.get(keyOf(text));
  if (named !== undefined) return named;
  const degrees = parseNumber(text.replace(/(°|度|deg)$/, ''));
  return degrees !== undefined && degrees >= 0 && degrees <= 360 ? Math.round(degrees / 22.5) % 16 : undefined;
}

/** Refuses a column of numbers that are not what its heading says, and would all read as degrees near north. */
export function refuseDirectionCodes(texts: Iterable<string>, { factor }: Reading, place: Place): void {
  const values = [...new Set(texts)].flatMap((text) => parseNumber(text) ?? []);
  if (values.length < 2 || factor !== 1) return;
  if (values.every((value) => Number.isInteger(value) && (value <= 36 || value === 99)))
    refuse(place, t`The directions look like the codes 1 to 16, or 1 to 36.`, t`Write them as NNE, 北北東 or degrees.`);
  if (values.every((value) => Math.abs(value) <= 6.3))
    refuse(place, t`The directions look like radians.`, t`If they are, add (rad) to their heading.`);
}

/** Reads a direction in its heading's unit, and gives the one that the wind comes from. */
export function readDirection(cell: Cell, text = cell.text): number | 'calm' | 'weak' {
  const { factor, said } = cell.heading;
  const degrees = factor === 1 ? NaN : factor * (parseNumber(text) ?? NaN);
  // Radians may run from -π, and 2π may have been rounded up.
  const read = degrees >= -181 && degrees <= 361 ? Math.round((degrees + 360) / 22.5) % 16 : parseDirection(text);
  if (read === undefined || (factor !== 1 && Math.abs(degrees) > 361))
    cell.refuse(
      t`"${cell.written}" is not a wind direction.`,
      t`Write one of the 16 points, as NNE, 北北東 or degrees.`,
    );
  return said.toward && typeof read === 'number' ? (read + 8) % 16 : read;
}

export const directionText = (direction: number | 'calm'): string => DIRECTIONS[direction as number] ?? 'calm';
