import { groups, range, sum } from 'd3-array';
import { SPEED_CLASSES, STABILITIES } from '../../../data/weather.js';
import { listSome } from '../../faults.js';
import { Picture } from '../../figures/picture.js';
import { type RosePanel, windRoseSvg } from '../../figures/wind-rose.js';
import { periodText, t } from '../../language.js';
import type { Case, Kind, SourceOf, Sources } from '../../scenario/model.js';
import { KINDS } from '../../scenario/sources/kinds.js';
import { formatPeriod } from '../../tables/calendar.js';
import { DIRECTIONS } from '../../weather/directions.js';
import { type Condition, type JointFrequency, speedClassOf } from '../../weather/joint-frequency.js';
import type { Observations } from '../../weather/observations.js';
import { type Rose, roseOf } from '../../weather/rose.js';
import type { SeasonalRose } from '../../weather/seasonal-rose.js';
import { weatherRecord } from '../../weather/summary.js';
import type { WindByHour } from '../../weather/wind-by-hour.js';
import { fixed } from '../../wording/numbers.js';
import { periodName } from '../../wording/terms.js';
import { type Block, figure, formula, heading, paragraph, table, when } from './blocks.js';
import { asGiven, type Cell, places } from './cells.js';
import { oneHourConditions } from './conditions.js';
import { distinct, inCases, pointsName } from './uses.js';

/** Past this many tables of one kind, the others are only in the workbook. */
const MOST_SHOWN = 3;

const roseFigure = (caption: string, panels: RosePanel[]): Block =>
  figure(caption, new Picture(windRoseSvg(panels, '')));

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

const roseNote = (): string => t`The upper row is the frequency and the lower the mean speed.`;

function roadWind(wind: WindByHour, users: string, isShown: boolean, hasRose: boolean): Block[] {
  const winds = wind.flatMap(({ share, speedMS }) =>
    share.map((part, direction) => ({ direction, speedMS: speedMS[direction]!, share: part / 24 })),
  );
  return [
    ...when(isShown && hasRose, () => [
      roseFigure(t`Wind rose at the roads' source height (${users})`, [
        { name: 'year', rose: weightedRose(winds), isWeak: true },
      ]),
    ]),
    ...table({
      topic: t`Wind by hour`,
      caption: t`Wind by hour at source height (${users})`,
      headings: [t`Hour`, t`Unit`, ...DIRECTIONS, t`Weak`],
      rows: wind.flatMap((rose, i) => roseRows(asGiven(i + 1), rose)),
      notes: [roseNote(), t`Hour 8 is 7:00 to 8:00.`],
      mostRows: isShown ? undefined : 0,
    }),
  ];
}

function jointWind(joint: JointFrequency, users: string, isShown: boolean, hasRose: boolean): Block[] {
  const percent = (some: JointFrequency, decimals: number, holds?: (each: Condition) => boolean): Cell =>
    places(100 * sum(holds ? some.filter(holds) : some, ({ share }) => share), decimals);
  const inClass = (i: number): JointFrequency => joint.filter(({ speedMS }) => speedClassOf(speedMS) === i);
  const byStability = (some: JointFrequency): Cell[] => [
    ...STABILITIES.map((name) => percent(some, 2, ({ stability }) => stability === name)),
    percent(some, 2),
  ];
  const kinds = groups(
    joint.toSorted((a, b) => a.speedMS - b.speedMS),
    ({ speedMS, stability, isDay }) => `${speedMS} ${stability} ${isDay}`,
  );
  return [
    ...when(isShown && hasRose, () => [
      roseFigure(t`Wind rose over working hours (${users})`, [{ name: 'year', rose: weightedRose(joint) }]),
    ]),
    ...table({
      topic: t`Stability`,
      caption: t`Frequency of speed and stability, in % (${users})`,
      headings: [t`Speed (m/s)`, ...STABILITIES, t`Sum`],
      rows: [
        ...SPEED_CLASSES.map(({ label }, i) => [label.replace('~', '–'), ...byStability(inClass(i))]),
        [t`Sum`, ...byStability(joint)],
      ],
      mostRows: isShown ? undefined : 0,
    }),
    ...table({
      topic: t`Joint frequency`,
      caption: t`Joint frequency at the anemometer, in % (${users})`,
      headings: [t`Speed (m/s)`, t`Stability`, t`Time of day`, ...DIRECTIONS, t`Calm`],
      rows: kinds.map(([, some]) => [
        ...[asGiven(some[0]!.speedMS), some[0]!.stability, some[0]!.isDay ? t`by day` : t`by night`],
        ...[...range(16), 'calm'].map((direction) => percent(some, 4, (each) => each.direction === direction)),
      ]),
      mostRows: 0,
    }),
  ];
}

function seasonalWind(roses: SeasonalRose, users: string, isShown: boolean): Block[] {
  return [
    ...when(isShown, () => [
      roseFigure(
        t`Wind roses by season (${users})`,
        [...roses].map(([name, rose]) => ({ name, rose })),
      ),
    ]),
    ...table({
      topic: t`Wind by season`,
      caption: t`Wind by season over working hours (${users})`,
      headings: [t`Season`, t`Unit`, ...DIRECTIONS, t`Still`],
      rows: [...roses].flatMap(([season, rose]) => roseRows(periodName(season), rose)),
      notes: [roseNote()],
      mostRows: isShown ? undefined : 0,
    }),
  ];
}

/** Each different wind table once, with the sources that use it. */
function byTable<K extends Kind, T>(
  cases: readonly Case[],
  key: K,
  windOf: (source: SourceOf[K]) => T,
  blocksOf: (table: T, users: string, isShown: boolean, hasRose: boolean) => Block[],
): Block[] {
  const usersOf = (owner: Sources): SourceOf[K][] => owner[key];
  const all = cases
    .filter(({ hasAnnual }) => hasAnnual || KINDS[key].givesFall)
    .flatMap((owner) => usersOf(owner).map((each) => ({ source: each.source, wind: windOf(each), name: owner.name })));
  const hasRose = !cases.some(({ observations }) => observations);
  const texts = new Map(
    [...new Set(all.map(({ wind }) => wind))].map((wind) => [wind, JSON.stringify([...(wind as Iterable<unknown>)])]),
  );
  return groups(all, ({ wind }) => texts.get(wind)).flatMap(([, same], i, every) => {
    const sources = listSome([...new Set(same.map(({ source }) => source))], 5);
    const names = [...new Set(same.map(({ name }) => name))];
    return blocksOf(
      same[0]!.wind,
      every.length > 1 && names.length < cases.length ? `${sources} / ${listSome(names, 5)}` : sources,
      i < MOST_SHOWN,
      hasRose,
    );
  });
}

function observationsText(observed: Observations): Block {
  const { station, skyStation, period, stability, hours, meanSpeed } = weatherRecord(observed);
  const schemes = {
    cloud: t`insolation and cloud`,
    'net-radiation': t`insolation and net radiation`,
    insolation: t`insolation by day, and the wind alone by night`,
    given: t`the classes in the observations`,
  };
  const sky = skyStation && skyStation !== station ? t` at ${skyStation}` : '';
  return paragraph(
    station
      ? t`The weather is that observed hourly at ${station}, ${periodText(period)}.`
      : t`The weather is that observed hourly, ${periodText(period)}.`,
    t`Of ${hours.inPeriod} hours, ${hours.valid} have valid wind, and ${hours.calm} of those are calm. The mean speed is ${fixed(meanSpeed, 1)} m/s.`,
    stability ? t`Stability was classed for ${hours.withStability} hours, from ${schemes[stability] + sky}.` : '',
  );
}

export function weatherBlocks(cases: readonly Case[]): Block[] {
  const observed = distinct(
    cases,
    ({ observations }) => (observations ? [observations] : []),
    (each) => JSON.stringify(weatherRecord(each)),
  );
  const heights = distinct(cases, ({ anemometerHeightM, observations, points }) =>
    anemometerHeightM && (observations ?? points.length > 0) ? [anemometerHeightM] : [],
  );
  const exponents = distinct(cases, ({ observations, roads, roadExponent }) =>
    observations && roads.length > 0 && roadExponent ? [`1/${Math.round(1 / roadExponent)}`] : [],
  );
  const byKind: Record<Kind, [string, Block[]]> = {
    roads: [t`Roads`, byTable(cases, 'roads', ({ wind }) => wind, roadWind)],
    points: [pointsName(cases), byTable(cases, 'points', ({ joint }) => joint, jointWind)],
    dust: [t`Dust fall`, byTable(cases, 'dust', ({ rose }) => rose, seasonalWind)],
  };
  const parts: [string, Block[]][] = [
    [
      t`Observations`,
      observed.flatMap(({ item, cases: some }) => [
        observationsText(item),
        roseFigure(
          inCases(t`Wind rose, ${`${item.station} ${periodText(formatPeriod(item.period))}`.trim()}`, some, cases),
          [{ name: 'year', rose: roseOf(item.hours), hours: item.hours.length }],
        ),
      ]),
    ],
    [
      t`Wind at source height`,
      when(heights.length, () => [
        paragraph(
          t`The wind u0 at the anemometer's height H0, ${heights.map(({ item }) => item).join(', ')} m, is brought to height H by a power law.`,
          exponents.length > 0 ? t`For roads, p is ${exponents.map(({ item }) => item).join(', ')}.` : '',
        ),
        formula('u = u_{0} (H / H_{0})^{p}'),
      ]),
    ],
    ...Object.values(byKind),
    [t`One-hour values`, oneHourConditions(cases)],
  ];
  return parts.flatMap(([name, blocks]) => when(blocks.length, () => [heading(name), ...blocks]));
}
