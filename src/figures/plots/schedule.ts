import * as Plot from '@observablehq/plot';
import type { Emitted } from '../../../data/substances.js';
import { type Span, spanName } from '../../emissions/schedule.js';
import { t } from '../../language.js';
import type { Schedule } from '../../scenario/model.js';
import { unitText } from '../../wording/terms.js';
import { swatch } from '../map/legend.js';
import { chartSvg, SERIES_COLOURS, VALUE_AXIS } from './chart.js';

const PEAK_FILL = '#e4e4e4';

/** Each month's emission of a pollutant, stacked by source, over a band for a span of months. */
export function schedulePlotSvg(
  { plan, monthly }: Schedule,
  pollutant: Emitted,
  peak: Span,
  isForChapter = false,
): string {
  const { months } = plan;
  const sources = monthly
    .filter((each) => each.pollutant === pollutant)
    .map((each, i) => ({ ...each, fill: SERIES_COLOURS[i % SERIES_COLOURS.length]! }));
  const bars = sources.flatMap(({ kg, fill }) => kg.map((value, i) => ({ month: months[i], value, fill })));
  const step = Math.ceil((months.length * months.at(-1)!.length) / 40);
  return chartSvg({
    title: isForChapter ? '' : t`${pollutant} monthly emission`,
    xLabel: t`Month`,
    yLabel: `${pollutant} (${unitText('kg/month')})`,
    x: { type: 'band', domain: months, ticks: months.filter((_, i) => i % step === 0), label: null },
    y: VALUE_AXIS,
    marks: [
      Plot.cell(months.slice(peak.first, peak.first + peak.length), {
        x: (month: string) => month,
        y: null as unknown as undefined,
        fill: PEAK_FILL,
        inset: 0,
        insetLeft: -2,
        insetRight: -2,
      }),
      Plot.barY(bars, {
        x: 'month',
        y: 'value',
        fill: { value: 'fill', scale: null },
        stroke: '#fff',
        strokeWidth: 0.5,
      }),
      Plot.frame(),
    ],
    key: [
      ...sources.map(({ source, fill }) => ({ label: source, symbol: swatch(fill) })).reverse(),
      {
        label: isForChapter || peak.length < 12 ? t`Period assessed` : t`Peak twelve months`,
        notes: [spanName(plan, peak).replace(' to ', ' – ')],
        symbol: swatch(PEAK_FILL),
        gap: 12,
      },
    ],
  });
}
