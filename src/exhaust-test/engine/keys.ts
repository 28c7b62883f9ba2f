// Keys that one choice in a record needs, and another has no use for.
import type { Place } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import type { Entry } from '../../tables/yaml/entry.js';

type Key = Pick<Entry<unknown>, 'given' | 'refuse'>;

/** Refuses keys that would be ignored. `choice` is written as in the record, such as `sampling: raw`. */
export function unused(choice: string, ...keys: Key[]): void {
  keys
    .find((key) => key.given)
    ?.refuse(t`This key has no effect with ${choice}.`, t`Remove the key, or change that choice.`);
}

export function needed(choice: string, key: Key): void {
  if (!key.given) key.refuse(t`It is missing.`, t`Add it: it is needed with ${choice}.`);
}

/** Warns of a validation that the record has no data for. */
export function notChecked(inputs: Inputs, place: Place, what: string, data: string): void {
  inputs.warnings.add(place, t`Not checked, for want of data: ${what}.`, t`To have it checked, give ${data}.`);
}

export function within(limit: number): { min: number; max: number } {
  return { min: -limit, max: limit };
}
