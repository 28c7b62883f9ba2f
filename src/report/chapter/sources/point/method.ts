import { FUEL_DIVISOR } from '../../../../../data/machinery.js';
import { BY_CLASS, CALM_ALPHA_STEP, CONCAWE_FACTOR, SIGMA_Z, type SigmaPieces } from '../../../../../data/point.js';
import { t } from '../../../../language.js';
import type { Case } from '../../../../scenario/model.js';
import {
  type Block,
  type Coefficient,
  formula,
  heading,
  inputTable,
  only,
  paragraph,
  table,
  when,
} from '../../blocks.js';
import { asGiven, type Cell, places } from '../../cells.js';
import { distinct, inCases, PLUME, pointsName, recalledRows, standingOf, usesOf, VERTICAL } from '../../uses.js';

function sigmaRows(pieces: Record<string, SigmaPieces>): Cell[][] {
  return Object.entries(pieces).flatMap(([name, own]) =>
    own.map(([a, g, upToM], i) => [name, `${own[i - 1]?.[2] ?? 0} – ${upToM ?? ''}`, asGiven(a), asGiven(g)]),
  );
}

const CALM = 'C = Q / ((2π)^{3/2} γ) · Σ_{±} 1/η²,   η² = R² + (α h/γ)²,   h = z ± H';

const sigmaHeadings = (): string[] => [t`Stability`, t`Distance (m)`, 'a', 'g'];

export function pointMethod(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    heading(pointsName(cases)),
    ...when(
      cases.some(({ hasAnnual }) => hasAnnual),
      () => [
        paragraph(
          t`These follow the NOx manual (窒素酸化物総量規制マニュアル), with its long-term formulas for wind of 1.0 m/s and over, weak wind of 0.5 to 0.9 m/s, and calm, in that order:`,
        ),
        formula(`C = Q / (√(2π) (π/8) R σ_{z} u) · V,   ${VERTICAL}`),
        formula('C = Q / (√(2π) (π/8) γ) · Σ_{±} exp(−u²h²/2γ²η²) / η²'),
        formula(CALM),
        paragraph(
          t`Q is the emission while working (ml/s or mg/s), R the horizontal distance, H the effective height and z the receptor's (m), and u the wind speed at the outlet (m/s). The first two reach only the sector downwind. The annual mean sums each kind of weather by its share, times (working hours a day / 24) × (working days / 365). Areas and routes are integrated.`,
          uses.smoothing ? t`Between the centres of two sectors, values are interpolated linearly.` : '',
        ),
      ],
    ),
    ...when(!cases.some(({ hasAnnual }) => hasAnnual), () => [
      paragraph(
        t`These follow the NOx manual (窒素酸化物総量規制マニュアル). Q is the emission, H the effective height, z the receptor's height, R its distance and u the wind at the outlet. Calm takes:`,
      ),
      formula(CALM),
      formula(VERTICAL),
    ]),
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
        ...distinct(cases, ({ coefficients: { recalled } }) =>
          recalled.concawe_from > 1 ? [t`So does wind under ${recalled.concawe_from} m/s at the top.`] : [],
        ).map(({ item, cases: some }) => inCases(item, some, cases)),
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

export function oneHourMethod(cases: readonly Case[]): Block[] {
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

export function pointCoefficients(owner: Case): Coefficient[] {
  const uses = usesOf([owner]);
  const [{ classSpeeds }, row] = [owner.coefficients, recalledRows(owner)];
  const inTable = t`In the chapter's tables`;
  const hasEngineTable = owner.points.some(({ items }) =>
    items.some(({ rating }) => rating?.kind === 'machine' && rating.isBuiltIn),
  );
  return [
    [t`σz, the puffs' α and γ, and the wind's exponent p`, inTable, 'read'],
    [t`σ of a class between two`, t`Geometric mean`, 'recalled'],
    [t`The speeds that the classes stand for (m/s)`, classSpeeds.join(', '), standingOf(owner, 'class_speeds')],
    ...only(owner.observations?.scheme === 'net-radiation' || owner.observations?.scheme === 'insolation', [
      t`Stability by radiation, from 2 m/s up`,
      'A – G',
      standingOf(owner, 'stability_by_radiation'),
    ]),
    ...only(owner.observations?.scheme === 'cloud', [t`Stability by insolation and cloud`, 'A – G', 'read']),
    ...only(
      uses.stacks,
      [t`CONCAWE's factor`, String(CONCAWE_FACTOR), 'read'],
      row(t`Flue gas: density (g/Nm³)`, 'gas_density'),
      row(t`Flue gas: specific heat (cal/g·K)`, 'gas_specific_heat'),
      row(t`Air temperature (°C)`, 'air_temperature'),
      row(t`Briggs's factor`, 'briggs_factor'),
      row(t`dθ/dz by day (K/m)`, 'gradient_day'),
      row(t`dθ/dz by night (K/m)`, 'gradient_night'),
      row(t`The speed to which weak wind's rise is interpolated (m/s)`, 'weak_rise_speed'),
    ),
    ...only(
      uses.pointHour,
      [t`σy, and the one-hour formulas`, inTable, 'recalled'],
      row(t`σy: the exponent of averaging time`, 'averaging_exponent'),
    ),
    ...only(uses.machines, [t`Machines: the fuel rate's divisor`, String(FUEL_DIVISOR), 'read']),
    ...only(hasEngineTable, [t`Machines: EM and b`, inTable, 'recalled']),
    ...only(
      uses.ships,
      row(t`Ships: the NOx factor`, 'ship_nox_factor'),
      row(t`Ships: the NOx exponent`, 'ship_nox_exponent'),
    ),
  ];
}
