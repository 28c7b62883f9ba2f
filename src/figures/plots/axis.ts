import * as Plot from '@observablehq/plot';
import type { Axis } from '../../assessment/axis.js';
import type { XY } from '../../geometry/plane.js';
import { inLanguage, t } from '../../language.js';
import { type Case, conditionOf } from '../../scenario/model.js';
import { significant } from '../../wording/numbers.js';
import { caseLabel, quantityTitle, substanceSymbol, unitText } from '../../wording/terms.js';
import { stroke } from '../map/legend.js';
import { tag } from '../svg.js';
import { chartSvg, SERIES_COLOURS, SERIES_DASHES, VALUE_AXIS } from './chart.js';

/** `names` are all the conditions, so that each keeps its colour from one plot to the next. An empty title is left out. */
export function curvesSvg({ quantity, distancesM, curves }: Axis, names: readonly string[], title: string): string {
  const series = curves.map((curve) => {
    const i = names.indexOf(conditionOf(curve.maximum.period)!);
    return {
      ...curve,
      colour: SERIES_COLOURS[i % SERIES_COLOURS.length]!,
      dash: SERIES_DASHES[i % SERIES_DASHES.length]!,
    };
  });
  const [nearestM, furthestM] = [distancesM[0]!, distancesM.at(-1)!];
  const ticks = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((each) =>
    furthestM / nearestM > 1001 ? [each] : [each, 2 * each, 5 * each],
  );
  const mark = (colour: string, isAlone: boolean): object => ({ fill: isAlone ? colour : '#fff', stroke: colour });
  return chartSvg({
    title,
    xLabel: t`Distance downwind (m)`,
    yLabel: `${substanceSymbol(quantity)} (${unitText(quantity.unit)})`,
    x: {
      type: 'log',
      label: null,
      grid: true,
      domain: [nearestM, furthestM],
      ticks: ticks.filter((each) => each >= nearestM && each <= furthestM),
      tickFormat: String,
    },
    y: VALUE_AXIS,
    marks: [
      Plot.frame(),
      ...series.flatMap(({ maximum, values, colour, dash }) => [
        Plot.line(values?.map((value, i) => [distancesM[i], value]) ?? [], { stroke: colour, strokeDasharray: dash }),
        Plot.dot([[Math.max(maximum.distance!, nearestM), maximum.contribution]], { r: 3.6, ...mark(colour, !values) }),
      ]),
    ],
    key: series.map(({ maximum, values, colour, dash }) => ({
      label: conditionOf(maximum.period)!,
      notes: [`${significant(maximum.contribution, 3)} ${unitText(maximum.unit)}, ${maximum.distance!.toFixed(0)} m`],
      symbol: values
        ? stroke({ stroke: colour, 'stroke-width': 1.5, 'stroke-dasharray': dash })
        : ([cx, cy]: XY) => tag('circle', { cx, cy, r: 3.6, ...mark(colour, true) }),
    })),
  });
}

/** Concentration against distance for one pollutant, with a line for each condition and a dot at its maximum. */
export function axisSvg(owner: Case, axis: Axis): string {
  const names = owner.oneHours.map(({ name }) => name ?? '');
  return inLanguage(owner.language, () => {
    const title = [t`${quantityTitle(axis.quantity)}, downwind on the axis`, caseLabel(owner.name)];
    return curvesSvg(axis, names, title.filter(Boolean).join('  |  '));
  });
}
