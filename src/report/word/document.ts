// report.docx: the chapter for Word.
import {
  convertMillimetersToTwip as twips,
  Document,
  Footer,
  ImageRun,
  type ISectionOptions,
  type IStylesOptions,
  Packer,
  PageNumber,
  Paragraph,
  type ParagraphChild,
  SimpleField,
  type Table as WordTable,
  TextRun,
} from 'docx';
import { MARGIN_MM, PAPERS } from '../../../data/paper.js';
import type { Picture } from '../../figures/picture.js';
import { legalInXml } from '../../figures/svg.js';
import { currentLanguage, t } from '../../language.js';
import {
  type Block,
  type Chapter,
  type Figure,
  formulaRuns,
  type Page,
  pageOf,
  shownBlocks,
  shownPart,
  type Table,
  TEXT_PAGE,
} from '../chapter/blocks.js';
import { undated } from '../office-zip.js';
import { columnParts, TABLE_SIZES, wordTable } from './table.js';

const PIXELS_PER_MM = 96 / 25.4;

const run = (text: string): TextRun => new TextRun(legalInXml(text));
const styled = (style: string, text: string): Paragraph => new Paragraph({ style, children: [run(text)] });

function styles(): IStylesOptions {
  const isJapanese = currentLanguage() === 'ja';
  const gothic = { ascii: 'Arial', hAnsi: 'Arial', eastAsia: 'ＭＳ ゴシック' };
  const heading = (size: number, before: number, outlineLevel?: number): object => ({
    run: { font: gothic, size: 2 * size, bold: true, color: '000000' },
    paragraph: { keepNext: true, outlineLevel, spacing: { before, after: 100 } },
  });
  return {
    default: {
      document: {
        run: {
          font: { ascii: 'Times New Roman', hAnsi: 'Times New Roman', eastAsia: 'ＭＳ 明朝' },
          size: 21,
          language: { value: 'en-GB', eastAsia: 'ja-JP' },
        },
      },
      title: heading(15, 0),
      heading1: heading(12.5, 320, 0),
      heading2: heading(10.5, 220, 1),
    },
    paragraphStyles: [
      { id: 'Normal', name: 'Normal' },
      ...[
        {
          id: 'BodyText',
          name: 'Body Text',
          paragraph: { spacing: { before: 100, after: 60 }, indent: { firstLine: isJapanese ? 210 : 0 } },
        },
        { id: 'Formula', name: 'Formula', paragraph: { spacing: { before: 60, after: 60 }, indent: { left: 567 } } },
        {
          id: 'Caption',
          name: 'caption',
          run: { font: gothic, size: 19 },
          paragraph: { alignment: 'center' as const, spacing: { before: 160, after: 80 } },
        },
        { id: 'Note', name: 'Note', run: { size: 16 }, paragraph: { spacing: { before: 30 } } },
        ...TABLE_SIZES.map((size) => ({ id: `Cell${size}`, name: `Cell ${size}`, run: { size: 2 * size } })),
      ].map((style) => ({ ...style, basedOn: 'Normal' })),
    ],
  };
}

/** The number is a field, so that Word can renumber captions and list them. */
function caption({ kind, label, caption: text }: Table | Figure): Paragraph {
  const [, lead, number] = /^(.*?)(\d+)$/.exec(label!)!;
  const series = kind === 'table' ? t`Table` : t`Figure`;
  const children: ParagraphChild[] = [
    run(lead!),
    new SimpleField(`SEQ ${series} \\* ARABIC`, number),
    run(`  ${text}`),
  ];
  return new Paragraph({ style: 'Caption', keepNext: kind === 'table', children });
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

function contentOf(block: Block, index: number, next: Block | undefined): (Paragraph | WordTable)[] {
  switch (block.kind) {
    case 'heading':
      return [styled(`Heading${block.level}`, `${block.label}  ${block.text}`)];
    case 'paragraph':
      return [
        new Paragraph({
          style: 'BodyText',
          keepNext: next?.kind === 'table' || next?.kind === 'formula',
          children: [run(block.text)],
        }),
      ];
    case 'formula': {
      const children = formulaRuns(block.text).map(
        ({ text, shift }) => new TextRun({ text, subScript: shift === 'sub', superScript: shift === 'sup' }),
      );
      return [new Paragraph({ style: 'Formula', children })];
    }
    case 'figure':
      return [image(block, index), caption(block)];
    case 'table': {
      const { rows, notes } = shownPart(block);
      const room = twips(PAPERS.A4[0] - 2 * MARGIN_MM);
      const parts = columnParts(block.headings, rows, room).flatMap((columns, i, { length }) => {
        const pick = <T>(row: readonly T[]): T[] => columns.map((column) => row[column]!);
        return [
          i === 0
            ? caption(block)
            : new Paragraph({ style: 'Caption', keepNext: true, children: [run(t`${block.label!} (continued)`)] }),
          wordTable(pick(block.headings), rows.map(pick), room, notes.length > 0 && i === length - 1),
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

/** Each figure's PNG by its place. Two are drawn at a time, since each takes tens of megabytes. */
async function drawAll(blocks: readonly Block[], signal?: AbortSignal): Promise<Map<number, Buffer>> {
  const [pngs, queue] = [new Map<number, Buffer>(), blocks.entries()];
  const draw = async (): Promise<void> => {
    for (const [i, block] of queue) {
      signal?.throwIfAborted();
      if (block.kind === 'figure') pngs.set(i, await block.picture.png());
    }
  };
  await Promise.all([draw(), draw()]);
  return pngs;
}

export async function docxBytes({ title, blocks: all }: Chapter, signal?: AbortSignal): Promise<Uint8Array> {
  const blocks = shownBlocks(all);
  const sections = [{ page: TEXT_PAGE, children: [styled('Title', title)] as (Paragraph | WordTable)[] }];
  for (const [i, block] of blocks.entries()) {
    const page = pageOf(blocks, i);
    const last = sections.at(-1)!.page;
    if (page.paper !== last.paper || page.orientation !== last.orientation) sections.push({ page, children: [] });
    sections.at(-1)!.children.push(...contentOf(block, i, blocks[i + 1]));
  }
  const document = new Document({
    ...{ title: legalInXml(title), creator: 'Kazashimo', lastModifiedBy: 'Kazashimo', styles: styles() },
    sections: sections.map(({ page, children }) => sectionOf(page, children)),
  });
  const [bytes, pngs] = await Promise.all([Packer.toBuffer(document), drawAll(blocks, signal)]);
  const crops = blocks.flatMap((block) => (block.kind === 'figure' ? [cropOf(block.picture)] : []));
  return undated(bytes, (name, part) => {
    if (name.endsWith('.png')) return pngs.get(Number(part.toString()))!;
    return name === 'word/document.xml'
      ? Buffer.from(part.toString().replace(/<a:srcRect\/>/g, () => crops.shift()!))
      : part;
  });
}
