import * as Plot from '@observablehq/plot';
import { sum } from 'd3-array';
import type { Profile } from '../../assessment/profile.js';
import type { Result } from '../../assessment/receptor.js';
import { inLanguage, t } from '../../language.js';
import { type Case, EXISTING, hasSimilarityRoads } from '../../scenario/model.js';
import { directionNames, SECTOR_RADIANS } from '../../weather/directions.js';
import { caseLabel, substanceSymbol, unitText } from '../../wording/terms.js';
import { stroke, swatch } from '../map/legend.js';
import { receptorSymbol } from '../map/symbols.js';
import { INK } from '../svg.js';
import { type Panel, panelsSvg, SERIES_COLOURS, SERIES_DASHES, VALUE_AXIS } from './chart.js';

const CARRIAGEWAY = '#d9d9d9';

const projectOf = ({ groups }: Result): number => sum(groups, ({ group, value }) => (group === EXISTING ? 0 : value));

function draw(owner: Case, { name, sides, offsetsM, results }: Profile): string {
  const { road, direction } = sides[0]!.section!;
  const right = Math.round(Math.atan2(direction[1], -direction[0]) / SECTOR_RADIANS) + 16;
  const hasBoth = owner.groups.includes(EXISTING) && owner.groups.length > 1;
  const series = [
    { label: t`All sources`, valueOf: (result: Result) => result.contribution },
    ...(hasBoth ? [{ label: t`The project's sources`, valueOf: projectOf }] : []),
  ].map((each, i) => ({ ...each, colour: SERIES_COLOURS[3 * i]!, dash: SERIES_DASHES[i]! }));
  const panels = results.map((line): Panel => ({
    xLabel: t`Metres from the centre line, ${directionNames()[(right + 8) % 16]!} to ${directionNames()[right % 16]!}`,
    yLabel: `${substanceSymbol(line[0]!)} (${unitText(line[0]!.unit)})`,
    x: { label: null, ticks: 7 },
    y: { ...VALUE_AXIS, ticks: 4, ...(line.every(({ contribution }) => contribution === 0) && { domain: [0, 1] }) },
    marks: [
      Plot.rect([road.shape.widthM / 2], {
        x1: (half: number) => -half,
        x2: (half: number) => half,
        fill: CARRIAGEWAY,
      }),
      Plot.frame(),
      ...series.map(({ valueOf, colour, dash }) =>
        Plot.line(
          line.map((result, i) => [offsetsM[i], valueOf(result)]),
          { stroke: colour, strokeDasharray: dash },
        ),
      ),
      Plot.dot(
        sides.map(({ section }) => [section!.rightM, line[offsetsM.indexOf(section!.rightM)]!.contribution]),
        { r: 3.2, fill: '#fff', stroke: INK },
      ),
    ],
  }));
  const title = [
    t`Annual mean contribution across section ${name}`,
    caseLabel(owner.name),
    hasSimilarityRoads(owner) && t`Roads: similarity model`,
  ];
  return panelsSvg(title.filter(Boolean).join('  |  '), panels, [
    ...series.map(({ label, colour, dash }) => ({
      label,
      symbol: stroke({ stroke: colour, 'stroke-width': 1.5, 'stroke-dasharray': dash }),
    })),
    { label: t`Receptor`, symbol: receptorSymbol },
    { label: t`Carriageway`, symbol: swatch(CARRIAGEWAY) },
  ]);
}

/** Concentration against distance for one section, with a panel for each pollutant. */
export function profileSvg(owner: Case, profile: Profile): string {
  return inLanguage(owner.language, () => draw(owner, profile));
}
