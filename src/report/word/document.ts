// report.docx: the chapter for Word.
import { setImmediate } from 'node:timers/promises';
import {
  convertMillimetersToTwip as twips,
  Document,
  Footer,
  ImageRun,
  type ISectionOptions,
  Packer,
  PageNumber,
  Paragraph,
  type Table as WordTable,
  TextRun,
} from 'docx';
import { MARGIN_MM, PAPERS } from '../../../data/paper.js';
import type { Draw } from '../../figures/drawing.js';
import type { Picture } from '../../figures/picture.js';
import { legalInXml } from '../../figures/svg.js';
import { t } from '../../language.js';
import {
  type Block,
  type Chapter,
  type Figure,
  type Page,
  pageOf,
  type Paragraph as Prose,
  shownBlocks,
  shownPart,
  TEXT_PAGE,
} from '../chapter/blocks.js';
import { undated } from '../office-zip.js';
import { caption, contents, marked, type Places, reference, run } from './fields.js';
import { wordEquation } from './math.js';
import { numbering, ROOM_TWIPS, styles } from './styles.js';
import { columnParts, symbolTable, wordTable } from './table.js';

const PIXELS_PER_MM = 96 / 25.4;

const styled = (style: string, text: string): Paragraph => new Paragraph({ style, children: [run(text)] });

function prose({ runs, role }: Prose, places: Places, keepNext: boolean): Paragraph {
  const children = runs.map((each) =>
    typeof each === 'string'
      ? new TextRun({
          text: legalInXml(each),
          ...(role === 'blank' && { shading: { type: 'clear', color: 'auto', fill: 'FFF200' } }),
        })
      : reference(each, places),
  );
  return role === 'item'
    ? new Paragraph({ style: 'Item', numbering: { reference: 'items', level: 0, custom: true }, children })
    : new Paragraph({ style: 'BodyText', keepNext, children });
}

/** The library would spend seconds compressing each PNG again, so it gets these, and they are swapped afterwards. */
const standIn = (index: number): Buffer => Buffer.from(String(index));

/** A picture goes in at its own size, so that a map keeps its scale. */
function image({ picture, label, caption: text }: Figure, id: number): Paragraph {
  const { width, height } = picture.contentMm;
  const transformation = { width: width * PIXELS_PER_MM, height: height * PIXELS_PER_MM };
  const altText = { id: String(id + 1), name: label!, title: label, description: legalInXml(text) };
  const children = [new ImageRun({ type: 'png', data: standIn(id), transformation, altText })];
  return new Paragraph({ alignment: 'center', keepNext: true, spacing: { before: 80 }, children });
}

/** Word's own crop takes a sheet's margins off, in hundred-thousandths of each side. */
function cropOf({ sizeMm: [across, down], contentMm: { left, top, width, height } }: Picture): string {
  const sides = { l: left / across, t: top / down, r: 1 - (left + width) / across, b: 1 - (top + height) / down };
  return `<a:srcRect ${Object.entries(sides)
    .map(([side, part]) => `${side}="${Math.round(1e5 * part)}"`)
    .join(' ')}/>`;
}

function contentOf(block: Block, places: Places, next: Block | undefined): (Paragraph | WordTable)[] {
  switch (block.kind) {
    case 'heading':
      return [
        new Paragraph({
          style: `Heading${block.level}`,
          pageBreakBefore: block.startsPage,
          numbering:
            block.label === undefined ? false : { reference: 'headings', level: block.level - 1, custom: true },
          children: marked(block, places, [run(block.text)]),
        }),
      ];
    case 'paragraph':
      return [prose(block, places, next?.kind === 'formula')];
    case 'formula':
      return [new Paragraph({ style: 'Formula', children: [wordEquation(block.tex)] })];
    case 'symbols':
      return [symbolTable(block)];
    case 'figure':
      return [image(block, places.get(block)!), caption(block, places)];
    case 'table': {
      const { rows, notes } = shownPart(block);
      const parts = columnParts(block.headings, rows, ROOM_TWIPS).flatMap((columns, i, { length }) => {
        const pick = <T>(row: readonly T[]): T[] => columns.map((column) => row[column]!);
        return [
          i === 0
            ? caption(block, places)
            : new Paragraph({ style: 'Caption', keepNext: true, children: [run(t`${block.label!} (continued)`)] }),
          wordTable(pick(block.headings), rows.map(pick), ROOM_TWIPS, notes.length > 0 && i === length - 1),
        ];
      });
      return [...parts, ...notes.map((note) => styled('Note', t`Note: ${note}`))];
    }
  }
}

function sectionOf({ paper, orientation }: Page, children: (Paragraph | WordTable)[]): ISectionOptions {
  const [width, height] = PAPERS[paper].map(twips);
  const side = twips(MARGIN_MM);
  const number = new Paragraph({
    alignment: 'center',
    children: [new TextRun({ children: [PageNumber.CURRENT], size: 18 })],
  });
  return {
    properties: {
      page: {
        size: { width, height, orientation },
        margin: { top: side, bottom: side, left: side, right: side, header: twips(6), footer: twips(6) },
      },
    },
    footers: { default: new Footer({ children: [number] }) },
    children,
  };
}

/** Each figure's PNG at its place. */
const drawAll = (blocks: readonly Block[], draw?: Draw): Promise<(Uint8Array | undefined)[]> =>
  Promise.all(blocks.map(async (block) => (block.kind === 'figure' ? block.picture.png(draw) : undefined)));

/** The document with stand-ins for its pictures. */
async function packed({ title, number }: Chapter, blocks: readonly Block[]): Promise<Buffer> {
  const places: Places = new Map(blocks.map((block, i) => [block, i]));
  const sections = [
    { page: TEXT_PAGE, children: [styled('Title', title), ...contents(places)] as (Paragraph | WordTable)[] },
  ];
  for (const [i, block] of blocks.entries()) {
    const page = pageOf(blocks, i);
    const last = sections.at(-1)!.page;
    if (page.paper !== last.paper || page.orientation !== last.orientation) sections.push({ page, children: [] });
    sections.at(-1)!.children.push(...contentOf(block, places, blocks[i + 1]));
  }
  const document = new Document({
    ...{ title: legalInXml(title), creator: 'Kazashimo', lastModifiedBy: 'Kazashimo', styles: styles() },
    numbering: numbering(number),
    sections: sections.map(({ page, children }) => sectionOf(page, children)),
  });
  return Packer.toBuffer(document);
}

export async function docxBytes(chapter: Chapter, draw?: Draw): Promise<Uint8Array> {
  const blocks = shownBlocks(chapter.blocks);
  const [pngs, bytes] = await Promise.all([drawAll(blocks, draw), setImmediate().then(() => packed(chapter, blocks))]);
  const crops = blocks.flatMap((block) => (block.kind === 'figure' ? [cropOf(block.picture)] : []));
  return undated(bytes, (name, part) => {
    if (name.endsWith('.png')) return pngs[Number(part.toString())]!;
    // The library writes a level's style later than the schema allows.
    if (name === 'word/numbering.xml')
      return Buffer.from(
        part.toString().replace(/(<w:suff [^>]*><w:lvlText [^>]*><w:lvlJc [^>]*>)(<w:pStyle [^>]*>)/g, '$2$1'),
      );
    return name === 'word/document.xml'
      ? Buffer.from(part.toString().replace(/<a:srcRect\/>/g, () => crops.shift()!))
      : part;
  });
}
