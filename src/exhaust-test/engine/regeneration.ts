// Adjusts for an after-treatment device that regenerates now and then.
import { t } from '../../language.js';
import type { Entry } from '../../tables/yaml/entry.js';
import { amountOf } from '../amounts.js';
import type { Working } from '../working.js';
import type { EngineRecord } from './schema.js';

/** In g/kWh (cut from Attachment 43; recalled): ew = (n·e + nr·er)/(n + nr). */
function regenerationMean(normal: number, tests: number, regenerating: number, regeneratingTests: number): number {
  return (tests * normal + regeneratingTests * regenerating) / (tests + regeneratingTests);
}

/** The factor is ew/e or ew − e, with er for e if this test regenerated (recalled). */
export function adjustForRegeneration(
  entry: Entry<EngineRecord['regeneration']>,
  gKWh: Record<string, number>,
  working: Working,
): Record<string, number> {
  if (!entry.given) return gKWh;
  const { form, occurred, normal_tests, regenerating_tests } = entry.value!;
  const adjusted = { ...gKWh };
  for (const [name, each] of entry.at('emissions').entries()) {
    const measured =
      gKWh[name] ??
      each.refuse(
        t`This test did not measure ${name}.`,
        name === 'NMHC'
          ? t`Add \`methane\` and its column. Without them NMHC is THC, so give these values under THC.`
          : t`Remove the key, or add the measurement.`,
      );
    const [normal, regenerating] = [
      amountOf(each.at('normal'), { 'g/kWh': 1 }),
      amountOf(each.at('regenerating'), { 'g/kWh': 1 }),
    ];
    const [part, like, isAdded] = [working.within(name), occurred ? regenerating : normal, form === 'additive'];
    part.show('unadjusted', t`Emission before the regeneration factor`, measured, 'g/kWh');
    const mean = part.show(
      'regeneration_mean',
      t`Mean over a regeneration period`,
      regenerationMean(normal, normal_tests, regenerating, regenerating_tests),
      'g/kWh',
      'recalled',
    );
    const factor = part.show(
      'regeneration_factor',
      t`Regeneration adjustment factor`,
      isAdded ? mean - like : mean / like,
      isAdded ? 'g/kWh' : '',
      'recalled',
    );
    adjusted[name] = isAdded ? measured + factor : measured * factor;
  }
  return adjusted;
}
