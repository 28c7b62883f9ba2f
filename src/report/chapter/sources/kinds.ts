import type { Case, Kind } from '../../../scenario/model.js';
import { kindsOf } from '../../../scenario/sources/kinds.js';
import type { Block, Coefficient } from '../blocks.js';
import { dustCoefficients, dustInputs, dustMethod } from './dust.js';
import { pointInputs } from './point/inputs.js';
import { pointCoefficients, pointMethod } from './point/method.js';
import { roadInputs } from './road/inputs.js';
import { roadCoefficients, roadMethod } from './road/method.js';

interface Description {
  method: (cases: readonly Case[]) => Block[];
  inputs: (cases: readonly Case[]) => Block[];
  coefficients: (owner: Case) => Coefficient[];
}

const DESCRIPTIONS: Record<Kind, Description> = {
  roads: { method: roadMethod, inputs: roadInputs, coefficients: roadCoefficients },
  points: { method: pointMethod, inputs: pointInputs, coefficients: pointCoefficients },
  dust: { method: dustMethod, inputs: dustInputs, coefficients: dustCoefficients },
};

/** How the chapter describes each kind of source that some case has. */
export function descriptionsOf(cases: readonly Case[], givesFall?: boolean): Description[] {
  return kindsOf(givesFall).flatMap((key) => (cases.some((owner) => owner[key].length > 0) ? DESCRIPTIONS[key] : []));
}
