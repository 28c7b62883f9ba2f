// The workbook's tables for redoing a section's result.
import { group as groupBy } from 'd3-array';
import { substanceOf } from '../../../data/substances.js';
import type { CaseResult } from '../../assessment/case-result.js';
import { roadBaseAt } from '../../assessment/road-base.js';
import { hourTerms, roadAnnualMean } from '../../dispersion/road-annual.js';
import { t } from '../../language.js';
import { directionNames } from '../../weather/directions.js';
import { groupName, unitText } from '../../wording/terms.js';
import { type Block, table } from './blocks.js';
import { asGiven, type Cell, digits } from './cells.js';

const exact = (value: number): Cell => digits(value, 5);

export function sectionWorkings(cases: readonly CaseResult[]): Block[] {
  const sides = cases.flatMap(({ scenarioCase, results }) => {
    const annual = groupBy(
      results.filter(({ period }) => period === 'year'),
      ({ receptor }) => receptor,
    );
    return scenarioCase.receptors.flatMap((receptor) => {
      const road = receptor.section?.road;
      const key = [cases.length > 1 ? scenarioCase.name : undefined, receptor.name];
      return road && scenarioCase.hasAnnual
        ? [
            {
              owner: scenarioCase,
              key,
              road,
              base: roadBaseAt(road, receptor)!,
              results: annual.get(receptor.name) ?? [],
            },
          ]
        : [];
    });
  });
  const keys = [t`Case`, t`Receptor`];
  return [
    ...table({
      topic: t`Base concentrations`,
      caption: t`Sections' base concentrations: Rw by direction (1/m), and Rc (s/m²)`,
      headings: [...keys, ...directionNames(), `Rc ${t`by day`}`, `Rc ${t`by night`}`],
      rows: sides.map(({ key, base }) => [...key, ...Array.from(base, exact)]),
      mostRows: 0,
    }),
    ...table({
      topic: t`Hourly sums`,
      caption: t`Sections' concentration by hour, from their own road`,
      headings: [
        ...keys,
        t`Pollutant`,
        t`Group`,
        t`Hour`,
        'Σ Rw·fw/uw (s/m²)',
        'Rc·fc (s/m²)',
        'Qt (ml/m·s, mg/m·s)',
        'Ct',
        t`Unit`,
      ],
      rows: sides.flatMap(({ owner, key, road, base }) =>
        road.emissions.flatMap(({ pollutant, group, byHour }) =>
          road.wind.map((rose, i) => {
            const [wind, weak] = hourTerms(base, rose, i + 1);
            return [
              ...key,
              pollutant,
              groupName(group),
              asGiven(i + 1),
              ...[wind, weak, byHour[i]!, (wind + weak) * byHour[i]!].map(exact),
              unitText(substanceOf(pollutant, owner).unit),
            ];
          }),
        ),
      ),
      notes: ['Ct = (Σ Rw·fw/uw + Rc·fc) × Qt', t`Hour 8 is 7:00 to 8:00.`],
      mostRows: 0,
    }),
    ...table({
      topic: t`Section totals`,
      caption: t`Sections' annual means: their own road and the other sources`,
      headings: [
        ...keys,
        t`Pollutant`,
        t`Group`,
        t`Own road: the mean of Ct`,
        t`Other sources`,
        t`Contribution`,
        t`Unit`,
      ],
      rows: sides.flatMap(({ key, road, base, results }) =>
        results
          .filter(({ pollutant }) => !substanceOf(pollutant).from)
          .flatMap(({ pollutant, groups, unit }) =>
            groups.map(({ group, value }) => {
              const emission = road.emissions.find((each) => each.pollutant === pollutant && each.group === group);
              const own = emission ? roadAnnualMean(base, road.wind, emission.byHour) : 0;
              return [...key, pollutant, groupName(group), ...[own, value - own, value].map(exact), unitText(unit)];
            }),
          ),
      ),
      mostRows: 0,
    }),
  ];
}
