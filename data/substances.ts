// Everything that differs from one substance to the next. Code asks the row, so a new substance is a new row.
import { DUST } from './dust.js';
import type { Standing } from './standing.js';

/** Japan's environmental quality standards (環境基準), background included. Standing: read, but HCl's is recalled. */
interface Standard {
  /** The limit on the ranked value of daily means. */
  daily?: number;
  /** The limit on the annual mean. */
  annual?: number;
  /** Set where the limits are a guide (指針値) or a goal (目標環境濃度), and no standard. */
  kind?: 'guide' | 'goal';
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
  /** What the user calls a substance of their own, in any language. */
  label?: string;
  /** What else heads its column in a file of measurements. */
  headings?: string[];
  /** Whether monitoring stations measure it every hour, and whether their annual values are fitted to. */
  monitored?: 'hourly' | 'fitted';
  /** A gas is counted by volume, and odour by its dilution. What falls comes from dust sources alone, season by season. */
  form: 'gas' | 'mass' | 'odour' | 'fall';
  unit: string;
  /** If it is emitted and has a mass: the `amountOf` it in one gram. A gas is at 20 °C and 1 atm. Source: road manual. */
  perGram?: { value: number; standing: Standing };
  /** If it is not emitted: what it is converted from. */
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
  /** An analyser near zero reads down to this, and such values count. By default, −0.05. */
  leastReading?: number;
  /** What the three-minute σy is multiplied by, whatever the averaging time. */
  sigmaYFactor?: number;
}

const ROWS = {
  NOx: {
    japanese: '窒素酸化物',
    monitored: 'fitted',
    form: 'gas',
    unit: 'ppm',
    perGram: { value: 523, standing: 'read' },
    decimals: { annual: 5, one_hour: 4 },
    mostAnnualMean: 0.5,
    mostFactorGKm: 20,
  },
  NO2: {
    japanese: '二酸化窒素',
    monitored: 'fitted',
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
    monitored: 'fitted',
    form: 'mass',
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
    monitored: 'fitted',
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
    monitored: 'fitted',
    form: 'gas',
    unit: 'ppm',
    perGram: { value: 859, standing: 'recalled' },
    daily: { rank: 'exclusion2' },
    standard: { daily: 10, eightHours: 20 },
    decimals: { annual: 4, daily: 1, one_hour: 2 },
    mostAnnualMean: 20,
    mostFactorGKm: 100,
  },
  'PM2.5': {
    japanese: '微小粒子状物質',
    headings: ['PM25'],
    monitored: 'hourly',
    form: 'mass',
    unit: 'µg/m3',
    perGram: { value: 1e6, standing: 'read' },
    daily: { rank: 'percentile98' },
    standard: { annual: 15, daily: 35 },
    decimals: { annual: 3, daily: 1, one_hour: 2 },
    mostAnnualMean: 500,
    mostFactorGKm: 2,
    leastReading: -50,
  },
  HCl: {
    japanese: '塩化水素',
    form: 'gas',
    unit: 'ppm',
    perGram: { value: 660, standing: 'recalled' },
    standard: { hourly: 0.02, kind: 'goal' },
    decimals: { annual: 6, one_hour: 4 },
    mostAnnualMean: 0.5,
  },
  dioxins: {
    japanese: 'ダイオキシン類',
    form: 'mass',
    unit: 'pg-TEQ/m3',
    perGram: { value: 1e12, standing: 'read' },
    standard: { annual: 0.6 },
    decimals: { annual: 6, one_hour: 4 },
    mostAnnualMean: 10,
  },
  mercury: {
    japanese: '水銀',
    headings: ['Hg'],
    form: 'mass',
    unit: 'µg/m3',
    perGram: { value: 1e6, standing: 'read' },
    standard: { annual: 0.04, kind: 'guide' },
    decimals: { annual: 6, one_hour: 4 },
    mostAnnualMean: 0.5,
  },
  benzene: {
    japanese: 'ベンゼン',
    form: 'mass',
    unit: 'mg/m3',
    perGram: { value: 1000, standing: 'read' },
    standard: { annual: 0.003 },
    decimals: { annual: 6, one_hour: 5 },
    mostAnnualMean: 0.1,
    mostFactorGKm: 1,
  },
  odour: {
    japanese: '臭気',
    headings: ['臭気濃度'],
    form: 'odour',
    unit: 'OU/m3',
    decimals: { annual: 4, one_hour: 3 },
    mostAnnualMean: 1000,
    sigmaYFactor: 0.285,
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

/** The name of a substance that a scenario defines. Its row is in the case. */
export type Own = string & { readonly isOwn: true };
export type BuiltIn = keyof typeof ROWS;
/** What is reported. */
export type Substance = BuiltIn | Own;
export type Fall = Having<{ form: 'fall' }>;
/** What is in the air. */
export type Pollutant = Exclude<Substance, Fall>;
export type Emitted = Exclude<Pollutant, Having<{ from: string }>>;

/** A value for some substances. */
export type BySubstance<T, S extends Substance = Pollutant> = Partial<Record<Exclude<S, Own>, T>> & Record<Own, T>;

export type OwnRows = ReadonlyMap<string, SubstanceRow>;
/** What can be asked by a name alone, since no substance of the user's has any of it. */
type Traits = Omit<SubstanceRow, 'japanese' | 'label' | 'form' | 'unit' | 'perGram' | 'decimals' | 'mostAnnualMean'>;

export const isBuiltIn = (name: string): name is BuiltIn => Object.hasOwn(ROWS, name);

export function substanceOf(name: BuiltIn): SubstanceRow;
export function substanceOf(name: Substance, owner: { substances: OwnRows }): SubstanceRow;
export function substanceOf(name: Substance): Traits;
export function substanceOf(name: Substance, owner?: { substances: OwnRows }): Traits {
  return isBuiltIn(name) ? ROWS[name] : (owner?.substances.get(name) ?? {});
}

export const isFall = (name: string): name is Fall => name === FALL;

export const SUBSTANCES = Object.keys(ROWS) as BuiltIn[];
export const FALL = SUBSTANCES.find((name) => ROWS[name].form === 'fall') as Fall;
export const POLLUTANTS = SUBSTANCES.filter((name) => !isFall(name));
export const EMITTED = POLLUTANTS.filter((name) => !substanceOf(name).from) as Exclude<Emitted, Own>[];
export const MONITORED = POLLUTANTS.filter((name) => substanceOf(name).monitored);
export const FITTED = POLLUTANTS.filter((name) => substanceOf(name).monitored === 'fitted');

/** A substance of the user's may be named wherever this one may. */
export const LIKE_OWN: BuiltIn = 'mercury';

/** What is dispersed to give a substance. */
export const emittedFor = <S extends Substance>(name: S): Extract<S | 'NOx', Emitted | Fall> =>
  (substanceOf(name).from ?? name) as Extract<S | 'NOx', Emitted | Fall>;

/** Whether a substance is only a step on the way to another of those that are reported. */
export const isPrecursor = (name: Substance, reported: readonly Substance[]): boolean =>
  reported.some((each) => substanceOf(each).from === name);

/** What an emission is counted in: so much in a cubic metre is one of the substance's unit. */
export const amountOf = ({ unit }: SubstanceRow): string => (unit === 'ppm' ? 'ml' : unit.replace('/m3', ''));

/** The factor to a unit from each that a concentration is measured in. The second is the usual slip. */
const MEASURED_UNITS: Record<string, Record<string, number>> = {
  ppm: { ppm: 1, ppb: 0.001, '0.1ppm': 0.1 },
  'mg/m3': { 'mg/m3': 1, 'ug/m3': 0.001 },
  'µg/m3': { 'ug/m3': 1, 'ng/m3': 0.001, 'mg/m3': 1000 },
  'ng/m3': { 'ng/m3': 1, 'pg/m3': 0.001, 'ug/m3': 1000 },
  'pg-TEQ/m3': { 'pg-TEQ/m3': 1, 'fg-TEQ/m3': 0.001 },
};

export const unitsOf = ({ unit }: SubstanceRow): Record<string, number> => MEASURED_UNITS[unit] ?? { [unit]: 1 };

/** The units that a substance of the user's may have, with how much of it is in a gram. A gas's depends on the gas. */
export const OWN_UNITS = { ppm: undefined, 'mg/m3': 1e3, 'µg/m3': 1e6, 'ng/m3': 1e9, 'pg-TEQ/m3': 1e12 };

/** A mole of gas at 20 °C and 1 atm. */
export const ML_PER_MOLE = 24_055;
