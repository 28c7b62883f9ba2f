import type { Place } from '../../faults.js';
import { t } from '../../language.js';
import { HOURS, hoursInSpans, mayMeanAfternoon } from '../../tables/hours.js';
import type { Context } from '../context.js';

/** Working hours, from 1 to 24. By default, all. */
export function workingHours(
  given: string | string[] | undefined,
  place: Place,
  { inputs }: Context,
): readonly number[] {
  if (given === undefined) return HOURS;
  const spans = [given].flat().flatMap((text) => text.split(/[,、]/));
  for (const span of spans.filter(mayMeanAfternoon))
    inputs.warnings.add(
      place,
      t`"${span.trim()}" is taken to end in the morning.`,
      t`Write the afternoon as 13-17. If the morning is meant, write 05 for 5.`,
    );
  return hoursInSpans(spans, place);
}
