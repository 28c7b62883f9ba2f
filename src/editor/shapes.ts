// A case's shapes for the map. Each is read alone, as a run reads it, so that a fault elsewhere hides none.
import { InputError } from '../faults.js';
import { cornersOf } from '../geometry/grid.js';
import type { Path } from '../geometry/plane.js';
import { closeRing } from '../geometry/polygon.js';
import type { Context } from '../scenario/context.js';
import { loadFeatures } from '../scenario/features.js';
import { gridOf } from '../scenario/grid.js';
import { loadPoints } from '../scenario/receptors.js';
import { loadPosition } from '../scenario/shapes.js';
import { membersFrom } from '../scenario/sources/point/load.js';
import type { Entry, TableSpec } from '../tables/yaml/entry.js';
import type { Shape } from './protocol.js';

type Any = Entry<Record<string | number, unknown>>;

/** What cannot be read is left out. Its fault is reported with the others. */
export async function unlessFaulty<T>(read: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const KINDS = { at: 'point', path: 'line', links: 'line', polygon: 'area' } as const;
const KINDS_FROM: Record<string, Shape['kind']> = { point: 'point', route: 'line' };

async function pathsOf(entry: Any, kind: Shape['kind'], context: Context): Promise<Path[]> {
  if (kind === 'point' && !entry.namesFile) return [[await loadPosition(entry.as(), context)]];
  if (kind === 'point') {
    const members = await membersFrom(entry.as(), 'point', context);
    return members.flatMap(({ footprint }) => (footprint.kind === 'point' ? [[footprint.at]] : []));
  }
  if (entry.namesFile) return (await loadFeatures(entry, context)).flatMap((feature) => feature.outlines());
  const given = entry.as<Path | Path[]>().value;
  const paths = (typeof given[0]![0] === 'number' ? [given] : given) as Path[];
  return kind === 'area' ? paths.map(closeRing) : paths;
}

export async function shapesOf(context: Context): Promise<Shape[]> {
  const shapes: Shape[] = [];
  const at = (path: readonly (string | number)[]): Any =>
    path.reduce<Any>((entry, key) => entry.at(key).as(), context.root.as());
  const itemsUnder = async (...path: string[]): Promise<string[][]> =>
    (await unlessFaulty(() => at(path).entries()))?.map(([name]) => [...path, name]) ?? [];
  const add = (shape: Omit<Shape, 'paths'>, read = pathsOf): Promise<unknown> =>
    unlessFaulty(async () => {
      const entry = at([...shape.item, ...shape.keys]);
      if (!entry.given) return;
      const spec = entry.namesFile ? entry.as<TableSpec>().value : undefined;
      const file = typeof spec === 'object' ? spec.file : spec;
      shapes.push({ ...shape, file, paths: await read(entry, shape.kind, context) });
    });

  for (const [key, role] of [
    ['sources', 'source'],
    ['buildings', 'building'],
  ] as const) {
    for (const item of await itemsUnder(key)) {
      // A source of no known type has not been checked against the schema.
      const type = role === 'building' ? role : await unlessFaulty(() => at([...item, 'type']).as<string>().value);
      if (type === undefined) continue;
      for (const [own, kind] of Object.entries(KINDS)) await add({ item, keys: [own], role, kind });
      await add({ item, keys: ['from'], role, kind: KINDS_FROM[type] ?? 'area' });
      for (const i of at([...item, 'levels'])
        .items()
        .keys())
        await add({ item, keys: ['levels', i, 'polygon'], role, kind: 'area' });
    }
  }
  const outlines = shapes
    .filter(({ role }) => role === 'source')
    .map(({ item, paths }) => ({ source: item[1]!, name: item[1]!, paths }));

  for (const key of ['points', 'more_points', 'sections']) {
    const [role, item] = [key === 'sections' ? 'section' : 'receptor', ['receptors', key]] as const;
    if (key === 'points' && at(item).namesFile)
      await add({ item: [...item], keys: [], role, kind: 'point' }, async () =>
        (await loadPoints(key, context)).map((each) => [each.at]),
      );
    else for (const own of await itemsUnder(...item)) await add({ item: own, keys: ['at'], role, kind: 'point' });
  }
  await add({ item: ['receptors', 'grid'], keys: [], role: 'grid', kind: 'area' }, async (entry) => {
    const [[west, south], [east, north]] = cornersOf(
      await gridOf(entry.as(), () => Promise.resolve(outlines), context),
    );
    return [
      closeRing([
        [west, south],
        [east, south],
        [east, north],
        [west, north],
      ]),
    ];
  });
  await add({ item: ['receptors', 'grid', 'site_boundary'], keys: [], role: 'boundary', kind: 'area' });
  return shapes;
}
