// What Word keeps up to date itself: captions' numbers, references to them, and the contents.
import {
  BookmarkEnd,
  BookmarkStart,
  ImportedXmlComponent,
  Paragraph,
  type ParagraphChild,
  SimpleField,
  Tab,
  TextRun,
} from 'docx';
import { legalInXml } from '../../figures/svg.js';
import type { Block, Figure, Table, Target } from '../chapter/blocks.js';

export const run = (text: string): TextRun => new TextRun(legalInXml(text));

/** Each block's place in the chapter, by which it is referred to. */
export type Places = Map<Block, number>;

const markOf = (target: Target, places: Places): string => `_Ref${100_000 + places.get(target)!}`;

export function marked(target: Target, places: Places, children: ParagraphChild[]): ParagraphChild[] {
  const id = places.get(target)!;
  return [new BookmarkStart(markOf(target, places), id), ...children, new BookmarkEnd(id)];
}

/** The number is a field, so that Word can renumber captions and list them. The appendix has series of its own. */
export function caption(block: Table | Figure, places: Places): Paragraph {
  const [, lead, number] = /^(.*?)(\d+)$/.exec(block.label!)!;
  const series = lead!
    .replace(/[\d.-]*$/, '')
    .trim()
    .replace(' ', '_');
  const label = marked(block, places, [run(lead!), new SimpleField(`SEQ ${series} \\* ARABIC`, number)]);
  return new Paragraph({
    style: 'Caption',
    keepNext: block.kind === 'table',
    children: [...label, run(`  ${block.caption}`)],
  });
}

export function reference(target: Target, places: Places): SimpleField {
  return new SimpleField(`REF ${markOf(target, places)}${target.kind === 'heading' ? ' \\r' : ''} \\h`, target.label);
}

/** The library puts a field's marks in one run, which LibreOffice then prints as text. */
function fieldPart(name: string, attributes?: Record<string, string>, text?: string): ImportedXmlComponent {
  const [whole, part] = [new ImportedXmlComponent('w:r'), new ImportedXmlComponent(name, attributes)];
  if (text) part.push(text);
  whole.push(part);
  return whole;
}

/** The pages are not known here, so the field asks to be updated when the file is opened. */
export function contents(places: Places): Paragraph[] {
  const mark = (type: string, more = {}): ImportedXmlComponent =>
    fieldPart('w:fldChar', { 'w:fldCharType': type, ...more });
  const opening = [
    mark('begin', { 'w:dirty': 'true' }),
    fieldPart('w:instrText', {}, 'TOC \\o "1-1" \\h'),
    mark('separate'),
  ];
  return [...places.keys()]
    .filter((block) => block.kind === 'heading')
    .filter(({ level }) => level === 1)
    .map((block, i, { length }) => {
      const name = run([block.label ?? [], block.text].flat().join(' '));
      const page = new SimpleField(`PAGEREF ${markOf(block, places)} \\h`, ' ');
      const entry = [name, new TextRun({ children: [new Tab()] }), page];
      const children = [...(i === 0 ? opening : []), ...entry, ...(i === length - 1 ? [mark('end')] : [])];
      return new Paragraph({ style: 'TOC1', children });
    });
}
