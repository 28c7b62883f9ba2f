// What the page's map is given: the fields, the sources and the receptors' breakdowns.
import { deflateSync } from 'node:zlib';
import { extent, groups, range, sum, ticks } from 'd3-array';
import type { CaseResult } from '../../assessment/case-result.js';
import type { GridResult } from '../../assessment/grid.js';
import { hourlyQuantities } from '../../assessment/hour-by-hour.js';
import { quantitiesOf } from '../../assessment/quantities.js';
import type { Result } from '../../assessment/receptor.js';
import { costOf, receptorTasks } from '../../engine/fields.js';
import type { Figures } from '../../figures/cache.js';
import { contourLevels } from '../../figures/contours.js';
import { bandColour, bandName, limitFor } from '../../figures/map/bands.js';
import { flatten } from '../../figures/map/base.js';
import { overlaysOf } from '../../figures/map/sources.js';
import { siteSymbol } from '../../figures/map/symbols.js';
import { type Grid, thinned } from '../../geometry/grid.js';
import type { Path, XY } from '../../geometry/plane.js';
import { t } from '../../language.js';
import type { Case } from '../../scenario/model.js';
import { explanationsOf, shareTables, workingLines } from '../../wording/explanation.js';
import { contributionName, totalName } from '../../wording/steps.js';
import { dailyName, quantityName, receptorName, stemOf, unitText } from '../../wording/terms.js';

/** One statistic over a grid. Its value is the field's plus `offset`. */
export interface PageLayer {
  statistic: string;
  name: string;
  field: number;
  offset: number;
  /** Rising. The first band lies below the first level. */
  levels: number[];
  bands: { colour: string; name: string }[];
}

export interface PageQuantity {
  key: string;
  name: string;
  unit: string;
  layers: PageLayer[];
  sources: { paths: number; isBoundary: boolean }[];
  receptors: { name: string; at: XY; isExceeded: boolean; tables: string[][][]; lines: string[] }[];
}

export interface PageCase {
  name: string;
  /** PROJ's definition. */
  crs?: string;
  grid?: Grid;
  /** The base map: pictures that cover the grid, by their ids in the page, and lines. */
  base: { credit: string; image?: string; paths?: number }[];
  quantities: PageQuantity[];
}

export interface PageData {
  cases: PageCase[];
  /** Each is the logarithms of a grid in steps of `1 / steps`, differenced twice, split by byte, deflated, in base64. */
  fields: string[];
  steps: number;
  /** Lines in metres. Others name them by their place here. */
  paths: (readonly Path[])[];
  words: Record<'outside' | 'tiles' | 'tileCredit', string>;
}

/** Values are kept to 1 part in 130,000. */
const STEPS = 2 ** 16;
/** Past this many values in all, the page's grids are thinned. */
const MOST_VALUES = 12_000_000;
/** About how long the receptors' breakdowns may take. Past it, they go by group alone. */
const MOST_BREAKDOWN_S = 3;
/** The tables hold those beyond this. */
const MOST_RECEPTORS = 500;

function packed(values: Float64Array, { columns }: Grid, kept: Grid, stride: number): string {
  const count = kept.columns * kept.rows;
  const bytes = new Uint8Array(4 * count);
  for (let i = 0, last = 0, lastStep = 0; i < count; i++) {
    const value = values[stride * (Math.floor(i / kept.columns) * columns + (i % kept.columns))]!;
    const code = Math.round(Math.log(Math.max(value, 1e-30)) * STEPS);
    const bend = code - last - lastStep;
    lastStep = code - last;
    last = code;
    // The sign goes into the lowest bit, so that small numbers have empty upper bytes.
    for (let byte = 0; byte < 4; byte++) bytes[byte * count + i] = ((bend << 1) ^ (bend >> 31)) >>> (8 * byte);
  }
  return deflateSync(bytes, { level: 4 }).toString('base64');
}

function layerOf(
  statistic: string,
  name: string,
  field: number,
  offset: number,
  levels: number[],
  limit?: number,
): PageLayer {
  const bands = range(levels.length + 1).map((i) => ({
    colour: i > 0 ? bandColour(levels[i - 1]!, levels, limit) : '',
    name: bandName(levels[i - 1], levels[i]),
  }));
  return { statistic, name, field, offset, levels, bands: levels.length > 0 ? bands : [] };
}

function evenLevels(values: Float64Array, offset: number): number[] {
  const [low, high] = (extent(values) as [number, number]).map((value) => value + offset) as [number, number];
  return high - low > 1e-6 * high ? ticks(low, high, 7).filter((level) => level > Math.max(low, 0)) : [];
}

function receptorsOf(
  owner: Case,
  results: readonly Result[],
  isInFull: boolean,
): Map<string, PageQuantity['receptors']> {
  const named = new Map(owner.receptors.map((each) => [each.name, each]));
  const isExceeded = ({ verdicts }: Result): boolean => verdicts.some(({ met }) => !met);
  const explained = groups(results, ({ receptor }) => receptor)
    .sort(([, a], [, b]) => Number(b.some(isExceeded)) - Number(a.some(isExceeded)))
    .slice(0, MOST_RECEPTORS)
    .flatMap(([name, own]) => explanationsOf(owner, own, isInFull ? named.get(name) : undefined));
  return new Map(
    groups(explained, stemOf).map(([key, some]) => [
      key,
      some.map((each) => ({
        name: receptorName(each),
        at: [each.x, each.y],
        isExceeded: isExceeded(each),
        tables: shareTables(each, 8),
        lines: workingLines(each),
      })),
    ]),
  );
}

export function pageData(cases: readonly CaseResult[], figures: Figures): { data: PageData; notes: string[] } {
  const valueCount = sum(
    cases.flatMap(({ grids }) => grids),
    ({ contribution, daily, project }) => contribution.length * [contribution, daily, project].filter(Boolean).length,
  );
  const stride = Math.ceil(Math.sqrt(valueCount / MOST_VALUES)) || 1;
  const thin = (grid: Grid): Grid => thinned(grid, stride);
  const breakdownS = sum(cases, ({ scenarioCase: owner }) =>
    owner.receptors.length > 0
      ? ((owner.hourly ? 0.05 : 0.001) * (owner.points.length + owner.roads.length) +
          sum(receptorTasks(owner, owner.receptors.slice(0, 1), 'direct', 'year'), costOf)) *
        owner.receptors.length
      : 0,
  );
  const isInFull = breakdownS <= MOST_BREAKDOWN_S;
  const [fields, lines] = [new Map<string, number>(), new Map<string, number>()];
  const placeIn = (known: Map<string, number>, text: string): number =>
    known.get(text) ?? known.set(text, known.size).size - 1;
  const pathsOf = (paths: readonly Path[]): number =>
    placeIn(lines, JSON.stringify(paths.map((path) => path.map((at) => at.map((value) => Number(value.toFixed(2)))))));

  const layersOf = (owner: Case, result: GridResult): PageLayer[] => {
    const fieldOf = (values: Float64Array): number =>
      placeIn(fields, packed(values, result.grid, thin(result.grid), stride));
    const [field, background, daily] = [fieldOf(result.contribution), result.background, result.daily?.()];
    const { highestHour: peak, project } = result;
    const levelsOf = (each: GridResult): number[] => figures.contours(each).map(({ level }) => level);
    return [
      layerOf('contribution', contributionName(result), field, 0, levelsOf(result), limitFor(owner, result)),
      ...(project
        ? [
            layerOf(
              'project',
              t`The project's contribution`,
              fieldOf(project.contribution),
              0,
              levelsOf(project),
              limitFor(owner, result),
            ),
          ]
        : []),
      ...(background === undefined
        ? []
        : [layerOf('total', totalName(result), field, background, evenLevels(result.contribution, background))]),
      ...(daily ? [layerOf('daily', dailyName(result.pollutant), fieldOf(daily), 0, evenLevels(daily, 0))] : []),
      ...(peak ? [layerOf('maximum', t`Highest hour's contribution`, fieldOf(peak), 0, contourLevels(peak))] : []),
    ];
  };
  const pageCases = cases.map(({ scenarioCase: owner, results, grids }): PageCase => {
    const receptors = receptorsOf(owner, results, isInFull);
    return {
      name: owner.name,
      crs: owner.crs?.definition,
      grid: owner.grid && thin(owner.grid),
      base: (owner.maps?.base ?? []).map(({ credit, raster, paths }) => ({
        credit,
        image: raster && flatten(raster, owner.grid!).id,
        paths: paths && pathsOf(paths),
      })),
      quantities: [...quantitiesOf(owner), ...hourlyQuantities(owner)].map((quantity) => ({
        ...{ key: stemOf(quantity), name: quantityName(quantity), unit: unitText(quantity.unit) },
        layers: grids.filter((each) => stemOf(each) === stemOf(quantity)).flatMap((each) => layersOf(owner, each)),
        sources: overlaysOf(owner, quantity.pollutant).map(({ paths, draw }) => ({
          paths: pathsOf(paths),
          isBoundary: draw === siteSymbol,
        })),
        receptors: receptors.get(stemOf(quantity)) ?? [],
      })),
    };
  });
  const words = {
    outside: t`Point at the grid for its value, or open a receptor.`,
    tiles: t`GSI map (needs the internet)`,
    tileCredit: t`GSI Tiles (地理院タイル)`,
  };
  const notes = [
    ...(stride > 1 ? [t`This map keeps one grid point in ${stride} each way. The files in grids/ have them all.`] : []),
    ...(isInFull ? [] : [t`For a receptor's shares by source and wind, use kazashimo explain.`]),
    ...(cases.some(({ scenarioCase }) => scenarioCase.receptors.length >= MOST_RECEPTORS)
      ? [t`This map shows ${MOST_RECEPTORS} receptors, those over a limit first.`]
      : []),
  ];
  return {
    data: {
      cases: pageCases,
      fields: [...fields.keys()],
      steps: STEPS,
      paths: [...lines.keys()].map((text) => JSON.parse(text) as Path[]),
      words,
    },
    notes,
  };
}
