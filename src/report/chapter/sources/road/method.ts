import { ROAD } from '../../../../../data/road.js';
import { CURVES } from '../../../../../data/vehicles.js';
import { t } from '../../../../language.js';
import { type Case, drivenOf } from '../../../../scenario/model.js';
import { builtInTables } from '../../../../wording/notes.js';
import { type Block, type Coefficient, formula, heading, only, paragraph } from '../../blocks.js';
import { PLUME, usesOf, VERTICAL } from '../../uses.js';

export function roadMethod(cases: readonly Case[]): Block[] {
  const { sigmaY, sigmaZ, puff, section, weakWindMS, barrierFromM } = ROAD;
  return [
    heading(t`Roads`),
    paragraph(
      t`Roads follow the road manual (道路環境影響評価の技術手法). Each is a line of point sources. Wind over ${weakWindMS} m/s carries a plume:`,
    ),
    formula(PLUME),
    formula(VERTICAL),
    formula(
      `σ_{y} = W/2 + ${sigmaY.factor} L^{${sigmaY.exponent}},   σ_{z} = σ_{z0} + ${sigmaZ.factor} L^{${sigmaZ.exponent}},   L = max(x − W/2, 0)`,
    ),
    paragraph(
      t`C is the concentration (ppm or mg/m³), Q the emission (ml/s or mg/s), u the wind speed (m/s), H the source height, z the receptor's height, x the distance downwind, y that across the wind, and W the carriageway's width (m). σz0 is ${sigmaZ.initialM} m, or ${sigmaZ.initialWithBarrierM} m with a barrier of ${barrierFromM} m or more. Weaker wind gives a puff:`,
    ),
    formula('C = Q / ((2π)^{3/2} α² γ) · { [1 − exp(−l/t_{0}²)] / 2l + [1 − exp(−m/t_{0}²)] / 2m }'),
    formula('l = [(x²+y²)/α² + (z−H)²/γ²] / 2,   m = [(x²+y²)/α² + (z+H)²/γ²] / 2,   t_{0} = W/2α'),
    paragraph(
      t`α is ${puff.alpha}. γ is ${puff.gammaDay} from 7:00 to 19:00, and ${puff.gammaNight} by night. The annual mean is that of the 24 hours:`,
    ),
    formula('C_{a} = (1/24) Σ_{t} Q_{t} · [ Σ_{s} (Rw_{s} / uw_{ts}) · fw_{ts} + Rc · fc_{t} ]'),
    paragraph(
      t`Rw and Rc are the base concentrations of the plume from direction s and of the puff, at unit emission and speed. fw and uw are that direction's share and mean speed in hour t, fc is the share of weak wind, and Qt the emission of one metre.`,
      usesOf(cases).sections
        ? t`At a section, its own road is straight, with sources every ${section.nearSpacingM} m to ${section.nearReachM} m on either side, and every ${section.farSpacingM} m to ${section.farReachM} m.`
        : '',
      t`Points and grids take the integral along each road's whole length.`,
    ),
  ];
}

export function roadCoefficients({ roads, observations, roadExponent }: Case): Coefficient[] {
  const { sigmaY, sigmaZ, puff } = ROAD;
  const inTable = t`In the chapter's tables`;
  return [
    [
      t`Roads: σy and σz`,
      [
        sigmaY.factor,
        sigmaY.exponent,
        sigmaZ.factor,
        sigmaZ.exponent,
        sigmaZ.initialM,
        sigmaZ.initialWithBarrierM,
      ].join(', '),
      'read',
    ],
    [t`Roads: the puff's α and γ`, [puff.alpha, puff.gammaDay, puff.gammaNight].join(', '), 'read'],
    ...only(observations && roadExponent, [
      t`Roads: the wind's exponent`,
      `1/${Math.round(1 / roadExponent!)}`,
      'read',
    ]),
    ...only(
      roads.some(({ heightStanding }) => heightStanding === 'recalled'),
      [t`Roads: source height from the structure`, inTable, 'recalled'],
    ),
  ];
}

export function vehicleCoefficients(owner: Case): Coefficient[] {
  const factors = drivenOf(owner).flatMap((each) => each.factors);
  const inTable = t`In the chapter's tables`;
  return [
    ...builtInTables(owner).map(({ tableYear }): Coefficient => [
      tableYear === CURVES.year
        ? t`Vehicles: the curves for ${tableYear}`
        : t`Vehicles: the factors printed for ${tableYear}, and at other speeds a multiple of the curves for ${CURVES.year}`,
      inTable,
      'recalled',
    ]),
    ...only(
      factors.some(({ origin }) => Object.values(origin).includes('fleet')),
      [t`Vehicles: limits and base factors by model year`, inTable, 'checked'],
    ),
    ...only(
      factors.some(({ hasGradient }) => hasGradient),
      [t`Vehicles: the gradient correction`, '1 + k·i', 'recalled'],
    ),
  ];
}
