import type { DustSource } from '../../model.js';
import type { SourceKind } from '../kind.js';

/** Dust fall is that of a schedule's heaviest month. */
export const DUST_KIND: SourceKind<DustSource> = {
  givesFall: true,
  groups: ({ group }) => [group],
  outline: ({ kind, outline }) => ({ shape: kind, paths: outline }),
  emits: () => false,
  scaled: (source, scaleOf) => ({
    ...source,
    strength: source.strength * scaleOf(source.group),
    dailyStrength: source.dailyStrength * scaleOf(source.group),
  }),
  perWorkingDay: () => 0,
  scheduled: (source, { mostUnitDays }) => ({ ...source, strength: source.dailyStrength * mostUnitDays }),
  inMonths: (source) => source,
  apart: (source) => source,
};
