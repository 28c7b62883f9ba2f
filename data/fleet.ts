// Legal limits by model year, and base factors, for fleet turnover. Model-transcribed from the appendix of a published
// landfill assessment. Standing: checked against the factors that it prints by model year.

export const FLEET = {
  firstModelYear: 1994,
  lastModelYear: 2018,
  /** The base factors are those of vehicles under this year's limits. */
  baseYear: 2005,
  speedsKmH: [40, 60, 80, 100],
} as const;

export interface Turnover {
  /** The first model year of each limit, and the limit, oldest first. Empty where there is no limit. */
  limits: readonly (readonly [fromYear: number, limit: number])[];
  /** g/km at each of the speeds, and for goods vehicles per tonne of weight. */
  base: readonly number[];
}

const types = {
  // prettier-ignore
  'petrol-car': {
    NOx: { limits: [[1994, 0.25], [2000, 0.08], [2005, 0.05]], base: [0.04, 0.029, 0.032, 0.05] },
    SPM: { limits: [], base: [0.002, 0.002, 0.001, 0.004] },
  },
  // prettier-ignore
  'petrol-light-goods': {
    NOx: { limits: [[1994, 0.25], [2000, 0.08], [2005, 0.05]], base: [0.039, 0.029, 0.035, 0.059] },
    SPM: { limits: [], base: [0.001, 0.001, 0.001, 0.001] },
  },
  // prettier-ignore
  'petrol-medium-goods': {
    NOx: { limits: [[1994, 0.4], [2001, 0.13], [2005, 0.07]], base: [0.021, 0.022, 0.024, 0.023] },
    SPM: { limits: [], base: [0.001, 0, 0.001, 0.003] },
  },
  // prettier-ignore
  'petrol-heavy-goods': {
    NOx: { limits: [[1994, 5.5], [1995, 4.5], [2001, 1.4], [2005, 0.7]], base: [0.021, 0.022, 0.024, 0.023] },
    SPM: { limits: [], base: [0.001, 0, 0.001, 0.003] },
  },
  // Up to 1,250 kg. Its SPM at 40 km/h is illegible, and is inferred from the 0.059 printed for 2004.
  // prettier-ignore
  'diesel-small-car': {
    NOx: { limits: [[1994, 0.5], [1997, 0.4], [2002, 0.28], [2005, 0.14]], base: [0.145, 0.093, 0.114, 0.217] },
    SPM: { limits: [[1994, 0.2], [1997, 0.08], [2002, 0.052], [2005, 0.013]], base: [0.015, 0.011, 0.01, 0.011] },
  },
  // prettier-ignore
  'diesel-large-car': {
    NOx: { limits: [[1994, 0.6], [1998, 0.4], [2002, 0.3], [2005, 0.15]], base: [0.145, 0.093, 0.114, 0.217] },
    SPM: { limits: [[1994, 0.2], [1997, 0.08], [2002, 0.056], [2005, 0.014]], base: [0.015, 0.011, 0.01, 0.011] },
  },
  // prettier-ignore
  'diesel-light-goods': {
    NOx: { limits: [[1994, 0.6], [1997, 0.4], [2002, 0.28], [2005, 0.14]], base: [0.05, 0.041, 0.047, 0.068] },
    SPM: { limits: [[1994, 0.2], [1997, 0.08], [2002, 0.052], [2005, 0.013]], base: [0.01, 0.007, 0.006, 0.007] },
  },
  // prettier-ignore
  'diesel-medium-goods': {
    NOx: { limits: [[1994, 1.3], [1997, 0.7], [2003, 0.49], [2005, 0.25]], base: [0.057, 0.041, 0.05, 0.085] },
    SPM: { limits: [[1994, 0.25], [1997, 0.09], [2003, 0.06], [2005, 0.015]], base: [0.007, 0.005, 0.006, 0.012] },
  },
  // prettier-ignore
  'diesel-heavy-goods': {
    NOx: { limits: [[1994, 6], [1997, 4.5], [2003, 3.38], [2005, 2]], base: [0.118, 0.095, 0.122, 0.198] },
    SPM: { limits: [[1994, 0.7], [1997, 0.25], [2003, 0.18], [2005, 0.027]], base: [0.006, 0.005, 0.005, 0.007] },
  },
} as const;

export type VehicleType = keyof typeof types;
export const VEHICLE_TYPES: Record<VehicleType, Record<'NOx' | 'SPM', Turnover>> = types;
