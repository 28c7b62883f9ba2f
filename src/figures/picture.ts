import type { Sheet } from '../geometry/sheet.js';
import { type Draw, drawHere } from './drawing.js';
import { type Box, UNITS_PER_MM } from './svg.js';

/** A picture for print. Its PNG is drawn once, however many files hold it. */
export class Picture {
  readonly sizeMm: [width: number, height: number];
  /** The part that a document shows: a map without its sheet's margins, or else the whole. */
  readonly contentMm: Box;
  private drawn?: Promise<Uint8Array>;

  constructor(
    readonly svg: string,
    readonly onSheet?: { sheet: Sheet; content: Box },
  ) {
    const [width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg)!.slice(1).map(Number) as [number, number];
    const inMm = (units: number): number => units / UNITS_PER_MM;
    const box = onSheet?.content ?? { left: 0, top: 0, width, height };
    this.sizeMm = [inMm(width), inMm(height)];
    this.contentMm = { left: inMm(box.left), top: inMm(box.top), width: inMm(box.width), height: inMm(box.height) };
  }

  png(draw: Draw = drawHere): Promise<Uint8Array> {
    return (this.drawn ??= draw(this.svg));
  }
}
