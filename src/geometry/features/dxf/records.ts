// A DXF is a list of codes and values, one a line. They are read here because dxf-parser drops hatches, a circle's
// mirroring and the vertices after an identifier, all without a word, and never returns from an unended polyline.
import { type Place, refuse } from '../../../faults.js';
import { t } from '../../../language.js';
import { decodeText } from '../../../tables/text.js';

export type Group = readonly [code: number, value: string];

/** The groups from one code 0 to the next. */
export class Entity {
  readonly groups: Group[] = [];
  /** A polyline's vertices, an insert's attributes or a block's entities. */
  readonly children: Entity[] = [];

  constructor(
    readonly type: string,
    readonly place: Place,
  ) {}

  /** With the escapes of older versions decoded. */
  text(code: number): string {
    return (this.groups.find((group) => group[0] === code)?.[1] ?? '')
      .replace(/\\U\+([\dA-F]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
      .replace(/\\M\+1([\dA-F]{4})/gi, (_, hex: string) =>
        new TextDecoder('shift_jis').decode(Buffer.from(hex, 'hex')),
      );
  }

  /** With no fallback, the group must be there. */
  number(code: number, fallback?: number): number {
    const group = this.groups.find((each) => each[0] === code);
    return group || fallback === undefined ? this.numberOf(group) : fallback;
  }

  numberOf(group: Group | undefined): number {
    const value = group?.[1] ? Number(group[1]) : NaN;
    return Number.isFinite(value)
      ? value
      : refuse(
          this.place,
          t`This ${this.type} has a number that is missing or damaged.`,
          t`In CAD, save it as DXF (ASCII).`,
        );
  }
}

export interface Drawing {
  entities: Entity[];
  /** By name in capitals. */
  blocks: Map<string, Entity>;
  unitsCode?: number;
}

function entitiesOf(bytes: Uint8Array, file: string): Entity[] {
  const remedy = t`In CAD, save it as DXF (ASCII).`;
  if (/^(AutoCAD Binary|AC10\d\d)/.test(Buffer.from(bytes.subarray(0, 20)).toString('latin1')))
    refuse({ file }, t`This is a binary DXF or a DWG, which is not read.`, remedy);
  // The header's code page is often wrong, so the bytes decide.
  const lines = decodeText(bytes, file).split('\n');
  const entities: Entity[] = [];
  for (let i = lines.findIndex((line) => line.trim() !== ''); i >= 0 && i + 1 < lines.length; i += 2) {
    const [code, value] = [lines[i]!.trim(), lines[i + 1]!.trim()];
    if (!/^-?\d{1,4}$/.test(code)) refuse({ file, line: i + 1 }, t`This is not valid DXF.`, remedy);
    if (Number(code) !== 0) entities.at(-1)?.groups.push([Number(code), value]);
    else if (value === 'EOF') return entities;
    else entities.push(new Entity(value, { file, line: i + 2, key: value }));
  }
  return refuse({ file }, t`This DXF is cut short.`, remedy);
}

export function readDrawing(bytes: Uint8Array, file: string): Drawing {
  const drawing: Drawing = { entities: [], blocks: new Map() };
  let list: Entity[] | undefined;
  for (const entity of entitiesOf(bytes, file)) {
    const { type, groups } = entity;
    if (type === 'SECTION') {
      list = entity.text(2) === 'ENTITIES' ? drawing.entities : undefined;
      const at = groups.findIndex(([code, value]) => code === 9 && value === '$INSUNITS');
      if (at >= 0) drawing.unitsCode = entity.numberOf(groups[at + 1]);
    } else if (type === 'BLOCK') {
      drawing.blocks.set(entity.text(2).toUpperCase(), entity);
      list = entity.children;
    } else if (type === 'ENDBLK' || type === 'ENDSEC') list = undefined;
    else if (type === 'VERTEX' || type === 'ATTRIB') list?.at(-1)?.children.push(entity);
    else if (type !== 'SEQEND') list?.push(entity);
  }
  return drawing;
}
