declare module 'shpjs' {
  /** One geometry for each record, or null for an empty one. */
  export function parseShp(bytes: Uint8Array): ({ type: string; coordinates: unknown[] } | null)[];
}
