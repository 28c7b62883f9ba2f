import { ROAD } from '../../../../../data/road.js';
import { CURVES } from '../../../../../data/vehicles.js';
import { t } from '../../../../language.js';
import { type Case, drivenOf } from '../../../../scenario/model.js';
import { builtInTables } from '../../../../wording/notes.js';
import { type Block, type Coefficient, formula, heading, only, paragraph, symbols, when } from '../../blocks.js';
import { distinct, inCases, PLUME, rateUnit, symbolOf, usesOf, VERTICAL } from '../../uses.js';
import { similarityCoefficients, similarityMethod } from './similarity.js';

function layoutText(cases: readonly Case[]): string[] {
  const { section } = ROAD;
  return [
    usesOf(cases).sections
      ? t`At a section, its own road is straight, with sources every ${section.nearSpacingM} m to ${section.nearReachM} m on either side, and every ${section.farSpacingM} m to ${section.farReachM} m.`
      : '',
    t`Points and grids take the integral along each road's whole length.`,
  ];
}

function gramText(cases: readonly Case[]): string {
  const amounts = distinct(cases, (owner) =>
    owner.emitted.flatMap((each) =>
      owner.perGram[each] ? `${symbolOf(cases, each)} ${owner.perGram[each].value} ${rateUnit(each, [owner])}/g` : [],
    ),
  );
  return t`V_w: the amount in one gram, ${amounts.map(({ item }) => item).join(t`, `)}`;
}

function manualMethod(cases: readonly Case[], title: string): Block[] {
  const { sigmaY, sigmaZ, puff, weakWindMS, barrierFromM } = ROAD;
  return [
    heading(title),
    paragraph(
      t`Roads follow the road manual (道路環境影響評価の技術手法). Each is a line of point sources. Wind over ${weakWindMS} m/s carries a plume:`,
    ),
    PLUME,
    VERTICAL,
    formula`\sigma_y = \frac{W}{2} + ${sigmaY.factor} L^{${sigmaY.exponent}},\quad \sigma_z = \sigma_{z0} + ${sigmaZ.factor} L^{${sigmaZ.exponent}},\quad L = \max\left(x - \frac{W}{2},\ 0\right)`,
    paragraph(t`Weaker wind gives a puff:`),
    formula`C = \frac{Q}{\left(2\pi\right)^{3/2} \alpha^2 \gamma} \left(\frac{1 - \exp\left(-l/t_0^2\right)}{2l} + \frac{1 - \exp\left(-m/t_0^2\right)}{2m}\right)`,
    formula`l = \frac{1}{2}\left(\frac{x^2+y^2}{\alpha^2} + \frac{\left(z-H\right)^2}{\gamma^2}\right),\quad m = \frac{1}{2}\left(\frac{x^2+y^2}{\alpha^2} + \frac{\left(z+H\right)^2}{\gamma^2}\right),\quad t_0 = \frac{W}{2\alpha}`,
    symbols(
      t`C: the concentration (ppm or mg/m³) | Q: the emission (ml/s or mg/s) | u: the wind speed at the source (m/s)`,
      t`H, z: the heights of the source and the receptor (m) | x, y: the distances downwind and across the wind (m) | σ_y, σ_z: the horizontal and vertical spreads (m) | W: the carriageway's width (m)`,
      t`σ_z0: the initial spread, ${sigmaZ.initialM} m, or ${sigmaZ.initialWithBarrierM} m with a barrier of ${barrierFromM} m or more | α, γ: the puff's coefficients. α is ${puff.alpha}. γ is ${puff.gammaDay} from 7:00 to 19:00, and ${puff.gammaNight} by night`,
    ),
    paragraph(...layoutText(cases), t`The annual mean is that of the 24 hours:`),
    formula`C_a = \frac{1}{24} \sum_{t}{Q_t \left(\sum_{s}{\frac{Rw_s}{uw_{ts}} fw_{ts}} + Rc \cdot fc_t\right)},\quad Q_t = \frac{V_w}{3600 \times 1000} \sum_{i}{N_{it} E_i}`,
    symbols(
      t`C_a: the annual mean (ppm or mg/m³) | Q_t: the emission of one metre in hour t (ml/m·s or mg/m·s) | Rw_s, Rc: the base concentrations of the plume from direction s and of the puff | fw_ts, uw_ts: the share and the mean speed (m/s) of direction s in hour t | fc_t: the share of weak wind in hour t | N_it, E_i: the vehicles an hour of class i, and their factor (g/km)`,
      gramText(cases),
    ),
  ];
}

export function roadMethod(cases: readonly Case[]): Block[] {
  const all = cases.filter(({ roads }) => roads.length > 0);
  const [manual, others] = [all.filter(({ similarity }) => !similarity), all.filter(({ similarity }) => similarity)];
  const titled = (title: string, some: readonly Case[]): string =>
    inCases(
      title,
      some.map(({ name }) => name),
      all,
    );
  return [
    ...when(manual.length, () =>
      manualMethod(others.length > 0 ? manual : cases, titled(t`Dispersion from roads`, manual)),
    ),
    ...when(others.length, () => [
      ...similarityMethod(others, titled(t`Dispersion from roads, by similarity theory`, others), layoutText(others)),
      ...when(
        others.some(({ hasAnnual }) => hasAnnual),
        () => [
          symbols(
            t`C_a: the annual mean (ppm or mg/m³) | Q_t: the emission of one metre in hour t (ml/m·s or mg/m·s) | D_t: the mean of the hours at the time of day t, at unit emission (s/m²) | N_it, E_i: the vehicles an hour of class i, and their factor (g/km)`,
            gramText(others),
          ),
        ],
      ),
    ]),
  ];
}

function manualCoefficients({ observations, roadExponent }: Case): Coefficient[] {
  const { sigmaY, sigmaZ, puff } = ROAD;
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
  ];
}

export function roadCoefficients(owner: Case): Coefficient[] {
  const [{ roads }, inTable] = [owner, t`In the chapter's tables`];
  return [
    ...(owner.similarity ? similarityCoefficients : manualCoefficients)(owner),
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
