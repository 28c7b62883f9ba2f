import { groups, range, sum } from 'd3-array';
import { SPEED_CLASSES, STABILITIES } from '../../../data/weather.js';
import { listSome } from '../../faults.js';
import { Picture } from '../../figures/picture.js';
import { type RosePanel, windRoseSvg } from '../../figures/wind-rose.js';
import { t } from '../../language.js';
import type { Case, Kind, SourceOf, Sources } from '../../scenario/model.js';
import { roadHoursOf } from '../../scenario/road-model.js';
import { KINDS } from '../../scenario/sources/kinds.js';
import { directionNames } from '../../weather/directions.js';
import { type JointFrequency, speedClassOf } from '../../weather/joint-frequency.js';
import { speedOfMS } from '../../weather/observations.js';
import type { Rose } from '../../weather/rose.js';
import type { SeasonalRose } from '../../weather/seasonal-rose.js';
import type { WindByHour } from '../../weather/wind-by-hour.js';
import { periodName } from '../../wording/terms.js';
import { type Block, figure, formula, heading, symbols, type Table, table, when } from './blocks.js';
import { asGiven, type Cell, places } from './cells.js';
import { distinct, inCases } from './uses.js';

/** Past this many tables of one kind, the others are only in the workbook. */
const MOST_SHOWN = 3;

export const roseFigure = (caption: string, panels: RosePanel[]): Block =>
  figure(caption, new Picture(windRoseSvg(panels, '')), t`Wind rose`);

/** The rose of some winds that have shares. */
function weightedRose(winds: readonly { direction: number | 'calm'; speedMS: number; share: number }[]): Rose {
  const from = (direction: number | 'calm'): typeof winds => winds.filter((each) => each.direction === direction);
  const share = range(16).map((i) => sum(from(i), (each) => each.share));
  return {
    share,
    speedMS: share.map((part, i) => part && sum(from(i), (each) => each.share * each.speedMS) / part),
    weakShare: 1 - Math.min(sum(share), 1),
  };
}

function roseRows(name: Cell, { share, speedMS, weakShare }: Rose): Cell[][] {
  return [
    [name, '%', ...[...share, weakShare].map((part) => places(100 * part, 1))],
    [name, 'm/s', ...speedMS.map((speed, i) => places(share[i] ? speed : undefined, 1))],
  ];
}

/** Adds a table's users to its caption, where there are other tables. */
type Naming = (caption: string) => string;

const roseNote = (): string => t`The upper row is the frequency and the lower the mean speed.`;

function roadWind(wind: WindByHour, named: Naming, isShown: boolean): Block[] {
  return [
    ...table({
      topic: t`Wind by hour`,
      caption: named(t`Wind by hour at source height`),
      headings: [t`Hour`, t`Unit`, ...directionNames(), t`Weak`],
      rows: wind.flatMap((rose, i) => roseRows(asGiven(i + 1), rose)),
      notes: [roseNote(), t`Hour 8 is 7:00 to 8:00.`],
      isAppended: true,
      mostRows: isShown ? undefined : 0,
    }),
  ];
}

type Share = Pick<JointFrequency[number], 'speedMS' | 'stability' | 'share'>;

function percent<T extends Share>(some: readonly T[], decimals: number, holds?: (each: T) => boolean): Cell {
  return places(100 * sum(holds ? some.filter(holds) : some, ({ share }) => share), decimals);
}

function speedAndStability(shares: readonly Share[]): Pick<Table, 'topic' | 'headings' | 'rows'> {
  const inClass = (i: number): Share[] => shares.filter(({ speedMS }) => speedClassOf(speedMS) === i);
  const byStability = (some: readonly Share[]): Cell[] => [
    ...STABILITIES.map((name) => percent(some, 2, ({ stability }) => stability === name)),
    percent(some, 2),
  ];
  return {
    topic: t`Speed and stability`,
    headings: [t`Speed class (m/s)`, ...STABILITIES, t`Sum`],
    rows: [
      ...SPEED_CLASSES.map(({ label }, i) => [label.replace('~', '–'), ...byStability(inClass(i))]),
      [t`Sum`, ...byStability(shares)],
    ],
  };
}

/** The hours behind roads' annual means by the similarity model. */
function similarityWind(cases: readonly Case[]): Block[] {
  const annual = cases.filter(({ roads }) => roads[0]?.year);
  const tables = distinct(annual, (owner) => [
    speedAndStability(
      roadHoursOf(owner).map((hour, _, { length }) => ({
        speedMS: speedOfMS(hour),
        stability: hour.stability!,
        share: 1 / length,
      })),
    ),
  ]);
  return tables.flatMap(({ item, cases: some }, i) =>
    table({
      ...item,
      caption: inCases(t`Frequency of speed and stability for the similarity model, in %`, some, annual),
      notes: [t`Each hour is computed at its own speed. tables.xlsx lists them.`],
      isAppended: i > 0,
      mostRows: i < MOST_SHOWN ? undefined : 0,
    }),
  );
}

function jointWind(joint: JointFrequency, named: Naming, isShown: boolean, isFirst: boolean): Block[] {
  const kinds = groups(
    joint.toSorted((a, b) => a.speedMS - b.speedMS),
    ({ speedMS, stability, isDay }) => `${speedMS} ${stability} ${isDay}`,
  );
  return [
    ...table({
      ...speedAndStability(joint),
      isAppended: !isFirst,
      caption: named(t`Frequency of speed and stability, in %`),
      mostRows: isShown ? undefined : 0,
    }),
    ...table({
      topic: t`Joint frequency`,
      caption: named(t`Joint frequency at the anemometer, in %`),
      headings: [t`Wind speed (m/s)`, t`Stability`, t`Time of day`, ...directionNames(), t`Calm`],
      rows: kinds.map(([, some]) => [
        ...[asGiven(some[0]!.speedMS), some[0]!.stability, some[0]!.isDay ? t`by day` : t`by night`],
        ...[...range(16), 'calm'].map((direction) => percent(some, 4, (each) => each.direction === direction)),
      ]),
      mostRows: 0,
    }),
  ];
}

function seasonalWind(roses: SeasonalRose, named: Naming, isShown: boolean): Block[] {
  return [
    ...table({
      topic: t`Wind by season`,
      caption: named(t`Wind by season over working hours`),
      headings: [t`Season`, t`Unit`, ...directionNames(), t`Still`],
      rows: [...roses].flatMap(([season, rose]) => roseRows(periodName(season), rose)),
      notes: [roseNote()],
      isAppended: true,
      mostRows: isShown ? undefined : 0,
    }),
  ];
}

/** Each different wind table once, with the sources that use it. */
function byTable<K extends Kind, T>(
  cases: readonly Case[],
  key: K,
  windOf: (source: SourceOf[K]) => T,
  blocksOf: (table: T, named: Naming, isShown: boolean, isFirst: boolean) => Block[],
): Block[] {
  const usersOf = (owner: Sources): SourceOf[K][] => owner[key];
  const all = cases
    .filter(({ hasAnnual, similarity }) => (hasAnnual || KINDS[key].givesFall) && !(key === 'roads' && similarity))
    .flatMap((owner) => usersOf(owner).map((each) => ({ source: each.source, wind: windOf(each), name: owner.name })));
  const texts = new Map(
    [...new Set(all.map(({ wind }) => wind))].map((wind) => [wind, JSON.stringify([...(wind as Iterable<unknown>)])]),
  );
  return groups(all, ({ wind }) => texts.get(wind)).flatMap(([, same], i, every) => {
    const sources = listSome([...new Set(same.map(({ source }) => source))], 5);
    const names = [...new Set(same.map(({ name }) => name))];
    const users = names.length < cases.length ? `${sources} / ${listSome(names, 5)}` : sources;
    return blocksOf(
      same[0]!.wind,
      (caption) => (every.length > 1 ? t`${caption} (${users})` : caption),
      i < MOST_SHOWN,
      i === 0,
    );
  });
}

/** The wind that each kind of source was computed with. */
export function windTables(cases: readonly Case[]): Block[] {
  const byKind: Record<Kind, Block[]> = {
    roads: [...byTable(cases, 'roads', ({ wind }) => wind, roadWind), ...similarityWind(cases)],
    points: byTable(cases, 'points', ({ joint }) => joint, jointWind),
    dust: byTable(cases, 'dust', ({ rose }) => rose, seasonalWind),
  };
  return Object.values(byKind).flat();
}

/** The rose of the first table of each kind, for a study with no observations. */
export function tabledRoses(cases: readonly Case[]): Block[] {
  const annual = cases.filter(({ hasAnnual }) => hasAnnual);
  const [[road], [point]] = [
    annual.flatMap(({ roads, similarity }) => (similarity ? [] : roads)),
    annual.flatMap(({ points }) => points),
  ];
  const [dust] = cases.flatMap((owner) => owner.dust);
  const winds = road?.wind.flatMap(({ share, speedMS }) =>
    share.map((part, direction) => ({ direction, speedMS: speedMS[direction]!, share: part / 24 })),
  );
  return [
    ...when(winds, () => [
      roseFigure(t`Wind rose at the roads' source height (${road!.source})`, [
        { name: 'year', rose: weightedRose(winds!), isWeak: true },
      ]),
    ]),
    ...when(point, () => [
      roseFigure(t`Wind rose over working hours (${point!.source})`, [
        { name: 'year', rose: weightedRose(point!.joint) },
      ]),
    ]),
    ...when(dust && !road && !point, () => [
      roseFigure(
        t`Wind roses by season (${dust!.source})`,
        [...dust!.rose].map(([name, rose]) => ({ name, rose })),
      ),
    ]),
  ];
}

export function windMethod(cases: readonly Case[]): Block[] {
  const heights = distinct(cases, ({ anemometerHeightM, observations, points }) =>
    anemometerHeightM && (observations ?? points.length > 0) ? [anemometerHeightM] : [],
  );
  const forRoads = (p: number): string =>
    cases.some(({ similarity }) => similarity) ? t`1/${p} for roads by the manual's formula` : t`1/${p} for roads`;
  const exponents = distinct(cases, ({ observations, roads, roadExponent, similarity, points }) => [
    ...(observations && roads.length > 0 && roadExponent && !similarity
      ? [forRoads(Math.round(1 / roadExponent))]
      : []),
    ...(points.length > 0 ? [t`by stability for other sources`] : []),
  ]);
  const listed = (some: readonly { item: string | number }[]): string => some.map(({ item }) => item).join(t`, `);
  return when(heights.length && exponents.length, () => [
    heading(t`Wind at source height`),
    formula`u = u_0 \left(\frac{H}{H_0}\right)^p`,
    symbols(
      t`u: the wind speed at the source's height H (m/s) | u_0: the wind speed at the anemometer (m/s) | H_0: the anemometer's height, ${listed(heights)} m | p: the exponent, ${listed(exponents)}`,
    ),
  ]);
}
