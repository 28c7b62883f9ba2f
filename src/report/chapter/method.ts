// The formulas that the scenario's sources and conversions call for.
import { DUST } from '../../../data/dust.js';
import { BY_CLASS, CALM_ALPHA_STEP, CONCAWE_FACTOR, SIGMA_Z, type SigmaPieces } from '../../../data/point.js';
import { ROAD } from '../../../data/road.js';
import { t } from '../../language.js';
import { VERSION } from '../../package.js';
import type { Case } from '../../scenario/model.js';
import { substanceName } from '../../wording/terms.js';
import {
  asGiven,
  type Block,
  type Cell,
  formula,
  heading,
  inputTable,
  paragraph,
  places,
  table,
  when,
} from './blocks.js';
import { conversionBlocks } from './conversions.js';
import { hourByHourMethod } from './hour-by-hour.js';
import { distinct, usesOf, pointsName } from './uses.js';

const VERTICAL = 'V = exp[−(z−H)²/2σ_{z}²] + exp[−(z+H)²/2σ_{z}²]';
const PLUME = 'C = Q / (2π u σ_{y} σ_{z}) · exp(−y²/2σ_{y}²) · V';

function scopeBlocks(cases: readonly Case[]): Block[] {
  const names = distinct(cases, ({ pollutants, seasons }) => [
    ...pollutants,
    ...(seasons.length > 0 ? ['dust' as const] : []),
  ]);
  const systems = distinct(cases, ({ crs }) => (crs ? [`EPSG:${crs.epsg}`] : [])).map(({ item }) => item);
  const notes = [[t`x is east and y is north.`, ...systems].join(' ')];
  return [
    heading(t`Scope`),
    paragraph(
      t`This chapter predicts ${names.map(({ item }) => substanceName(item)).join(t`, `)}.`,
      cases.length > 1 ? t`The cases are ${cases.map(({ name }) => name).join(t`, `)}.` : '',
      t`The ground is taken as flat, with no buildings. The values were computed with Kazashimo ${VERSION}.`,
    ),
    ...inputTable(
      cases,
      {
        topic: t`Receptors`,
        caption: t`Receptors`,
        notes,
        headings: [t`Receptor`, 'x (m)', 'y (m)', t`Height (m)`, t`Road`, t`Right of the centre line (m)`],
      },
      ({ receptors }) =>
        receptors.map(({ name, at, heightM, section }) => [
          name,
          places(at[0], 1),
          places(at[1], 1),
          asGiven(heightM),
          section?.road.name,
          asGiven(section?.rightM),
        ]),
    ),
    ...inputTable(
      cases,
      {
        topic: t`Grid`,
        caption: t`Grid`,
        notes,
        headings: [t`West edge x (m)`, t`South edge y (m)`, t`Spacing (m)`, t`Columns`, t`Rows`, t`Height (m)`],
      },
      ({ grid }) =>
        grid
          ? [
              [
                places(grid.westM, 1),
                places(grid.southM, 1),
                ...[grid.spacingM, grid.columns, grid.rows, grid.heightM].map(asGiven),
              ],
            ]
          : [],
    ),
  ];
}

function roadBlocks(hasSections: boolean): Block[] {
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
      hasSections
        ? t`At a section, its own road is straight, with sources every ${section.nearSpacingM} m to ${section.nearReachM} m on either side, and every ${section.farSpacingM} m to ${section.farReachM} m.`
        : '',
      t`Points and grids take the integral along each road's whole length.`,
    ),
  ];
}

function sigmaRows(pieces: Record<string, SigmaPieces>): Cell[][] {
  return Object.entries(pieces).flatMap(([name, own]) =>
    own.map(([a, g, upToM], i) => [name, `${own[i - 1]?.[2] ?? 0} – ${upToM ?? ''}`, asGiven(a), asGiven(g)]),
  );
}

const sigmaHeadings = (): string[] => [t`Stability`, t`Distance (m)`, 'a', 'g'];

function pointBlocks(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    heading(pointsName(cases)),
    paragraph(
      t`These follow the NOx manual (窒素酸化物総量規制マニュアル), with its long-term formulas for wind of 1.0 m/s and over, weak wind of 0.5 to 0.9 m/s, and calm, in that order:`,
    ),
    formula(`C = Q / (√(2π) (π/8) R σ_{z} u) · V,   ${VERTICAL}`),
    formula('C = Q / (√(2π) (π/8) γ) · Σ_{±} exp(−u²h²/2γ²η²) / η²'),
    formula('C = Q / ((2π)^{3/2} γ) · Σ_{±} 1/η²,   η² = R² + (α h/γ)²,   h = z ± H'),
    paragraph(
      t`Q is the emission while working (ml/s or mg/s), R the horizontal distance, H the effective height and z the receptor's (m), and u the wind speed at the outlet (m/s). The first two reach only the sector downwind. The annual mean sums each kind of weather by its share, times (working hours a day / 24) × (working days / 365). Areas and routes are integrated.`,
      uses.smoothing ? t`Between the centres of two sectors, values are interpolated linearly.` : '',
    ),
    ...table({
      topic: 'σz',
      caption: t`The vertical spread σz = g·x^a`,
      headings: sigmaHeadings(),
      rows: sigmaRows(SIGMA_Z),
      notes: [t`A class between two takes their geometric mean.`],
    }),
    ...table({
      topic: 'α γ p',
      caption: t`The puffs' coefficients and the wind's exponent`,
      headings: [t`Stability`, t`α, weak wind`, t`α, calm`, 'γ', 'p'],
      rows: Object.entries(BY_CLASS).map(([name, { alpha, gamma, p }]) => [
        name,
        ...[alpha, alpha + CALM_ALPHA_STEP, gamma, p].map((value) => places(value, 3)),
      ]),
    }),
    ...when(uses.stacks, () => [
      paragraph(
        t`A hot plume rises by CONCAWE's formula in wind and by Briggs's in calm, for its heat QH (cal/s). Weak wind lies on the line between them.`,
      ),
      ...distinct(cases, ({ coefficients: { recalled: r } }) => [
        `ΔH = ${CONCAWE_FACTOR} Q_{H}^{1/2} u^{−3/4},   ΔH = ${r.briggs_factor} Q_{H}^{1/4} (dθ/dz)^{−3/8}`,
        `Q_{H} = ${r.gas_density} × ${r.gas_specific_heat} × Q_{wet} × (T − ${r.air_temperature})`,
      ]).map(({ item }) => formula(item)),
    ]),
    ...when(uses.downwash, () => [
      paragraph(t`Where the exit speed v is under 1.5u, a stack of diameter D has downwash in place of the rise:`),
      formula('ΔH = 2D (v/u − 1.5)'),
    ]),
  ];
}

function oneHourBlocks(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    heading(t`One-hour values`),
    paragraph(
      t`Each receptor takes the highest value among the conditions that were tried. The results name that condition.`,
      uses.lid ? t`An inversion lid at height L adds mirror sources at intervals of 2L.` : '',
    ),
    ...when(uses.pointHour, () => [
      paragraph(
        t`Sources other than roads take these formulas in wind and in weak wind, for an averaging time of T minutes:`,
      ),
      ...distinct(cases, ({ coefficients }) => [
        `${PLUME},   σ_{y} = g x^{a} (T/3)^{${coefficients.recalled.averaging_exponent}}`,
      ]).map(({ item }) => formula(item)),
      formula('C = Q exp(−u²/2α²) / ((2π)^{3/2} γ) · Σ_{±} [1 + √(π/2) k exp(k²/2) erfc(−k/√2)] / η²'),
      formula('k = u x / (α η)'),
      ...inputTable(
        cases,
        { topic: 'σy', caption: t`The horizontal spread σy = g·x^a, over 3 minutes`, headings: sigmaHeadings() },
        ({ coefficients }) => sigmaRows(coefficients.sigmaY),
      ),
    ]),
  ];
}

function dustBlocks(): Block[] {
  return [
    heading(t`Dust fall`),
    paragraph(t`Each season's dust fall (t/km²/month) follows the road manual:`),
    formula(`R_{d} = Σ_{s} f_{s} · N · max(u_{s}, ${DUST.leastSpeedMS})^{−${DUST.windExponent}} · ∬ x^{−c} · x dx dθ`),
    paragraph(
      t`f and u are the share and mean speed of direction s. The integral covers the part of the source that lies upwind in that sector, from ${DUST.nearestM} m outward. N is units × days a month × a / area for a works area, and vehicles a day × days a month × a for a haul road.`,
      t`a is the base dust fall of one unit or vehicle in a day (t/km²), at 1 m and 1 m/s, and c says how fast it falls off with distance.`,
    ),
  ];
}

export function methodBlocks(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    ...scopeBlocks(cases),
    ...when(uses.roads, () => roadBlocks(uses.sections)),
    ...when(uses.points, () => pointBlocks(cases)),
    ...when(uses.oneHour, () => oneHourBlocks(cases)),
    ...hourByHourMethod(cases),
    ...when(uses.dust, dustBlocks),
    ...conversionBlocks(cases),
  ];
}
