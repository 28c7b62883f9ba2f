import { FUEL_DIVISOR } from '../../../../../data/machinery.js';
import { BY_CLASS, CALM_ALPHA_STEP, CONCAWE_FACTOR, SIGMA_Z, type SigmaPieces } from '../../../../../data/point.js';
import { t } from '../../../../language.js';
import type { Case } from '../../../../scenario/model.js';
import { type Block, type Coefficient, formula, heading, only, paragraph, symbols, table, when } from '../../blocks.js';
import { inputTable } from '../../by-case.js';
import { asGiven, type Cell, places } from '../../cells.js';
import { distinct, inCases, PLUME, recalledRows, standingOf, usesOf, VERTICAL } from '../../uses.js';
import { carParkMethod } from './car-parks.js';

function sigmaRows(pieces: Record<string, SigmaPieces>): Cell[][] {
  return Object.entries(pieces).flatMap(([name, own]) =>
    own.map(([a, g, upToM], i) => [name, `${own[i - 1]?.[2] ?? 0} – ${upToM ?? ''}`, asGiven(a), asGiven(g)]),
  );
}

const CALM = formula`C = \frac{Q}{\left(2\pi\right)^{3/2} \gamma} \left(\frac{1}{\eta_1^2} + \frac{1}{\eta_2^2}\right)`;
const ETAS = formula`\eta_1^2 = R^2 + \frac{\alpha^2}{\gamma^2}\left(z-H\right)^2,\quad \eta_2^2 = R^2 + \frac{\alpha^2}{\gamma^2}\left(z+H\right)^2`;

const sigmaHeadings = (): string[] => [t`Stability`, t`Distance (m)`, 'a', 'g'];

function dispersionMethod(cases: readonly Case[]): Block[] {
  const hasAnnual = cases.some((owner) => owner.hasAnnual);
  return [
    heading(t`Dispersion from point and area sources`),
    paragraph(t`These follow the NOx manual (窒素酸化物総量規制マニュアル).`),
    ...when(hasAnnual, () => [
      paragraph(t`In wind of 1.0 m/s and over, the long-term plume:`),
      formula`C = \frac{Q}{\sqrt{2\pi} \frac{\pi}{8} R \sigma_z u} V`,
      paragraph(t`In weak wind of 0.5 to 0.9 m/s, the long-term puff:`),
      formula`C = \frac{Q}{\sqrt{2\pi} \frac{\pi}{8} \gamma} \left(\frac{1}{\eta_1^2} \exp\left(-\frac{u^2 \left(z-H\right)^2}{2\gamma^2 \eta_1^2}\right) + \frac{1}{\eta_2^2} \exp\left(-\frac{u^2 \left(z+H\right)^2}{2\gamma^2 \eta_2^2}\right)\right)`,
    ]),
    ...[paragraph(t`In calm, the puff:`), CALM, paragraph(t`In these:`), VERTICAL, ETAS],
    symbols(
      t`C: the concentration (ppm or mg/m³) | Q: the emission (ml/s or mg/s) | u: the wind speed at the source (m/s)`,
      t`R: the horizontal distance (m) | H, z: the effective height of the source, and the receptor's height (m) | σ_z: the vertical spread (m) | α, γ: the puff's coefficients`,
    ),
    ...when(hasAnnual, () => [
      paragraph(
        t`Wind and weak wind reach only the sector downwind. The annual mean sums each kind of weather by its share, times (working hours a day / 24) × (working days / 365). Areas and routes are integrated.`,
        usesOf(cases).smoothing ? t`Between the centres of two sectors, values are interpolated linearly.` : '',
      ),
    ]),
    ...table({
      topic: t`Vertical spread`,
      isAppended: true,
      caption: t`The vertical spread σz = g·x^a`,
      headings: sigmaHeadings(),
      rows: sigmaRows(SIGMA_Z),
      notes: [t`A class between two takes their geometric mean.`],
    }),
    ...table({
      topic: t`Puff coefficients`,
      isAppended: true,
      caption: t`The puffs' coefficients and the wind's exponent`,
      headings: [t`Stability`, t`α, weak wind`, t`α, calm`, 'γ', 'p'],
      rows: Object.entries(BY_CLASS).map(([name, { alpha, gamma, p }]) => [
        name,
        ...[alpha, alpha + CALM_ALPHA_STEP, gamma, p].map((value) => places(value, 3)),
      ]),
    }),
  ];
}

function riseMethod(cases: readonly Case[]): Block[] {
  const recalled = distinct(cases, ({ coefficients }) => [coefficients.recalled]).map(({ item }) => item);
  const { downwash } = usesOf(cases);
  return [
    heading(t`Effective stack height`),
    paragraph(
      t`A hot plume rises by CONCAWE's formula in wind and by Briggs's in calm. Weak wind lies on the line between them.`,
      ...distinct(cases, ({ coefficients: { recalled: r } }) =>
        r.concawe_from > 1 ? [t`So does wind under ${r.concawe_from} m/s at the top.`] : [],
      ).map(({ item, cases: some }) => inCases(item, some, cases)),
    ),
    ...recalled.flatMap((r) => [
      formula`\Delta H = ${CONCAWE_FACTOR} Q_H^{1/2} u^{-3/4},\quad \Delta H = ${r.briggs_factor} Q_H^{1/4} \left(\frac{d\theta}{dz}\right)^{-3/8}`,
      formula`Q_H = ${r.gas_density} \times ${r.gas_specific_heat} \times Q_w \left(T - ${r.air_temperature}\right)`,
    ]),
    ...when(downwash, () => [
      paragraph(t`Where the exit speed is under 1.5 times the wind's, there is downwash in place of the rise:`),
      formula`\Delta H = 2D \left(\frac{v}{u} - 1.5\right)`,
    ]),
    symbols(
      t`ΔH: the rise above the stack's top (m) | Q_H: the heat emitted (cal/s) | Q_w, T: the wet gas (Nm³/s), and its temperature (°C) | dθ/dz: the gradient of potential temperature, ${recalled[0]!.gradient_day} K/m by day and ${recalled[0]!.gradient_night} K/m by night`,
      downwash ? t`D, v: the tip's inner diameter (m), and the exit speed (m/s)` : '',
    ),
  ];
}

function machineMethod(cases: readonly Case[]): Block[] {
  const isWeighed = cases.some(({ points }) =>
    points.some(({ items }) => items.some(({ rating }) => rating?.kind === 'machine' && rating.isWeighed)),
  );
  return [
    heading(t`Emission of machines`),
    formula`Q = P \times \mathrm{EM} \times \frac{\mathrm{Br}}{${FUEL_DIVISOR}\, b}`,
    symbols(
      t`Q: the emission (g/h) | P: the rated power (kW) | EM: the engine's emission factor (g/kWh) | Br: the fuel rate at work (g/kWh) | b: the test cycle's fuel rate (g/kWh)`,
    ),
    ...when(isWeighed, () => [paragraph(t`Where the fuel was weighed, Br is ${FUEL_DIVISOR} times the weighed rate.`)]),
  ];
}

function shipMethod(cases: readonly Case[]): Block[] {
  return [
    heading(t`Emission of ships`),
    paragraph(t`NOx and SOx are these volumes (Nm³/h). SPM is the fuel times its factor.`),
    ...distinct(cases, ({ coefficients: { recalled } }) => [
      formula`\mathrm{NOx} = ${recalled.ship_nox_factor} \left(P A\right)^{${recalled.ship_nox_exponent}},\quad \mathrm{SOx} = W \times \frac{s}{100} \times \frac{22.4}{32}`,
    ]).map(({ item }) => item),
    symbols(t`P, A: the rated power (PS), and the load | W, s: the fuel (kg/h), and its sulphur (%)`),
  ];
}

export function pointMethod(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    ...dispersionMethod(cases),
    ...when(uses.stacks, () => riseMethod(cases)),
    ...when(uses.machines, () => machineMethod(cases)),
    ...when(uses.ships, () => shipMethod(cases)),
    ...carParkMethod(cases),
  ];
}

export function oneHourMethod(cases: readonly Case[]): Block[] {
  const uses = usesOf(cases);
  return [
    heading(t`One-hour values`),
    paragraph(
      t`Each receptor takes the highest value among the conditions that were tried. The results name that condition.`,
      uses.lid ? t`An inversion lid adds mirror sources at intervals of twice its height.` : '',
    ),
    ...when(uses.pointHour, () => [
      paragraph(t`Sources other than roads take these formulas in wind and in weak wind:`),
      PLUME,
      formula`C = \frac{Q}{\left(2\pi\right)^{3/2} \gamma} \exp\left(-\frac{u^2}{2\alpha^2}\right) \sum_{i}{\frac{1}{\eta_i^2} \left(1 + \sqrt{\frac{\pi}{2}} k_i \exp\left(\frac{k_i^2}{2}\right) \mathrm{erfc}\left(-\frac{k_i}{\sqrt{2}}\right)\right)}`,
      ...distinct(cases, ({ coefficients }) => [
        formula`\sigma_y = g x^a \left(\frac{T}{3}\right)^{${coefficients.recalled.averaging_exponent}},\quad k_i = \frac{u x}{\alpha \eta_i}`,
      ]).map(({ item }) => item),
      symbols(
        t`x, y: the distances downwind and across the wind (m) | σ_y: the horizontal spread (m) | T: the averaging time (minutes)`,
      ),
      ...inputTable(
        cases,
        {
          topic: t`Horizontal spread`,
          isAppended: true,
          caption: t`The horizontal spread σy = g·x^a, over 3 minutes`,
          headings: sigmaHeadings(),
        },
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
