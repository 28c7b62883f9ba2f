// The map of where the sources and the receptors are, in all cases together.
import { groups } from 'd3-array';
import { listSome } from '../../faults.js';
import type { Grid } from '../../geometry/grid.js';
import { boxOf, type XY } from '../../geometry/plane.js';
import { t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { allSources, sourcesOf } from '../../scenario/sources/kinds.js';
import { Picture } from '../picture.js';
import { baseMarkup } from './base.js';
import { Frame } from './frame.js';
import { halfPage } from './half-page.js';
import { Labeller, resample } from './labels.js';
import { drawMarks, markItems } from './marks.js';
import { overlaysOf } from './sources.js';
import { drawGround, groundItems } from './ground.js';

const MOST_NAMED_SOURCES = 12;
const STEPS = 100;

/** The receptors and the sources other than roads, with a margin. Roads count only where there is nothing else. */
function extentOf(whole: Case): Grid {
  const outlines = (isRoad: boolean): XY[] =>
    allSources(whole).flatMap(({ key, kind, source }) =>
      (key === 'roads') === isRoad ? kind.outline(source).paths.flat() : [],
    );
  const near = [...whole.receptors.map(({ at }) => at), ...outlines(false), ...(whole.siteBoundary ?? []).flat(2)];
  const [[west, south], [east, north]] = boxOf(whole.receptors.length > 0 ? near : [...near, ...outlines(true)]);
  const spacingM = Math.max(1.45 * Math.max(east - west, 1.15 * (north - south)), 200) / STEPS;
  const [columns, rows] = [STEPS + 1, Math.round(STEPS / 1.18) + 1];
  const [westM, southM] = [(west + east - (columns - 1) * spacingM) / 2, (south + north - (rows - 1) * spacingM) / 2];
  return { westM, southM, spacingM, columns, rows, heightM: 0 };
}

/** Each source's name at the middle of what the frame holds of it. Those that share a place share a label. */
function sourceNames(whole: Case, frame: Frame, labeller: Labeller): string[] {
  const sources = groups(allSources(whole), ({ source }) => source.source).filter(([, [first]]) =>
    /road|point/.test(first!.kind.outline(first!.source).shape),
  );
  const spots = (sources.length <= MOST_NAMED_SOURCES ? sources : []).flatMap(([name, [first]]) => {
    const path = first!.kind.outline(first!.source).paths[0]!.map(frame.toPage);
    const inside = (path.length > 1 ? resample(path, 8) : path).filter((at) => frame.holds(at, 12));
    return inside.length > 0 ? { name, at: inside[Math.floor(0.85 * inside.length)]! } : [];
  });
  return groups(spots, ({ at }) => at.map(Math.round).join()).map(([, alike]) =>
    labeller.beside(
      alike[0]!.at,
      listSome(
        alike.map(({ name }) => name),
        3,
      ),
      { fill: '#555' },
    ),
  );
}

export function locationPicture(cases: readonly Case[]): Picture {
  const lead = cases.find(({ maps }) => maps?.base.length) ?? cases[0]!;
  const whole: Case = {
    ...lead,
    ...sourcesOf((key) => cases.flatMap((owner) => [...owner[key]])),
    receptors: cases.flatMap(({ receptors }) => receptors),
    buildings: cases.flatMap(({ buildings }) => buildings),
    terrain: cases.find(({ terrain }) => terrain)?.terrain,
    siteBoundary: cases.find(({ siteBoundary }) => siteBoundary)?.siteBoundary,
  };
  const base = lead.maps?.base ?? [];
  // A base map is known only over its grid.
  const isOnGrid = lead.grid && (base.length > 0 || lead.terrain || whole.receptors.length === 0);
  const grid = isOnGrid ? lead.grid! : extentOf(whole);
  return halfPage(lead, grid, { title: t`Sources and receptors`, lines: [] }, (frame) => {
    const [labeller, overlays] = [new Labeller(frame), overlaysOf(whole)];
    const { under, over } = drawMarks(overlays, whole.receptors, frame, labeller);
    const ground = drawGround(whole, grid, frame);
    return {
      inside: [
        ...[...baseMarkup(base, grid, frame), ground.lines, ...under, frame.surround(), frame.axes()],
        ...[...over, ...sourceNames(whole, frame, labeller), ...ground.labels(labeller)],
      ],
      items: [...markItems(overlays, whole.receptors, frame), ...groundItems(whole, grid)],
    };
  });
}
