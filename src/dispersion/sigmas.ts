import { SIGMA_Z, type SigmaPieces, type WholeClass } from '../../data/point.js';
import type { Stability } from '../../data/weather.js';

/** The piece of a table that reaches a distance. */
export function pieceAt(pieces: SigmaPieces, distanceM: number): SigmaPieces[number] {
  let i = 0;
  while (i < pieces.length - 1 && distanceM > pieces[i]![2]!) i++;
  return pieces[i]!;
}

/** σ = g·xᵃ in metres (Pasquill–Gifford as the NOx manual fits it; read). */
export function powerLawM(pieces: SigmaPieces, distanceM: number): number {
  const piece = pieceAt(pieces, distanceM);
  return piece[1] * distanceM ** piece[0];
}

/** σy or σz from its table. A class between two takes their geometric mean (recalled). */
export function sigmaM(table: Record<WholeClass, SigmaPieces>, stability: Stability, distanceM: number): number {
  const first = powerLawM(table[stability[0] as WholeClass], distanceM);
  return stability.length === 1 ? first : Math.sqrt(first * powerLawM(table[stability[2] as WholeClass], distanceM));
}

/** The distances at which σz changes from one piece to the next, with a small jump. */
export const SIGMA_Z_BREAKS_M: readonly number[] = [
  ...new Set(Object.values(SIGMA_Z).flatMap((pieces) => pieces.flatMap(([, , upToM]) => upToM ?? []))),
];

export interface OneHourSetting {
  /** The table of σy, which holds for 3 minutes. */
  sigmaY: Record<WholeClass, SigmaPieces>;
  /** What σy is multiplied by for the averaging time. */
  sigmaYFactor: number;
  /** The height of an inversion lid. */
  lidM?: number;
}
