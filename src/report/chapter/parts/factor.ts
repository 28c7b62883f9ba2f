// The parts for each impact factor, and for all of them together.
import { groups } from 'd3-array';
import { Figures } from '../../../figures/cache.js';
import { Picture } from '../../../figures/picture.js';
import { t } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import { repeatFinder } from '../assemble.js';
import { type Block, heading, type Paragraph, paragraph, under, when } from '../blocks.js';
import { oneHourConditions } from '../conditions.js';
import { methodBlocks } from '../method.js';
import { evaluationBlocks } from '../results/evaluation.js';
import { curveBlocks, mapBlocks } from '../results/pictures.js';
import { resultBlocks } from '../results/values.js';
import { descriptionsOf } from '../sources/kinds.js';
import { recordNote } from '../sources/sources.js';
import type { Part, Study, View } from '../study.js';
import { windTables } from '../weather.js';
import { placeBlocks, subjectText, timeBlocks } from './scope.js';

/** What the parts of one chapter have in common. */
export interface Shared {
  figures: Figures;
  location: Picture;
  withoutRepeats: ReturnType<typeof repeatFinder>;
}

function conditionBlocks(cases: readonly Case[]): Block[] {
  return [
    ...descriptionsOf(cases).flatMap(({ inputs }) => inputs(cases)),
    ...recordNote(cases),
    ...under(t`Weather`, [...windTables(cases), ...oneHourConditions(cases)]),
  ];
}

/** Only the user can commit to a measure. */
function mitigationBlocks({ mitigation }: Part): Paragraph[] {
  if (mitigation.length === 0)
    return [{ ...paragraph(t`[Write the mitigation for this factor here.]`), role: 'blank' }];
  return mitigation.length > 1
    ? mitigation.map((text) => ({ ...paragraph(text.trim().replaceAll('\n', ' ')), role: 'item' }))
    : mitigation[0]!.split('\n').flatMap((line) => (line.trim() ? paragraph(line.trim()) : []));
}

export async function factorBlocks(factor: Part, { figures, location, withoutRepeats }: Shared): Promise<Block[]> {
  const [lead, { views, described }] = [heading(factor.name, 1), factor];
  const items: [string, Block[]][] = [
    [t`What is predicted`, [subjectText(factor)]],
    [t`Where`, withoutRepeats(lead, placeBlocks(views, location))],
    [t`When`, await timeBlocks(factor)],
    [t`Method`, withoutRepeats(lead, methodBlocks(described))],
    [t`Conditions`, withoutRepeats(lead, conditionBlocks(described))],
    [t`Results`, [...resultBlocks(views), ...(await curveBlocks(factor, figures)), ...mapBlocks(views, figures)]],
    [t`Mitigation`, mitigationBlocks(factor)],
    [t`Evaluation`, evaluationBlocks(views)],
  ];
  return [lead, ...items.flatMap(([name, blocks]) => under(name, blocks, 2))];
}

export async function combinedBlocks({ factors, combined }: Study, shared: Shared): Promise<Block[]> {
  const [lead, { views, described }] = [heading(combined.name, 1), combined];
  const namesIn = ({ owner }: View): string =>
    factors.flatMap(({ name, views: own }) => (own.some((view) => view.owner === owner) ? name : [])).join(t`, `);
  const together = groups(views, namesIn).map(([names, alike]) => {
    const cases = alike.map(({ owner }) => owner.name).join(t`, `);
    if (names === '') return t`${cases} has none of the project's sources.`;
    return cases === 'base' ? t`These act together: ${names}.` : t`In ${cases}, these act together: ${names}.`;
  });
  const alone = t`No case has more than one impact factor, so the results above are those of all its sources together.`;
  const existing = when(described.length, () => [...methodBlocks(described), ...conditionBlocks(described)]);
  return [
    lead,
    paragraph(...(views.length > 0 ? together : [alone])),
    ...under(t`Existing sources`, shared.withoutRepeats(lead, existing), 2),
    ...when(views.length, () => [heading(t`Results`, 2), ...resultBlocks(views)]),
    ...(await curveBlocks(combined, shared.figures)),
    ...mapBlocks(views, shared.figures),
    ...when(views.length, () => under(t`Evaluation`, evaluationBlocks(views), 2)),
  ];
}
