import { AROUND_FRAME_MM, MARGIN_MM, type Paper, PAPERS } from '../../data/paper.js';
import type { Grid } from './grid.js';

type Orientation = 'portrait' | 'landscape';

/** The paper that a grid is printed on, at 1 to `scale`. */
export interface Sheet {
  paper: Paper;
  orientation: Orientation;
  scale: number;
}

export function paperSizeMm({ paper, orientation }: Omit<Sheet, 'scale'>): [width: number, height: number] {
  const [short, long] = PAPERS[paper];
  return orientation === 'portrait' ? [short, long] : [long, short];
}

/** The largest frame that the paper has room for. */
export function frameRoomMm(sheet: Omit<Sheet, 'scale'>): [width: number, height: number] {
  const [width, height] = paperSizeMm(sheet);
  const { title, leftAxis, bottomAxis, legendBelow, legendBeside, caption } = AROUND_FRAME_MM;
  const [beside, below] = sheet.orientation === 'portrait' ? [1, legendBelow] : [legendBeside, 0];
  return [width - 2 * MARGIN_MM - leftAxis - beside, height - 2 * MARGIN_MM - title - bottomAxis - caption - below];
}

/** The least denominator at which a grid fits. */
export function leastScale({ columns, rows, spacingM }: Grid, sheet: Omit<Sheet, 'scale'>): number {
  const [width, height] = frameRoomMm(sheet);
  return 1000 * spacingM * Math.max((columns - 1) / width, (rows - 1) / height);
}

const ROUND_SCALES = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 8, 10];

/** The first round denominator from `least` up. */
export function roundScale(least: number): number {
  const decade = 10 ** Math.max(Math.floor(Math.log10(least)), 0);
  return ROUND_SCALES.map((each) => each * decade).find((each) => Number.isInteger(each) && each >= least)!;
}
