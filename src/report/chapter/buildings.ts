import { extent, range } from 'd3-array';
import { BUILDING } from '../../../data/point.js';
import { type BuildingEffect, widthAcrossM } from '../../dispersion/buildings.js';
import { t } from '../../language.js';
import { hasBuildingEffect } from '../../scenario/buildings.js';
import type { Case } from '../../scenario/model.js';
import { type Block, formula, heading, paragraph, symbols, when } from './blocks.js';
import { inputTable } from './by-case.js';
import { asGiven, places } from './cells.js';
import { distinct, inCases } from './uses.js';

export const hasWake = (owner: Case): boolean =>
  [owner, ...owner.oneHours].some(({ buildingEffect }) => buildingEffect === 'wake');

export const effectName = (effect: BuildingEffect | undefined): string | undefined =>
  effect && { downdraft: t`Downdraft`, wake: t`Wake` }[effect];

export function buildingBlocks(cases: readonly Case[]): Block[] {
  if (!cases.some(hasBuildingEffect)) return [];
  const { reach, downdraft: d, wake: w } = BUILDING;
  const ratios = distinct(cases, ({ coefficients }) => [coefficients.recalled.wake_sigma_y_ratio])
    .map(({ item }) => item)
    .join(', ');
  const annual = distinct(cases, ({ hasAnnual, buildingEffect }) =>
    hasAnnual ? [effectName(buildingEffect) ?? t`No effect`] : [],
  );
  return [
    heading(t`Buildings`),
    paragraph(
      t`Hb is a building's height, W its width across the wind, and L the lesser. It counts where it comes within ${reach}L of a point source. Of several, the one with the greatest Hb + ${w.top}L counts. W is taken for each wind direction. In calm, buildings have no effect.`,
      ...annual.map(({ item, cases: some }) => t`Effect on annual means: ${inCases(item, some, cases)}.`),
    ),
    paragraph(t`Downdraft (Huber) takes this from the rise:`),
    ...distinct(
      cases,
      ({
        coefficients: {
          recalled: { downdraft_loss: loss, downdraft_slope: slope },
        },
      }) => [
        formula`\Delta H_d = ${loss} \Delta H \quad \left(r \le ${d.from}\right),\quad \Delta H_d = \left(${loss} - ${slope} \left(r - ${d.from}\right)\right) \Delta H \quad \left(${d.from} < r \le ${d.to}\right)`,
      ],
    ).map(({ item }) => item),
    symbols(t`ΔH, ΔH_d: the rise, and what is lost of it (m) | r: the stack's height over the building's`),
    ...when(cases.some(hasWake), () => [
      paragraph(
        t`The wake (Huber and Snyder) has that downdraft, and widens the plume. Where H ≤ Hb + ${w.top}L, σz starts from s = ${w.startZ}L. Where H ≤ ${ratios}Hb, σy starts from s = ${w.startY}W, or ${w.startY}L if W > ${w.wide}Hb. σ0 is that of open ground. Nearer than ${w.cavity}L is the cavity, which is not modelled and takes the widths at ${w.cavity}L.`,
      ),
      formula`\sigma = \max\left(s + ${w.growth} \left(x - ${w.cavity} L\right),\ \sigma_0\left(x\right)\right) \quad \left(${w.cavity} L \le x \le ${w.end} L\right)`,
      formula`\sigma = \sigma_0\left(x + x_v - ${w.end} L\right),\quad \sigma_0\left(x_v\right) = \sigma\left(${w.end} L\right) \quad \left(x > ${w.end} L\right)`,
    ]),
    ...inputTable(
      cases,
      {
        caption: t`Buildings near each source`,
        headings: [t`Source`, t`Building`, 'Hb (m)', t`From the source (m)`, t`Least W (m)`, t`Greatest W (m)`],
      },
      ({ points }) =>
        points.flatMap(({ name, outlet }) =>
          (outlet.neighbours ?? []).map((each) => [
            ...[name, each.name, asGiven(each.heightM), places(each.distanceM, 1)],
            ...extent(range(180), (degrees) => widthAcrossM(each.corners, degrees)).map((widthM) => places(widthM, 1)),
          ]),
        ),
    ),
  ];
}
