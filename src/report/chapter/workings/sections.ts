// The workbook's tables for redoing a section's result.
import { group as groupBy, sum } from 'd3-array';
import { substanceOf } from '../../../../data/substances.js';
import type { CaseResult } from '../../../assessment/case-result.js';
import { annualBasesAt } from '../../../assessment/road-base.js';
import { hourTerms, roadAnnualMean } from '../../../dispersion/road-annual.js';
import { t } from '../../../language.js';
import { directionNames } from '../../../weather/directions.js';
import { groupName, unitText } from '../../../wording/terms.js';
import { type Block, table } from '../blocks.js';
import { exact, hourlyTable, type Side, sideHeadings } from './sides.js';
import { similarityWorkings } from './similarity.js';

function sidesOf(cases: readonly CaseResult[]): Side[] {
  return cases.flatMap(({ scenarioCase: owner, results }) => {
    const annual = groupBy(
      results.filter(({ period }) => period === 'year'),
      ({ receptor }) => receptor,
    );
    return owner.receptors.flatMap((receptor) => {
      const road = receptor.section?.road;
      const key = [cases.length > 1 ? owner.name : undefined, receptor.name];
      return road && owner.hasAnnual
        ? { owner, key, road, bases: annualBasesAt(road, receptor), results: annual.get(receptor.name) ?? [] }
        : [];
    });
  });
}

function manualWorkings(sides: readonly Side[]): Block[] {
  return [
    ...table({
      topic: t`Base concentrations`,
      caption: t`Sections' base concentrations: Rw by direction (1/m), and Rc (s/m²)`,
      headings: [...sideHeadings(), ...directionNames(), `Rc ${t`by day`}`, `Rc ${t`by night`}`],
      rows: sides.flatMap(({ key, bases }) => bases.map(({ base }) => [...key, ...Array.from(base, exact)])),
      mostRows: 0,
    }),
    ...hourlyTable(
      sides,
      t`Sections' concentration by hour, from their own road`,
      ['Σ Rw·fw/uw (s/m²)', 'Rc·fc (s/m²)'],
      'Ct = (Σ Rw·fw/uw + Rc·fc) × Qt',
      ([first], hour) => hourTerms(first!.base, first!.wind[hour - 1]!, hour),
    ),
  ];
}

export function sectionWorkings(cases: readonly CaseResult[]): Block[] {
  const sides = sidesOf(cases);
  return [
    ...manualWorkings(sides.filter(({ road }) => !road.year)),
    ...similarityWorkings(
      cases.map(({ scenarioCase }) => scenarioCase),
      sides.filter(({ road }) => road.year),
    ),
    ...table({
      topic: t`Section totals`,
      caption: t`Sections' annual means: their own road and the other sources`,
      headings: [
        ...sideHeadings(),
        t`Pollutant`,
        t`Group`,
        t`Own road: the mean of Ct`,
        t`Other sources`,
        t`Contribution`,
        t`Unit`,
      ],
      rows: sides.flatMap(({ key, road, bases, results }) =>
        results
          .filter(({ pollutant }) => !substanceOf(pollutant).from)
          .flatMap(({ pollutant, groups, unit }) =>
            groups.map(({ group, value }) => {
              const emission = road.emissions.find((each) => each.pollutant === pollutant && each.group === group);
              const own = emission ? sum(bases, ({ base, wind }) => roadAnnualMean(base, wind, emission.byHour)) : 0;
              // The two are summed in different orders, and what is left of that is no source's.
              const others = Math.abs(value - own) > 1e-12 * value ? value - own : 0;
              return [...key, pollutant, groupName(group), ...[own, others, value].map(exact), unitText(unit)];
            }),
          ),
      ),
      mostRows: 0,
    }),
  ];
}
