// What every map shows over its ground: the sources, and the receptors with their names.
import { groups } from 'd3-array';
import { listSome } from '../../faults.js';
import type { XY } from '../../geometry/plane.js';
import { t } from '../../language.js';
import type { Receptor } from '../../scenario/model.js';
import { Frame } from './frame.js';
import { Labeller } from './labels.js';
import type { LegendItem } from './legend.js';
import type { Overlay } from './sources.js';
import { receptorSymbol } from './symbols.js';

/** More names than this would hide the map. */
const MOST_NAMED_RECEPTORS = 40;

/** One label for the floors of a building: what their names begin with, and what follows in each. */
function floorsName(names: readonly string[]): string {
  if (names.length === 1) return names[0]!;
  const [first = ''] = names;
  let length = 0;
  while (length < first.length && names.every((name) => name[length] === first[length])) length++;
  const stem = first.slice(0, length).replace(/[\d０-９.]+$|[\uD800-\uDBFF]$/, '');
  const bare = stem.replace(/[\s/_(（-]+$/, '');
  if (bare.length < 2) return listSome(names, 3);
  const endings = names.map((name) => name.slice(stem.length).replace(/[)）]$/, '')).filter(Boolean);
  return t`${bare} (${listSome(endings, 4)})`;
}

/** The receptors' places inside a frame. A section is named once, and so are several floors at one place. */
function placesOf(receptors: readonly Receptor[], frame: Frame): { at: XY; name?: string }[] {
  const inside = receptors.filter(({ at }) => frame.holds(frame.toPage(at)));
  const named = new Set<string>();
  return groups(inside, ({ at }) => at.map(Math.round).join()).map(([, alike]) => {
    const name = alike[0]!.section?.name ?? floorsName([...new Set(alike.map((each) => each.name))]);
    const isNew = !named.has(name);
    named.add(name);
    return { at: frame.toPage(alike[0]!.at), name: isNew ? name : undefined };
  });
}

/** Markup for under the frame's border and for over it. Labels that are placed later keep off all of it. */
export function drawMarks(
  overlays: readonly Overlay[],
  receptors: readonly Receptor[],
  frame: Frame,
  labeller: Labeller,
): { under: string[]; over: string[] } {
  const under = overlays.map(({ label, paths, draw }) => {
    const drawn = paths.map((path) => path.map(frame.toPage));
    labeller.avoid(drawn, label);
    for (const path of drawn) if (path.length === 1 && frame.holds(path[0]!)) labeller.reserve(path[0]!, 9);
    return draw(drawn);
  });
  const places = placesOf(receptors, frame);
  for (const { at } of places) labeller.reserve(at, 7);
  const named = places.length <= MOST_NAMED_RECEPTORS ? places.filter(({ name }) => name !== undefined) : [];
  return {
    under,
    over: [...named.map(({ at, name }) => labeller.beside(at, name!)), ...places.map(({ at }) => receptorSymbol(at))],
  };
}

/** The legend's lines for those marks. */
export function markItems(overlays: readonly Overlay[], receptors: readonly Receptor[], frame: Frame): LegendItem[] {
  return [
    ...overlays.map(({ label, draw, sample }) => ({ symbol: (at: XY) => draw([sample(at)]), label })),
    ...(placesOf(receptors, frame).length > 0 ? [{ symbol: receptorSymbol, label: t`Receptor` }] : []),
  ];
}
