import { MOLAR_MASS } from '../../../data/engine-test.js';

/** A fuel CHαOβ. Diesel's sulphur and nitrogen are too little to count. */
export interface Fuel {
  alpha: number;
  beta: number;
  /** Grams to a mole of carbon. */
  molarMassGMol: number;
  carbonPercent: number;
  hydrogenPercent: number;
  oxygenPercent: number;
}

/** Shares by mass (Attachment 43; read): wC = MC/(MC + α·MH + β·MO), and likewise for H and O. */
export function fuelOf(alpha: number, beta: number): Fuel {
  const [carbon, hydrogen, oxygen] = [MOLAR_MASS.C, alpha * MOLAR_MASS.H, beta * MOLAR_MASS.O];
  const molarMassGMol = carbon + hydrogen + oxygen;
  const percent = (grams: number): number => (100 * grams) / molarMassGMol;
  return {
    alpha,
    beta,
    molarMassGMol,
    carbonPercent: percent(carbon),
    hydrogenPercent: percent(hydrogen),
    oxygenPercent: percent(oxygen),
  };
}

/** Moles of O2 that burn a mole of the fuel's carbon: 1 + α/4 − β/2. */
export function oxygenDemand({ alpha, beta }: Fuel): number {
  return 1 + alpha / 4 - beta / 2;
}

/** Stoichiometric kg of air to a kg of fuel (Attachment 43; read): A/Fst = 138.0·(1 + α/4 − β/2)/Mfuel. */
export function stoichiometricRatio(fuel: Fuel): number {
  return (138 * oxygenDemand(fuel)) / fuel.molarMassGMol;
}

/** The volume that burning adds, in m³/kg (Attachment 43; read): kf = 0.055594·wH + 0.0070046·wO, with w in %. */
export function addedVolumeM3Kg(fuel: Fuel): number {
  return 0.055594 * fuel.hydrogenPercent + 0.0070046 * fuel.oxygenPercent;
}

/** CO2 in % of stoichiometric exhaust (Attachment 43; read): Fs = 100/(1 + α/2 + 3.76·(1 + α/4)). */
export function stoichiometricCo2Percent({ alpha }: Fuel): number {
  return 100 / (1 + alpha / 2 + 3.76 * (1 + alpha / 4));
}
