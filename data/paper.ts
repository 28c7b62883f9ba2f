/** Short side, then long side, in millimetres (ISO 216). */
export const PAPERS = { A4: [210, 297], A3: [297, 420] } as const;
export type Paper = keyof typeof PAPERS;

export const MARGIN_MM = 15;

/** What a map's sheet keeps around the frame, inside the margins, in millimetres. */
export const AROUND_FRAME_MM = {
  title: 17,
  leftAxis: 7,
  bottomAxis: 7,
  /** Below the frame in portrait, and to its right in landscape. */
  legendBelow: 44,
  legendBeside: 48,
  /** For the report's heading and caption. */
  caption: 22,
} as const;
