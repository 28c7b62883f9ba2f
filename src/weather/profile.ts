/** The wind at a height, by the power law u = u₀·(H/H₀)^p (road manual and NOx manual; read). */
export function windAtHeightMS(speedMS: number, anemometerHeightM: number, heightM: number, exponent: number): number {
  return speedMS * (heightM / anemometerHeightM) ** exponent;
}
