// The present state: the weather, and the air as it is measured.
import { rollup } from 'd3-array';
import { STABILITIES } from '../../../../data/weather.js';
import { periodText, t } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import type { Observations } from '../../../weather/observations.js';
import { roseOf } from '../../../weather/rose.js';
import { weatherRecord } from '../../../weather/summary.js';
import { fixed } from '../../../wording/numbers.js';
import { backgroundBlocks } from '../background.js';
import { type Block, heading, paragraph, table, under } from '../blocks.js';
import { places } from '../cells.js';
import { distinct, inCases } from '../uses.js';
import { roseFigure, tabledRoses } from '../weather.js';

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

function observedBlocks(observed: Observations, suffixed: (caption: string) => string): Block[] {
  const classed = observed.hours.filter(({ stability }) => stability);
  const counts = rollup(
    classed,
    ({ length }) => length,
    ({ stability }) => stability,
  );
  return [
    observationsText(observed),
    roseFigure(suffixed(t`Wind rose`), [{ name: 'year', rose: roseOf(observed.hours), hours: observed.hours.length }]),
    ...table({
      topic: t`Frequency of stability`,
      caption: suffixed(t`Frequency of stability (%)`),
      headings: [...STABILITIES],
      rows:
        classed.length > 0
          ? [STABILITIES.map((each) => places((100 * (counts.get(each) ?? 0)) / classed.length, 1))]
          : [],
    }),
  ];
}

function weatherBlocks(cases: readonly Case[]): Block[] {
  const observed = distinct(
    cases,
    ({ observations }) => (observations ? [observations] : []),
    (each) => JSON.stringify(weatherRecord(each)),
  );
  if (observed.length > 0)
    return observed.flatMap(({ item, cases: some }) =>
      observedBlocks(item, (caption) => inCases(caption, some, cases)),
    );
  const roses = tabledRoses(cases);
  return [
    paragraph(
      roses.length > 0
        ? t`The weather was taken from tables of frequencies.`
        : t`The weather of each prediction is stated with its conditions.`,
    ),
    ...roses,
  ];
}

export function presentBlocks(cases: readonly Case[]): Block[] {
  const air = backgroundBlocks(cases);
  return [
    heading(t`Present state`, 1),
    ...under(t`Weather observed`, weatherBlocks(cases), 2),
    ...under(
      t`Air measured`,
      air.length > 0 ? air : [paragraph(t`No background is given, so only contributions are predicted.`)],
      2,
    ),
  ];
}
