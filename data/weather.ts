export const STABILITIES = ['A', 'A-B', 'B', 'B-C', 'C', 'C-D', 'D', 'E', 'F', 'G'] as const;
export type Stability = (typeof STABILITIES)[number];

/** The exponent p of the wind profile for roads. Source: road manual. Standing: read. */
export const ROAD_WIND_EXPONENT = { urban: 1 / 3, suburban: 1 / 5, open: 1 / 7 } as const;
export type LandUse = keyof typeof ROAD_WIND_EXPONENT;
export const LAND_USES = Object.keys(ROAD_WIND_EXPONENT) as LandUse[];

/**
 * Speed classes at the anemometer: calm, weak wind, then six of wind. Source: NOx manual. Standing: the bounds are
 * read, and the speeds that the classes stand for are recalled.
 */
export const SPEED_CLASSES = [
  { fromMS: 0, label: '0.0~0.4', standsForMS: 0 },
  { fromMS: 0.5, label: '0.5~0.9', standsForMS: 0.7 },
  { fromMS: 1, label: '1.0~1.9', standsForMS: 1.5 },
  { fromMS: 2, label: '2.0~2.9', standsForMS: 2.5 },
  { fromMS: 3, label: '3.0~3.9', standsForMS: 3.5 },
  { fromMS: 4, label: '4.0~5.9', standsForMS: 5 },
  { fromMS: 6, label: '6.0~7.9', standsForMS: 7 },
  { fromMS: 8, label: '8.0~', standsForMS: 10 },
] as const;

/** The rows of the stability tables begin at these wind speeds, in m/s. */
export const STABILITY_ROWS_FROM_MS = [0, 2, 3, 4, 6] as const;

export type StabilityTable = readonly (readonly Stability[])[];

/**
 * Pasquill's classes from insolation and cloud. Standing: read. The columns are: by day, 50 cal/cm²·h or more, 25 or
 * more, and less; overcast (8 to 10 tenths), day or night; by night, 5 to 7 tenths, and 0 to 4.
 */
export const BY_CLOUD = {
  insolationFromMJ: [2.09, 2.09 / 2],
  overcastFromTenths: 8,
  cloudyFromTenths: 5,
  table: [
    ['A', 'A-B', 'B', 'D', 'G', 'G'],
    ['A-B', 'B', 'C', 'D', 'E', 'F'],
    ['B', 'B-C', 'C', 'D', 'D', 'E'],
    ['C', 'C-D', 'D', 'D', 'D', 'D'],
    ['C', 'D', 'D', 'D', 'D', 'D'],
  ] as StabilityTable,
} as const;

/**
 * The classes from insolation by day (4 columns) and net radiation by night (3 columns), both in kW/m².
 * Standing: the thresholds and the first row are read, and the other rows are recalled.
 */
export const BY_RADIATION = {
  insolationFromKW: [0.6, 0.3, 0.15],
  netRadiationFromKW: [-0.02, -0.04],
  table: [
    ['A', 'A-B', 'B', 'D', 'D', 'G', 'G'],
    ['A-B', 'B', 'C', 'D', 'D', 'E', 'F'],
    ['B', 'B-C', 'C', 'D', 'D', 'D', 'E'],
    ['C', 'C-D', 'D', 'D', 'D', 'D', 'D'],
    ['C', 'D', 'D', 'D', 'D', 'D', 'D'],
  ] as StabilityTable,
} as const;

/** The night's class by wind alone, for each row. Standing: read. */
export const NIGHT_BY_WIND: readonly Stability[] = ['F', 'E', 'D', 'D', 'D'];
