// A drawing's model space as layers, with its blocks expanded.
import { sum } from 'd3-array';
import { LIMITS } from '../../../../data/limits.js';
import { type Place, refuse } from '../../../faults.js';
import { t } from '../../../language.js';
import { remembered } from '../../../tables/memo.js';
import type { XY } from '../../plane.js';
import { type Json, type Layer, type Stored, tally } from '../layer.js';
import { nested } from '../nesting.js';
import { type Drawing, type Entity, readDrawing } from './records.js';
import { facingOf, moved, pointOf, RADIANS, type Shape, shapeOf } from './shapes.js';

/** What an entity takes from the inserts around it. */
interface Setting {
  move: (point: XY) => XY;
  layer: string;
  properties: Json;
  /** The outermost block, and where it is inserted. */
  block?: string;
  place?: Place;
}

interface Found {
  drawn: { entity: Entity; shape: Shape; setting: Setting }[];
  passedOver: Map<string, number>;
}

/** A block that lies in another file has no entities here, and is told as passed over. */
function blockOf(entity: Entity, { blocks }: Drawing): Entity | undefined {
  const block = entity.type === 'INSERT' && facingOf(entity) ? blocks.get(entity.text(2).toUpperCase()) : undefined;
  return block?.children.length ? block : undefined;
}

const copiesOf = (insert: Entity): [columns: number, rows: number] => [
  Math.max(Math.floor(insert.number(70, 1)), 1),
  Math.max(Math.floor(insert.number(71, 1)), 1),
];

/** From a block's coordinates to those around one copy of it. */
function moveOf(insert: Entity, block: Entity, column: number, row: number): (point: XY) => XY {
  const [[x0, y0], facing, turn] = [pointOf(insert), facingOf(insert)!, insert.number(50, 0) * RADIANS];
  const [baseX, baseY, scaleX, scaleY] = [
    block.number(10, 0),
    block.number(20, 0),
    insert.number(41, 1),
    insert.number(42, 1),
  ];
  const [dx, dy, cos, sin] = [
    column * insert.number(44, 0),
    row * insert.number(45, 0),
    Math.cos(turn),
    Math.sin(turn),
  ];
  return ([x, y]) => {
    const [u, v] = [(x - baseX) * scaleX + dx, (y - baseY) * scaleY + dy];
    return [facing * (x0 + u * cos - v * sin), y0 + u * sin + v * cos];
  };
}

/** Counts before anything is expanded, since a few blocks of blocks can stand for billions of lines. */
function checkSize(drawing: Drawing, shapes: (entity: Entity) => Shape | undefined): void {
  type Size = [entities: number, points: number];
  const sizes = new Map<Entity, Size>();
  const sizeOf = (entities: readonly Entity[], depth: number): Size => {
    let [count, points] = [0, 0];
    for (const entity of entities) {
      const remedy = (): string => t`In CAD, save only the layers that are needed, with their blocks exploded.`;
      const block = blockOf(entity, drawing);
      if (block && depth >= LIMITS.nesting)
        refuse(
          entity.place,
          t`Blocks hold themselves, or are nested deeper than the limit of ${LIMITS.nesting}.`,
          remedy(),
        );
      if (block && !sizes.has(block)) sizes.set(block, sizeOf(block.children, depth + 1));
      const [inner, copies] = block ? [sizes.get(block)!, copiesOf(entity).reduce((a, b) => a * b)] : [];
      count += inner ? copies! * inner[0] : 1;
      points += inner ? copies! * inner[1] : sum(shapes(entity)?.paths ?? [], (path) => path.length);
      if (count > LIMITS.drawingEntities || points > LIMITS.drawingPoints)
        refuse(
          entity.place,
          t`With its blocks and arcs expanded, the drawing is over the limit of ${LIMITS.drawingEntities} entities or ${LIMITS.drawingPoints} points.`,
          remedy(),
        );
    }
    return [count, points];
  };
  sizeOf(drawing.entities, 0);
}

function storedOf({ entity, shape, setting }: Found['drawn'][number], layer: string): Stored {
  const { kind, paths, centre } = moved(shape, setting.move);
  const geometries: Record<Shape['kind'], () => Json> = {
    point: () => ({ type: 'Point', coordinates: paths[0]![0] }),
    open: () => ({ type: 'LineString', coordinates: paths[0] }),
    closed: () => ({ type: 'Polygon', coordinates: paths }),
    fill: () => ({ type: 'MultiPolygon', coordinates: nested(paths) }),
  };
  return {
    place: setting.place ?? entity.place,
    properties: setting.properties,
    geometry: geometries[kind](),
    tags: { layer, entity: entity.type, handle: entity.text(5), block: setting.block ?? '' },
    isAlsoLine: kind === 'closed',
    centre,
  };
}

export function dxfLayers(bytes: Uint8Array, file: string): Layer[] {
  const drawing = readDrawing(bytes, file);
  const shapes = remembered(shapeOf);
  checkSize(drawing, shapes);
  const layers = new Map<string, Found>();
  const on = (name: string): Found =>
    layers.get(name) ?? layers.set(name, { drawn: [], passedOver: new Map() }).get(name)!;
  const walk = (entities: readonly Entity[], setting: Setting): void => {
    for (const entity of entities) {
      // Paper space holds the sheet's frame, and a dynamic block hides the forms that are not chosen.
      if (entity.number(67, 0) === 1 || entity.number(60, 0) === 1) continue;
      // In a block, layer 0 stands for the insert's layer.
      const layer = (entity.text(8) || '0') === '0' ? setting.layer : entity.text(8);
      const [block, shape] = [blockOf(entity, drawing), shapes(entity)];
      if (layer !== setting.layer && setting.block !== undefined)
        tally(on(setting.layer).passedOver, t`a block's part on the layer "${layer}"`);
      if (shape) on(layer).drawn.push({ entity, shape, setting });
      else if (!block) tally(on(layer).passedOver, entity.type);
      if (!block) continue;
      const own = entity.children.map((attribute) => [attribute.text(2), attribute.text(1)] as const);
      const properties = { ...Object.fromEntries(own), ...setting.properties };
      const [columns, rows] = copiesOf(entity);
      for (let i = 0; i < columns * rows; i++) {
        const move = moveOf(entity, block, i % columns, Math.floor(i / columns));
        walk(block.children, {
          ...{ layer, properties, block: setting.block ?? entity.text(2), place: setting.place ?? entity.place },
          move: (point) => setting.move(move(point)),
        });
      }
    }
  };
  walk(drawing.entities, { move: (point) => point, layer: '0', properties: {} });
  return [...layers].map(([name, { drawn, passedOver: unread }]) => ({
    name,
    read: () => {
      // A hatch beside closed outlines fills them, and would count their ground twice.
      const hasOutlines = drawn.some(({ shape }) => shape.kind === 'closed');
      const kept = drawn.filter(({ shape }) => !hasOutlines || shape.kind !== 'fill');
      const passedOver = new Map(unread);
      if (kept.length < drawn.length) passedOver.set('HATCH', (unread.get('HATCH') ?? 0) + drawn.length - kept.length);
      return {
        format: 'dxf',
        features: kept.map((each) => storedOf(each, name)),
        passedOver,
        unitsCode: drawing.unitsCode,
      };
    },
  }));
}
