// The equations of a dilution tunnel's flow meters.
import { GAS_CONSTANT, STANDARD_AIR, SUTHERLAND } from '../../../data/engine-test.js';

/** An ideal gas in mol/m³ (Attachment 43; read): p/(R·T). */
export function molM3(pressureKPa: number, kelvin: number): number {
  return (1000 * pressureKPa) / (GAS_CONSTANT * kelvin);
}

export const STANDARD_MOL_M3 = molM3(STANDARD_AIR.kPa, STANDARD_AIR.kelvin);

/** A pump's slip in s/rev (Attachment 43; read): Ks = √(Δp/pout)/f. */
export function pumpSlip(revS: number, inletKPa: number, riseKPa: number): number {
  return Math.sqrt(riseKPa / (inletKPa + riseKPa)) / revS;
}

/** Attachment 43; read, and checked against its table: Cf = √(2γ·(r^((γ−1)/γ) − 1)/((γ − 1)·(β⁴ − r^(−2/γ)))). */
export function flowCoefficient(pressureRatio: number, beta: number, gamma: number): number {
  return Math.sqrt(
    (2 * gamma * (pressureRatio ** ((gamma - 1) / gamma) - 1)) /
      ((gamma - 1) * (beta ** 4 - pressureRatio ** (-2 / gamma))),
  );
}

/** A choked throat's pressure over the inlet's (Attachment 43; read): r^((1−γ)/γ) + (γ − 1)/2·β⁴·r^(2/γ) = (γ + 1)/2. */
export function criticalRatio(beta: number, gamma: number): number {
  let ratio = 0.5;
  for (let i = 0; i < 200; i++)
    ratio = ((gamma + 1) / 2 - ((gamma - 1) / 2) * beta ** 4 * ratio ** (2 / gamma)) ** (gamma / (1 - gamma));
  return ratio;
}

/** In mol/s, before the discharge coefficient and with Z = 1 (Attachment 43; read): Cf·At·p/√(M·R·T). */
export function idealFlowMolS(
  coefficient: number,
  throatM: number,
  inletKPa: number,
  kelvin: number,
  gMol: number,
): number {
  return (
    (coefficient * (Math.PI / 4) * throatM ** 2 * 1000 * inletKPa) / Math.sqrt((gMol / 1000) * GAS_CONSTANT * kelvin)
  );
}

/** At the throat (Attachment 43; read): Re = 4·M·n/(π·d·μ), with μ = μ0·(T/T0)^1.5·(T0 + S)/(T + S). */
export function reynolds(flowMolS: number, throatM: number, kelvin: number, gMol: number): number {
  const { viscosityPaS, kelvin: base, constantK } = SUTHERLAND;
  const viscosity = (viscosityPaS * (kelvin / base) ** 1.5 * (base + constantK)) / (kelvin + constantK);
  return (4 * (gMol / 1000) * flowMolS) / (Math.PI * throatM * viscosity);
}
