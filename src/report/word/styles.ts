// The Word file's styles and numbering, so that a user can restyle it and add to it.
import { convertMillimetersToTwip as twips, type INumberingOptions, type IStylesOptions } from 'docx';
import { MARGIN_MM, PAPERS } from '../../../data/paper.js';
import { currentLanguage } from '../../language.js';
import { TABLE_SIZES } from './table.js';

export const ROOM_TWIPS = twips(PAPERS.A4[0] - 2 * MARGIN_MM);

export function styles(): IStylesOptions {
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
      heading2: heading(11, 220, 1),
      heading3: heading(10, 160, 2),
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
        { id: 'Item', name: 'Item', paragraph: { spacing: { before: 30 } } },
        {
          id: 'TOC1',
          name: 'toc 1',
          paragraph: { tabStops: [{ type: 'right' as const, position: ROOM_TWIPS, leader: 'dot' as const }] },
        },
        { id: 'Symbol', name: 'Symbol', run: { size: 18 } },
        { id: 'Note', name: 'Note', run: { size: 16 }, paragraph: { spacing: { before: 30 } } },
        ...TABLE_SIZES.map((size) => ({ id: `Cell${size}`, name: `Cell ${size}`, run: { size: 2 * size } })),
      ].map((style) => ({ ...style, basedOn: 'Normal' })),
    ],
  };
}

/** Word counts the headings itself, in the same forms as the chapter's labels. */
export function numbering(chapter: string | undefined): INumberingOptions {
  const forms = [
    ['decimal', [chapter ?? [], '%1'].flat().join('.')],
    ['decimal', '(%2)'],
    currentLanguage() === 'ja' ? (['aiueoFullWidth', '%3'] as const) : (['lowerLetter', '%3)'] as const),
  ] as const;
  const levels = forms.map(([format, text], level) => ({
    ...{ level, format, text, suffix: 'space' as const, alignment: 'left' as const },
    style: { style: `Heading${level + 1}`, paragraph: { indent: { left: 105 * level, hanging: 0 } } },
  }));
  const bullet = {
    level: 0,
    format: 'bullet' as const,
    text: '・',
    style: { paragraph: { indent: { left: 420, hanging: 210 } } },
  };
  return {
    config: [
      { reference: 'headings', levels },
      { reference: 'items', levels: [{ ...bullet, suffix: 'nothing', alignment: 'left' }] },
    ],
  };
}
