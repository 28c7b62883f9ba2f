/** A source's height H and a receptor's height z above flat ground. */
export interface Heights {
  sourceHeightM: number;
  receptorHeightM: number;
}

/** The vertical term with reflection at the ground: V = exp(−(z−H)²/2σz²) + exp(−(z+H)²/2σz²). */
export function verticalTerm(sigmaZM: number, { sourceHeightM: H, receptorHeightM: z }: Heights): number {
  const twoVariance = 2 * sigmaZM * sigmaZM;
  return Math.exp((-(z - H) * (z - H)) / twoVariance) + Math.exp((-(z + H) * (z + H)) / twoVariance);
}

/**
 * The Gaussian plume at unit emission and unit speed, in 1/m² (road manual and NOx manual; read):
 * C·u/Q = exp(−y²/2σy²)·V(σz) / (2π·σy·σz), for crosswind distance y.
 */
export function gaussianPlume(crosswindM: number, sigmaYM: number, sigmaZM: number, heights: Heights): number {
  const lateral = Math.exp((-crosswindM * crosswindM) / (2 * sigmaYM * sigmaYM));
  return (lateral * verticalTerm(sigmaZM, heights)) / (2 * Math.PI * sigmaYM * sigmaZM);
}
