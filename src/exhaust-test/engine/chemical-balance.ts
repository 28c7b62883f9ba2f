// The chemical balance of fuel, intake air and exhaust (Attachment 43, annex 7, 2.3; read).
import { AIR, NO_SHARE } from '../../../data/engine-test.js';
import type { Fuel } from './fuel.js';
import type { ByGas } from './gases.js';

/** Water in mol/mol of the wet air, and CO2 in mol/mol of the dry. */
interface Air {
  water: number;
  dryCo2: number;
}

/** All in mol/mol. Those named dry are to a mole of dry exhaust. */
export interface Balance {
  /** xH2Oexh. */
  water: number;
  /** xdil/exh: dilution air and excess air together. */
  spareAir: number;
  /** xCcombdry. */
  dryCarbon: number;
  /** xint/exhdry: the intake air that combustion needed. */
  dryIntake: number;
  /** xraw/exhdry: the exhaust with no spare air. */
  dryRaw: number;
}

/**
 * Iterates, far past the procedure's 1%, on these. `dryFractions` dries the readings, given the exhaust's water.
 * - xCcombdry = CO2 + CO + THC − xCO2dil·xdil/exhdry − xCO2int·xint/exhdry, and b = xCcombdry − THC
 * - xH2Oexhdry = α/2·b + xH2Odil·xdil/exhdry + xH2Oint·xint/exhdry
 * - xint/exhdry = ((α/2 − β + 2)·b − (CO − NO − 2·NO2))/(2·xO2int)
 * - xraw/exhdry = ((α/2 + β)·b + 2·THC + CO − NO2)/2 + xint/exhdry
 * - xdil/exh = 1 − xraw/exhdry/(1 + xH2Oexhdry)
 */
export function chemicalBalance(
  { alpha, beta }: Fuel,
  intake: Air,
  dilution: Air,
  dryFractions: (water: number) => ByGas,
): Balance {
  const wetCo2 = (air: Air): number => air.dryCo2 * (1 - air.water);
  const oxygen = (AIR.oxygenAndCo2 - intake.dryCo2) * (1 - intake.water);
  let last: Balance = { water: 2 * intake.water, spareAir: 0.8, dryCarbon: 0, dryIntake: 0, dryRaw: 0 };
  for (let pass = 0; pass < 200; pass++) {
    const { CO2, CO, THC, NOx } = dryFractions(last.water);
    const [no, no2] = [NO_SHARE * NOx, (1 - NO_SHARE) * NOx];
    const drySpare = last.spareAir / (1 - last.water);
    const dryCarbon = CO2 + CO + THC - wetCo2(dilution) * drySpare - wetCo2(intake) * last.dryIntake;
    const burnt = dryCarbon - THC;
    const dryIntake = ((alpha / 2 - beta + 2) * burnt - (CO - no - 2 * no2)) / (2 * oxygen);
    const dryWater = (alpha / 2) * burnt + dilution.water * drySpare + intake.water * dryIntake;
    const dryRaw = ((alpha / 2 + beta) * burnt + 2 * THC + CO - no2) / 2 + dryIntake;
    const next = {
      water: dryWater / (1 + dryWater),
      spareAir: 1 - dryRaw / (1 + dryWater),
      dryCarbon,
      dryIntake,
      dryRaw,
    };
    if (Math.abs(next.water - last.water) + Math.abs(next.spareAir - last.spareAir) < 1e-12) return next;
    last = next;
  }
  return { ...last, water: NaN };
}
