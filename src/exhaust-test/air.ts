// Air, as both procedures need it.

/**
 * Water's saturation vapour pressure in kPa (Sonntag's formula, which gives Attachment 42's table):
 * ln(p/Pa) = −6096.9385/T + 21.2409642 − 2.711193·10⁻²·T + 1.673952·10⁻⁵·T² + 2.433502·ln T.
 */
export function saturationKPa(kelvin: number): number {
  return (
    Math.exp(
      -6096.9385 / kelvin + 21.2409642 - 2.711193e-2 * kelvin + 1.673952e-5 * kelvin ** 2 + 2.433502 * Math.log(kelvin),
    ) / 1000
  );
}

/** Grams of water in a kilogram of dry air (Attachment 42; read): H = 622·e/(P − e). */
export function humidityGKg(vapourKPa: number, pressureKPa: number): number {
  return (622 * vapourKPa) / (pressureKPa - vapourKPa);
}

/** The weighing room's air in g/L (both attachments; read): ρ = P·28.836/(8.3144·T). */
export function airDensityGL(pressureKPa: number, kelvin: number): number {
  return (pressureKPa * 28.836) / (8.3144 * kelvin);
}

/** Densities in g/L of filter media, and of a stainless steel weight (both attachments; read). */
export const FILTER_DENSITIES = { 'glass-fibre': 2300, 'ptfe-pmp-ring': 920, 'ptfe-ptfe-ring': 2144 } as const;
export const STEEL_DENSITY = 8000;

/** What a weighing is multiplied by for buoyancy (both attachments; read): (1 − ρair/ρweight)/(1 − ρair/ρfilter). */
export function buoyancyFactor(airGL: number, weightGL: number, filterGL: number): number {
  return (1 - airGL / weightGL) / (1 - airGL / filterGL);
}
