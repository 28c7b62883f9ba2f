import { oneLine } from '../../faults.js';
import { type Explanation, shareTables, workingLines } from '../../wording/explanation.js';
import { metres } from '../../wording/numbers.js';
import { caseLabel, quantityName } from '../../wording/terms.js';
import { receptorText } from '../../wording/words.js';
import { textTable } from './table.js';

/** What `explain` prints. */
export function explanationText(explanations: readonly Explanation[]): string {
  const blocks = explanations.map((each) => {
    const place = `${receptorText(each.receptor)} (${[each.x, each.y, each.z].map(metres).join(', ')})`;
    const heading = oneLine(`== ${[place, caseLabel(each.case), quantityName(each)].filter(Boolean).join('  |  ')}`);
    return [heading, ...shareTables(each, 15).map(textTable), workingLines(each).map(oneLine).join('\n')].join('\n\n');
  });
  return blocks.join('\n\n');
}
