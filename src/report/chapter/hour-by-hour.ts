import type { Result } from '../../assessment/receptor.js';
import { hasRestDays } from '../../engine/hourly/plan.js';
import { periodText, t } from '../../language.js';
import { type Case, HOURLY } from '../../scenario/model.js';
import { dailyName, quantityName, receptorName, unitText } from '../../wording/terms.js';
import { type Block, heading, paragraph, table, when } from './blocks.js';
import { asGiven } from './cells.js';
import { resultAmount } from './decimals.js';

export function hourByHourMethod(all: readonly Case[]): Block[] {
  const cases = all.filter(({ hourly }) => hourly);
  const backgrounds = cases.flatMap((owner) =>
    [owner, ...owner.receptors].map(({ background }) => background[HOURLY] ?? {}),
  );
  const ratios = cases.flatMap((owner) =>
    [owner, ...owner.receptors].map(
      ({ background }) => owner.hourly!.usesRatio && background[HOURLY]?.NOx && background[HOURLY].NO2,
    ),
  );
  const hasNo2 = cases.some(({ pollutants }) => pollutants.includes('NO2'));
  const say = (applies: boolean, text: string): string => (applies ? text : '');
  return when(cases.length, () => [
    heading(t`Hour by hour`),
    paragraph(
      t`The same formulas were also evaluated for every valid hour, with its own wind and that hour of the day's emission. The daily value is then ranked from the means of the days with 20 hours or more, background included.`,
      say(
        cases.some(({ points }) => points.length > 0),
        t`Sources other than roads are averaged across the wind's sector, so their highest hour is below that on a plume's axis.`,
      ),
      say(
        cases.some(hasRestDays),
        t`The highest hour and the daily value take every day as a working day. The mean spreads the working days over the year.`,
      ),
      say(
        backgrounds.some((each) => Object.keys(each).length === 0),
        t`A background that was not measured by the hour is constant, so the daily value lacks its variation and is too low.`,
      ),
      say(
        hasNo2 && ratios.some(Boolean),
        t`Where both were measured, NO2 is the NOx contribution times that hour's NO2/NOx. Beside a source this overstates it.`,
      ),
      say(
        hasNo2 && !ratios.every(Boolean),
        t`Where no measured ratio is used, the annual conversion to NO2 is applied to each hour.`,
      ),
    ),
  ]);
}

/** The ranked daily value beside the regression's, the highest hour, and the hours over each threshold. */
export function hourByHourTable(
  rows: readonly { owner: Case; result: Result }[],
  hasCases: boolean,
  mostRows: number,
): Block[] {
  const { pollutant, period, unit, hourly } = rows[0]!.result;
  const thresholds = [
    ...new Set(rows.flatMap(({ result }) => result.hourly?.over.map(({ threshold }) => threshold) ?? [])),
  ];
  const inUnit = (name: string): string => `${name} (${unitText(unit)})`;
  return when(hourly, () =>
    table({
      topic: t`${pollutant} by hour`,
      caption: t`Days and hours: ${quantityName({ pollutant, period })}`,
      headings: [
        ...[t`Case`, t`Receptor`, inUnit(t`${dailyName(pollutant)}, ranked`), inUnit(t`The same by regression`)],
        ...[inUnit(t`Highest hour's contribution`), t`Its time`],
        ...thresholds.map((threshold) => t`Hours over ${threshold} with background`),
      ],
      rows: rows.map(({ owner, result }) => [
        ...[hasCases ? result.case : undefined, receptorName(result)],
        ...[result.daily, result.hourly!.estimate].map((value) => resultAmount(owner, result, value, 'daily')),
        ...[resultAmount(owner, result, result.maximum, 'highest-hour'), periodText(result.hourly!.maximumAt)],
        ...thresholds.map((each) => asGiven(result.hourly!.over.find(({ threshold }) => threshold === each)?.hours)),
      ]),
      mostRows,
      notes: [
        t`The grid's row is where the mean is highest. The maps give the highest daily and hourly values. With a constant background, a ranked value is judged only if it passes its limit.`,
      ],
    }),
  );
}
