// A road's cross-section (道路断面図): its structure, the source and the receptors, with their distances.
import { groups, max, sort } from 'd3-array';
import { listSome } from '../faults.js';
import type { Path, XY } from '../geometry/plane.js';
import { t } from '../language.js';
import type { Receptor, Road } from '../scenario/model.js';
import { directionNames, SECTOR_RADIANS } from '../weather/directions.js';
import { metres } from '../wording/numbers.js';
import { pointSymbol, receptorSymbol } from './map/symbols.js';
import { haloText, INK, pathData, svgDocument, tag, text } from './svg.js';

const [WIDTH, SIDE, MOST_RISE] = [716, 100, 130];
const [GROUND, ROAD_FILL] = ['#e8e2d6', '#8a8f98'];
const CENTRED = { 'text-anchor': 'middle' };
const THIN = { fill: 'none', stroke: INK, 'stroke-width': 0.6 };

type ToPage = (acrossM: number, upM: number) => XY;

function dimension(from: XY, to: XY, label: string): string {
  const d = `${pathData([[from, to]])}M${from[0]} ${from[1] - 3}v6M${to[0]} ${to[1] - 3}v6`;
  return tag('path', { d, ...THIN }) + haloText([(from[0] + to[0]) / 2, from[1] - 3], label, 9, CENTRED);
}

/** The height of the road's surface above the ground. A viaduct's is known only by its top edge. */
function surfaceM({ structure: { kind, heightM = 0 } }: Road): number {
  return kind === 'cut' ? -heightM : kind === 'at-grade' ? 0 : heightM;
}

function structureMarkup(road: Road, at: ToPage, reachM: number): string[] {
  const [{ kind, barrierM }, halfM, upM] = [road.structure, road.shape.widthM / 2, surfaceM(road)];
  const footM = Math.min(halfM + 1.5 * Math.abs(upM), reachM);
  const bank = kind === 'viaduct' ? [] : [at(-footM, 0), at(-halfM, upM), at(halfM, upM), at(footM, 0)];
  const ground = [at(-reachM, 0), ...bank, at(reachM, 0)];
  const floor = at(0, Math.min(upM, 0))[1] + 8;
  const stroke = (paths: Path[], colour: string, width: number): string =>
    tag('path', { d: pathData(paths), fill: 'none', stroke: colour, 'stroke-width': width });
  const [left, right] = [at(-halfM, upM), at(halfM, upM)];
  const topM = Math.max(upM, 0);
  return [
    tag('path', { d: `${pathData([ground])}V${floor}H${ground[0]![0]}Z`, fill: GROUND }),
    stroke([ground], INK, 0.8),
    kind === 'viaduct' ? stroke([[at(0, 0), at(0, upM)]], ROAD_FILL, 10) : '',
    stroke([[left, right]], ROAD_FILL, 4),
    barrierM
      ? stroke(
          [-halfM, halfM].map((side) => [at(side, topM), at(side, topM + barrierM)]),
          INK,
          2.4,
        )
      : '',
  ];
}

export function crossSectionSvg(name: string, sides: readonly Receptor[]): string {
  const { road, direction } = sides[0]!.section!;
  const { widthM, sourceHeightM } = road.shape;
  const reachM = 1.1 * Math.max(widthM / 2 + 2, ...sides.map(({ section }) => Math.abs(section!.rightM)));
  const [highM, lowM] = [
    Math.max(sourceHeightM, surfaceM(road), ...sides.map(({ heightM }) => heightM)),
    Math.min(surfaceM(road), 0),
  ];
  const across = (WIDTH / 2 - SIDE) / reachM;
  // Heights are drawn to the same scale where that is legible.
  const up = Math.min(Math.max(across, 24 / (highM - lowM || 1)), MOST_RISE / (highM - lowM || 1));
  const base = 44 + highM * up;
  const at: ToPage = (acrossM, upM) => [WIDTH / 2 + acrossM * across, base - upM * up];
  const foot = at(0, lowM)[1] + 24;
  const right = Math.round(Math.atan2(direction[1], -direction[0]) / SECTOR_RADIANS) + 16;
  const places = sort(
    groups(sides, ({ section }) => section!.rightM),
    ([rightM]) => Math.abs(rightM),
  );
  const rowOf = (rightM: number): number =>
    1 + places.filter(([other]) => other * rightM > 0 && Math.abs(other) < Math.abs(rightM)).length;
  const receptors = places.flatMap(([rightM, alike]) => {
    const [[x], y] = [at(rightM, 0), foot + 16 * rowOf(rightM)];
    const top = at(
      rightM,
      max(alike, ({ heightM }) => heightM)!,
    )[1];
    const label = listSome(
      alike.map((each) => each.name.slice(name.length + 1)),
      3,
    );
    const heights = t`${[...new Set(alike.map(({ heightM }) => metres(heightM)))].join(', ')} m high`;
    return [
      tag('path', { d: `M${x} ${top}V${y}`, ...THIN, 'stroke-dasharray': '2 2' }),
      ...alike.map(({ heightM }) => receptorSymbol(at(rightM, heightM))),
      // Labels of close neighbours would collide.
      ...(places.some(([other]) => Math.abs(other) < Math.abs(rightM) && Math.abs(other - rightM) * across < 60)
        ? []
        : [haloText([x, top - 21], label, 9, CENTRED), haloText([x, top - 9], heights, 9, CENTRED)]),
      rightM === 0 ? '' : dimension([WIDTH / 2, y], [x, y], `${metres(Math.abs(rightM))} m`),
    ];
  });
  const [source, bottom] = [at(0, sourceHeightM), foot + 16 * max(places, ([rightM]) => rowOf(rightM))! + 8];
  return svgDocument(WIDTH, bottom, t`Cross-section ${name}`, [
    ...structureMarkup(road, at, reachM),
    tag('path', { d: `M${WIDTH / 2} ${source[1]}V${bottom - 4}`, ...THIN, 'stroke-dasharray': '8 2 2 2' }),
    pointSymbol([[source]]),
    haloText([source[0], source[1] - 21], t`Source`, 9, CENTRED),
    haloText([source[0], source[1] - 9], t`${metres(sourceHeightM)} m high`, 9, CENTRED),
    dimension([at(-widthM / 2, 0)[0], foot], [at(widthM / 2, 0)[0], foot], t`Carriageway ${metres(widthM)} m`),
    ...receptors,
    text([SIDE - 10, base + 3], directionNames()[(right + 8) % 16]!, 10, { 'text-anchor': 'end' }),
    text([WIDTH - SIDE + 10, base + 3], directionNames()[right % 16]!, 10),
  ]);
}
