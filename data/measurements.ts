/** Measurements count for a day, or a year, from this many valid hours. Standing: read. */
export const VALID_HOURS = { day: 20, year: 6000 } as const;
