import { sum } from 'd3-array';
import { FLEET, type Turnover, VEHICLE_TYPES, type VehicleType } from '../../data/fleet.js';
import { hasVehicleData } from '../../data/vehicles.js';
import { refuse } from '../faults.js';
import { t } from '../language.js';
import type { ByClass } from './road-emission.js';
import type { FactorSource } from './vehicle-factors.js';

/** One class's make-up. Each list of shares adds up to 1. */
export interface ClassFleet {
  /** `tonnes` is 1 for cars, whose factors are per vehicle. */
  types: { type: VehicleType; share: number; tonnes: number }[];
  /** From the calendar year's own models back. */
  ageShares: readonly number[];
}

/** A model year's factor (read): the base factor × that year's legal limit / the base year's limit. */
export function modelYearFactor({ limits, base }: Turnover, speedIndex: number, modelYear: number): number {
  const limitIn = (year: number): number => limits.findLast(([from]) => year >= from)?.[1] ?? 1;
  return (base[speedIndex]! * limitIn(modelYear)) / limitIn(FLEET.baseYear);
}

/**
 * A calendar year's factors (read): model years weighted by the fleet's ages, and vehicle types by their shares.
 * `holdsLimits` lets models newer than the table keep its last limits.
 */
export function fleetFactors(fleet: ByClass<ClassFleet>, holdsLimits: boolean): FactorSource {
  return ({ pollutant, vehicleClass, year, speedKmH, place }) => {
    if (!hasVehicleData(pollutant))
      refuse(place, t`Fleet turnover has no ${pollutant}.`, t`Give its factors outright.`);
    const speedIndex = FLEET.speedsKmH.findIndex((each) => each === speedKmH);
    if (speedIndex < 0)
      refuse(
        place,
        t`The base factors do not cover ${speedKmH} km/h.`,
        t`They cover ${FLEET.speedsKmH.join(', ')} km/h.`,
      );
    const { types, ageShares } = fleet[vehicleClass];
    const [newest, oldest] = [year - ageShares.findIndex(Boolean), year - ageShares.findLastIndex(Boolean)];
    const covered = t`The legal limits cover the model years ${FLEET.firstModelYear} to ${FLEET.lastModelYear}.`;
    if (oldest < FLEET.firstModelYear)
      refuse(place, t`The fleet has models of ${oldest}.`, t`${covered} Add older ones to the oldest age in them.`);
    if (newest > FLEET.lastModelYear && !holdsLimits) {
      refuse(
        place,
        t`The fleet has models of ${newest}.`,
        t`${covered} To keep the last for newer ones, state hold_limits: true.`,
      );
    }
    return sum(
      types,
      ({ type, share, tonnes }) =>
        share *
        tonnes *
        sum(ageShares, (part, age) => part * modelYearFactor(VEHICLE_TYPES[type][pollutant], speedIndex, year - age)),
    );
  };
}
