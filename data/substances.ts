import type { Standing } from './standing.js';

/** What sources emit. NO2 is never emitted: it is converted from NOx. */
export const EMITTED = ['NOx', 'SPM', 'SO2', 'CO'] as const;
export type Emitted = (typeof EMITTED)[number];

export const POLLUTANTS = ['NOx', 'NO2', 'SPM', 'SO2', 'CO'] as const;
export type Pollutant = (typeof POLLUTANTS)[number];

export const UNIT: Record<Pollutant, string> = { NOx: 'ppm', NO2: 'ppm', SPM: 'mg/m3', SO2: 'ppm', CO: 'ppm' };

/** Millilitres of gas (20 °C, 1 atm), or milligrams of particles, in one gram. Source: road manual. */
export const PER_GRAM: Record<Emitted, { value: number; standing: Standing }> = {
  NOx: { value: 523, standing: 'read' },
  SPM: { value: 1000, standing: 'read' },
  SO2: { value: 376, standing: 'read' },
  CO: { value: 859, standing: 'recalled' },
};
