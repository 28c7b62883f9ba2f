// From the parts' blocks to a chapter: nothing said twice, a sentence for each table and figure, an appendix, and numbers.
import { groups, sort } from 'd3-array';
import { Picture } from '../../figures/picture.js';
import { legalInXml } from '../../figures/svg.js';
import { currentLanguage, t } from '../../language.js';
import {
  type Block,
  citing,
  type Figure,
  type Heading,
  heading,
  isCaptioned,
  isShown,
  LABEL,
  type Paragraph,
  type Table,
  under,
} from './blocks.js';

const keyOf = (blocks: unknown): string =>
  JSON.stringify(blocks, (key, value: unknown) => (key === 'picture' ? (value as Picture).svg : value));

/** Blocks in runs, each of which begins where `begins` says so. */
function runsOf(blocks: readonly Block[], begins: (block: Block, before: Block) => boolean): Block[][] {
  const runs: Block[][] = [];
  blocks.forEach((block, i) =>
    i === 0 || begins(block, blocks[i - 1]!) ? runs.push([block]) : runs.at(-1)!.push(block),
  );
  return runs;
}

/** Gives a function that replaces each topic that an earlier part had by a reference to that part. */
export function repeatFinder(): (part: Heading, blocks: readonly Block[]) => Block[] {
  const seen = new Map<string, Heading>();
  return (part, blocks) => {
    const topics = runsOf(blocks, ({ kind }) => kind === 'heading').map((topic) => {
      const first = seen.get(keyOf(topic));
      if (!first) seen.set(keyOf(topic), part);
      return { topic, first: first === part ? undefined : first };
    });
    const references = groups(
      topics.filter(({ first }) => first),
      ({ first }) => first!,
    ).map(([first, same]) => {
      const earlier = t`${LABEL} (${legalInXml(first.text)})`;
      if (same.length === topics.length) return citing(t`This is as in ${earlier}.`, first);
      const names = same.flatMap(({ topic: [lead] }) => (lead!.kind === 'heading' ? lead!.text : []));
      return names.length > 0 ? citing(t`These are as in ${earlier}: ${names.join(t`, `)}.`, first) : same[0]!.topic;
    });
    return [...references.flat(), ...topics.flatMap(({ topic, first }) => (first ? [] : topic))];
  };
}

/** The sentence that names some tables and figures. Those of one topic in a row are named by their first and last. */
function leadTo(targets: readonly (Table | Figure)[], own: readonly Block[]): Paragraph {
  const topicOf = ({ topic, caption }: Table | Figure): string => legalInXml(topic ?? caption);
  const topics = groups(targets, topicOf, (each) =>
    own.includes(each) ? `${each.kind} ${each.isAppended ?? false}` : each,
  ).map(([topic, series]) => {
    const runs = sort(series, ([, [first]]) => first!.isAppended ?? false).map(([, alike]) => alike);
    const labels = runs.flatMap((alike) => (alike.length > 2 ? t`${LABEL} to ${LABEL}` : alike.map(() => LABEL)));
    return {
      text: t`${topic} (${labels.join(t`, `)})`,
      ends: runs.flatMap((alike) => (alike.length > 2 ? [alike[0]!, alike.at(-1)!] : alike)),
    };
  });
  return citing(t`See: ${topics.map(({ text }) => text).join(t`; `)}.`, ...topics.flatMap(({ ends }) => ends));
}

/** Each run of tables and figures gets its sentence. One that has been shown before is only named. */
function withLeads(blocks: readonly Block[]): Block[] {
  const seen = new Map<string, Table | Figure>();
  return runsOf(blocks, (block, before) => !isCaptioned(block) || !isCaptioned(before)).flatMap((run) => {
    const own = run.filter(isCaptioned);
    if (own.length === 0) return run;
    const firsts = own.map((block) => seen.get(keyOf(block)) ?? (seen.set(keyOf(block), block), block));
    const named = [...new Set(firsts)].filter(isShown);
    return [...(named.length > 0 ? [leadTo(named, own)] : []), ...own.filter((block, i) => block === firsts[i])];
  });
}

/** What is appended, under the names of its parts. */
function appendixOf(blocks: readonly Block[]): Block[] {
  const parts = runsOf(blocks, (block) => block.kind === 'heading' && block.level === 1);
  return parts.flatMap(([lead, ...rest]) =>
    under(
      (lead as Heading).text,
      rest.filter((block) => isCaptioned(block) && block.isAppended && isShown(block)),
      2,
    ),
  );
}

const KANA = 'アイウエオカキクケコサシスセソタチツテトナニヌネノ';

function number(body: readonly Block[], appendix: readonly Block[], chapter: string | undefined): void {
  const count = { figure: 0, table: 0 };
  const within = (kind: keyof typeof count): string => [chapter ?? [], ++count[kind]].flat().join('-');
  let [part, item, topic] = [0, 0, 0];
  for (const block of body) {
    if (isCaptioned(block))
      block.label = block.kind === 'table' ? t`Table ${within('table')}` : t`Figure ${within('figure')}`;
    if (block.kind !== 'heading') continue;
    if (block.level === 1) [block.label, item] = [[chapter ?? [], ++part].flat().join('.'), 0];
    else if (block.level === 2) [block.label, topic] = [`(${++item})`, 0];
    else block.label = currentLanguage() === 'ja' ? KANA[topic++] : `${String.fromCharCode(97 + topic++)})`;
  }
  const inAppendix = { figure: 0, table: 0 };
  for (const block of appendix.filter(isCaptioned))
    block.label = block.kind === 'table' ? t`Table A${++inAppendix.table}` : t`Figure A${++inAppendix.figure}`;
}

/** `parts` begin with headings of level 1, and `extras` are the appendix's own, with headings of level 2. */
export function assembled(parts: readonly Block[], extras: readonly Block[], chapter: string | undefined): Block[] {
  const led = withLeads(parts);
  const body = led.filter((block) => isShown(block) && !(isCaptioned(block) && block.isAppended));
  const appendix = [
    { ...heading(t`Appendix`, 1), startsPage: true },
    ...appendixOf(led),
    ...extras.filter(isShown),
    ...[...led, ...extras].filter((block) => !isShown(block)),
  ];
  number(body, appendix, chapter);
  return [...body, ...appendix];
}
