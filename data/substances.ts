// Everything that differs from one substance to the next. Code asks the row, so a new substance is a new row.
import { DUST } from './dust.js';
import type { Standing } from './standing.js';

/** Japan's environmental quality standards (環境基準), background included. Standing: read. */
interface Standard {
  /** The limit on the ranked value of daily means. */
  daily: number;
  /** The lower end, where that standard is a zone. */
  zoneFrom?: number;
  /** The limit on any one hour. */
  hourly?: number;
  /** The lower end, where that limit is the upper end of a guide (短期暴露指針値) and no standard. */
  hourlyZoneFrom?: number;
  /** The limit on the mean of eight hours. */
  eightHours?: number;
}

export interface SubstanceRow {
  japanese: string;
  /** What else heads its column in a file of measurements. */
  headings?: string[];
  /** A gas is emitted in ml and particles in mg. What falls comes from dust sources alone, season by season. */
  form: 'gas' | 'particles' | 'fall';
  unit: string;
  /** If it is emitted: the ml (20 °C, 1 atm) or mg in one gram. Source: road manual. */
  perGram?: { value: number; standing: Standing };
  /** If it is not: what it is converted from. */
  from?: 'NOx';
  /** What in a machine's or ship's fuel it follows from, by the key that states that. */
  fromFuel?: 'sulphur_percent' | 'spm_g_per_kg';
  /** Its name in an exhaust test, if that differs. */
  testedAs?: string;
  /** Which daily mean is judged, and the road manual's regression for it (2013; checked): slope a₀ + a₁e, intercept b₀ + b₁e. */
  daily?: { rank: 'percentile98' | 'exclusion2'; road2013?: { a0: number; a1: number; b0: number; b1: number } };
  standard?: Standard;
  /** A limit on the contribution alone. */
  reference?: number;
  /** The report's decimal places, unless the scenario sets its own. */
  decimals: { annual?: number; daily?: number; one_hour?: number; monthly?: number };
  /** No annual mean in the open air comes near this, so a larger number is in another unit. From no source. */
  mostAnnualMean: number;
  /** Likewise for a vehicle's factor in g/km. It only warns. */
  mostFactorGKm?: number;
}

const ROWS = {
  NOx: {
    japanese: '窒素酸化物',
    form: 'gas',
    unit: 'ppm',
    perGram: { value: 523, standing: 'read' },
    decimals: { annual: 5, one_hour: 4 },
    mostAnnualMean: 0.5,
    mostFactorGKm: 20,
  },
  NO2: {
    japanese: '二酸化窒素',
    form: 'gas',
    unit: 'ppm',
    from: 'NOx',
    daily: { rank: 'percentile98', road2013: { a0: 1.34, a1: 0.11, b0: 0.007, b1: 0.0012 } },
    standard: { daily: 0.06, zoneFrom: 0.04, hourly: 0.2, hourlyZoneFrom: 0.1 },
    decimals: { annual: 5, daily: 3, one_hour: 4 },
    mostAnnualMean: 0.5,
  },
  SPM: {
    japanese: '浮遊粒子状物質',
    form: 'particles',
    unit: 'mg/m3',
    perGram: { value: 1000, standing: 'read' },
    fromFuel: 'spm_g_per_kg',
    testedAs: 'PM',
    daily: { rank: 'exclusion2', road2013: { a0: 1.71, a1: 0.37, b0: 0.0063, b1: 0.0014 } },
    standard: { daily: 0.1, hourly: 0.2 },
    decimals: { annual: 6, daily: 3, one_hour: 4 },
    mostAnnualMean: 0.5,
    mostFactorGKm: 2,
  },
  SO2: {
    japanese: '二酸化硫黄',
    headings: ['二酸化いおう'],
    form: 'gas',
    unit: 'ppm',
    perGram: { value: 376, standing: 'read' },
    fromFuel: 'sulphur_percent',
    daily: { rank: 'exclusion2', road2013: { a0: 1.9133, a1: -0.0066, b0: 0.00022, b1: 0.00104 } },
    standard: { daily: 0.04, hourly: 0.1 },
    decimals: { annual: 6, daily: 3, one_hour: 4 },
    mostAnnualMean: 0.5,
    mostFactorGKm: 3,
  },
  CO: {
    japanese: '一酸化炭素',
    form: 'gas',
    unit: 'ppm',
    perGram: { value: 859, standing: 'recalled' },
    daily: { rank: 'exclusion2' },
    standard: { daily: 10, eightHours: 20 },
    decimals: { annual: 4, daily: 1, one_hour: 2 },
    mostAnnualMean: 20,
    mostFactorGKm: 100,
  },
  dust: {
    japanese: '降下ばいじん',
    form: 'fall',
    unit: DUST.unit,
    reference: DUST.reference,
    decimals: { monthly: 2 },
    mostAnnualMean: 1000,
  },
} as const satisfies Record<string, SubstanceRow>;

type Having<Trait> = { [K in keyof typeof ROWS]: (typeof ROWS)[K] extends Trait ? K : never }[keyof typeof ROWS];

/** What is reported. */
export type Substance = keyof typeof ROWS;
/** What is in the air. */
export type Pollutant = Having<{ form: 'gas' | 'particles' }>;
export type Emitted = Having<{ perGram: object }>;
export type Fall = Having<{ form: 'fall' }>;

export const substanceOf = (name: Substance): SubstanceRow => ROWS[name];

export const isFall = (name: string): name is Fall => name === FALL;

export const SUBSTANCES = Object.keys(ROWS) as Substance[];
export const FALL = SUBSTANCES.find((name) => ROWS[name].form === 'fall') as Fall;
export const POLLUTANTS = SUBSTANCES.filter((name) => !isFall(name));
export const EMITTED = POLLUTANTS.filter((name) => substanceOf(name).perGram) as Emitted[];

/** What is dispersed to give a substance. */
export const emittedFor = <S extends Substance>(name: S): Extract<S | 'NOx', Emitted | Fall> =>
  (substanceOf(name).from ?? name) as Extract<S | 'NOx', Emitted | Fall>;

/** Whether a substance is only a step on the way to another of those that are reported. */
export const isPrecursor = (name: Substance, reported: readonly Substance[]): boolean =>
  reported.some((each) => substanceOf(each).from === name);

/** The factor from each unit that a concentration is measured in, to the substance's own. */
const MEASURED_UNITS: Record<string, Record<string, number>> = {
  ppm: { ppm: 1, ppb: 0.001, '0.1ppm': 0.1 },
  'mg/m3': { 'mg/m3': 1, 'ug/m3': 0.001 },
};

export const unitsOf = (name: Pollutant): Record<string, number> => MEASURED_UNITS[ROWS[name].unit]!;
