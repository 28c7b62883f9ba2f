// The roads' similarity model, as the method states it.
import { GOLDER, RAISED_M, SIMILARITY } from '../../../../../data/similarity.js';
import { STABILITIES } from '../../../../../data/weather.js';
import { perObukhovM } from '../../../../dispersion/surface-layer.js';
import { t } from '../../../../language.js';
import type { Case } from '../../../../scenario/model.js';
import { type Block, type Coefficient, formula, heading, paragraph, symbols, table, when } from '../../blocks.js';
import { inputTable } from '../../by-case.js';
import { asGiven, places } from '../../cells.js';
import { distinct, VERTICAL } from '../../uses.js';

/** `title` names the cases, if others follow the manual. `layout` says how a road is taken as points. */
export function similarityMethod(cases: readonly Case[], title: string, layout: string[]): Block[] {
  const { vonKarman, psi, sigmaV, layerM, vertical, lateral, slowestMS, calmMS, nearestM } = SIMILARITY;
  const isRaised = cases.some(({ roads }) => roads.some(({ shape }) => shape.sourceHeightM > RAISED_M));
  return [
    heading(title),
    paragraph(
      t`Here roads follow a model by similarity theory (Venkatram and others, 2013), on which the US EPA's R-LINE is based. It is not the method of the road manual (道路環境影響評価の技術手法), whose formula ignores stability. Each road is a line of point sources. One gives a plume downwind, and a part that meanders all round:`,
    ),
    formula`C = \frac{Q V}{\sqrt{2\pi} \sigma_z U} \left(\frac{1-f}{\sqrt{2\pi} \sigma_y} \exp\left(-\frac{y^2}{2\sigma_y^2}\right) + \frac{f}{2\pi R}\right)`,
    VERTICAL,
    formula`\sigma_z = \sqrt{s^2 + \sigma_{z0}^2},\quad \sigma_y = \sqrt{\left(\frac{W}{2}\right)^2 + \left(${lateral.factor} \frac{\sigma_v}{u_*} s k\right)^2},\quad f = \frac{2\sigma_v^2}{U^2},\quad r = \frac{u_*}{U}`,
    formula`U = \sqrt{2\sigma_v^2 + u\left(z_m\right)^2},\quad z_m = \sigma_z \sqrt{\frac{2}{\pi}} \exp\left(-\frac{H^2}{2\sigma_z^2}\right) + H \mathrm{erf}\left(\frac{H}{\sqrt{2} \sigma_z}\right)`,
    formula`u\left(z\right) = \frac{u_*}{${vonKarman}} \left(\ln\frac{z}{z_0} - \psi\left(\frac{z}{L}\right) + \psi\left(\frac{z_0}{L}\right)\right),\quad \sigma_v = \sqrt{\left(${sigmaV.convective} w_*\right)^2 + \left(${sigmaV.mechanical} u_*\right)^2}`,
    paragraph(t`In stable and neutral air:`),
    formula`s = \frac{${vertical.factor} r x}{1 + ${vertical.stable} r \left(x/L\right)^{2/3}},\quad k = 1 + \frac{${lateral.stable} s}{L},\quad w_* = 0,\quad \psi\left(\zeta\right) = -${psi.factor} \left(1 - \exp\left(-${psi.rate} \zeta\right)\right)`,
    paragraph(t`In unstable air:`),
    formula`s = ${vertical.factor} r x \left(1 - \frac{${vertical.unstable} r x}{L}\right),\quad k = \left(1 - \frac{s}{L}\right)^{-1/2},\quad w_* = u_* \left(-\frac{${layerM}}{${vonKarman} L}\right)^{1/3}`,
    formula`\psi\left(\zeta\right) = 2 \ln\frac{1+p}{2} + \ln\frac{1+p^2}{2} - 2 \arctan p + \frac{\pi}{2},\quad p = \left(1 - ${psi.unstable} \zeta\right)^{1/4}`,
    symbols(
      t`C: the concentration (ppm or mg/m³) | Q: the emission (ml/s or mg/s) | U: the plume's speed (m/s) | f: the share that meanders | R: the distance from the source, of ${nearestM} m at least | z_m: the plume's mean height (m)`,
      t`H, z: the heights of the source and the receptor (m) | x, y: the distances downwind and across the wind (m) | σ_y, σ_z: the horizontal and vertical spreads (m) | W: the carriageway's width (m)`,
      t`σ_z0: the initial spread (m), as in the table of road shapes | z_0: the roughness length (m) | u_*, w_*: the friction velocity and the convective velocity (m/s) | L: the Obukhov length (m) | σ_v: the crosswind's fluctuation, of ${sigmaV.leastMS} m/s at least`,
    ),
    paragraph(
      t`σz, U and f are solved together: at x for the plume, which is nothing upwind, and at R for what meanders. Below twice the roughness length, the wind is that at this height.`,
      t`The friction velocity follows from the wind at the anemometer.`,
      cases.some(({ oneHours }) => oneHours.some(({ speedAt }) => speedAt === 'source'))
        ? t`A one-hour speed that is stated at the source is taken as measured at the source's height.`
        : '',
      t`Wind under ${slowestMS} m/s counts as that. From there more of it meanders, and all of it at ${calmMS} m/s or less. A barrier counts only in the source's height and the initial spread.`,
      ...layout,
    ),
    paragraph(
      t`The model has been compared with measurements only over open, level ground with no traffic.`,
      isRaised
        ? t`It has not been checked for a source over ${RAISED_M} m high. In stable air it keeps such a plume aloft, so its low values near the ground are not to be relied on.`
        : '',
    ),
    ...inputTable(
      cases,
      {
        topic: t`Roughness and anemometer`,
        caption: t`The roughness length, and the anemometer's height`,
        headings: [t`Roughness length z₀ (m)`, t`Anemometer's height (m)`],
      },
      ({ similarity, anemometerHeightM }) => [[similarity!.roughnessM, anemometerHeightM].map(asGiven)],
    ),
    ...table({
      topic: t`Obukhov length`,
      caption: t`1/L (1/m) by stability, from Golder's curves`,
      headings: ['z₀ (m)', ...STABILITIES],
      rows: distinct(cases, ({ similarity }) => [similarity!.roughnessM]).map(({ item }) => [
        asGiven(item),
        ...STABILITIES.map((name) => places(perObukhovM(name, item), 4)),
      ]),
    }),
    ...when(
      cases.some(({ hasAnnual }) => hasAnnual),
      () => [
        paragraph(
          t`Each hour of the weather is computed with its own wind and class, and hours with no class are left out. The annual mean is that of the 24 hours of the day:`,
        ),
        formula`C_a = \frac{1}{24} \sum_{t}{Q_t D_t},\quad Q_t = \frac{V_w}{3600 \times 1000} \sum_{i}{N_{it} E_i}`,
      ],
    ),
  ];
}

export function similarityCoefficients({ similarity }: Case): Coefficient[] {
  const { psi, sigmaV, vertical, lateral, layerM, slowestMS, calmMS } = SIMILARITY;
  const row = (name: string, values: object, standing: Coefficient[2]): Coefficient => [
    name,
    Object.values(values).join(', '),
    standing,
  ];
  return [
    row(t`Similarity model: s and σy`, [...Object.values(vertical), ...Object.values(lateral)], 'recalled'),
    row(t`Similarity model: ψ and σv`, [...Object.values(psi), ...Object.values(sigmaV)], 'recalled'),
    row(
      t`Similarity model: a and b of 1/L = a + b·log z₀, for A to F`,
      Object.values(GOLDER)
        .slice(0, -1)
        .map((each) => `(${each.join(', ')})`),
      'recalled',
    ),
    row(t`Similarity model: the unstable layer (m), and the speeds of calm (m/s)`, [layerM, slowestMS, calmMS], 'ours'),
    row(t`Similarity model: the roughness length (m)`, [similarity!.roughnessM], 'given'),
  ];
}
