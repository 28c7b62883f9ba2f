import { extent, range } from 'd3-array';
import { BUILDING } from '../../../data/point.js';
import { type BuildingEffect, widthAcrossM } from '../../dispersion/buildings.js';
import { t } from '../../language.js';
import { hasBuildingEffect } from '../../scenario/buildings.js';
import type { Case } from '../../scenario/model.js';
import { type Block, formula, heading, inputTable, paragraph, when } from './blocks.js';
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
    paragraph(t`Downdraft (Huber) takes this from the rise ΔH of a stack of height H, for r = H/Hb:`),
    ...distinct(
      cases,
      ({
        coefficients: {
          recalled: { downdraft_loss: loss, downdraft_slope: slope },
        },
      }) => [`${loss} ΔH   (r ≤ ${d.from}),   (${loss} − ${slope} (r − ${d.from})) ΔH   (${d.from} < r ≤ ${d.to})`],
    ).map(({ item }) => formula(item)),
    ...when(cases.some(hasWake), () => [
      paragraph(
        t`The wake (Huber and Snyder) has that downdraft, and widens the plume. Where H ≤ Hb + ${w.top}L, σz starts from s = ${w.startZ}L. Where H ≤ ${ratios}Hb, σy starts from s = ${w.startY}W, or ${w.startY}L if W > ${w.wide}Hb. σ0 is that of open ground. Nearer than ${w.cavity}L is the cavity, which is not modelled and takes the widths at ${w.cavity}L.`,
      ),
      formula(`σ = max(s + ${w.growth} (x − ${w.cavity}L), σ_{0}(x))   (${w.cavity}L ≤ x ≤ ${w.end}L)`),
      formula(`σ = σ_{0}(x + x_{v} − ${w.end}L),   σ_{0}(x_{v}) = σ(${w.end}L)   (x > ${w.end}L)`),
    ]),
    ...inputTable(
      cases,
      {
        topic: t`Buildings`,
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
