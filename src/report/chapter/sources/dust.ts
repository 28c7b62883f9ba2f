import { sum } from 'd3-array';
import { DUST, HAUL_SURFACES } from '../../../../data/dust.js';
import { t } from '../../../language.js';
import type { Case } from '../../../scenario/model.js';
import { groupName } from '../../../wording/terms.js';
import { type Block, type Coefficient, formula, heading, paragraph, symbols } from '../blocks.js';
import { inputTable } from '../by-case.js';
import { asGiven, digits, places } from '../cells.js';

export function dustMethod(): Block[] {
  return [
    heading(t`Dust fall`),
    paragraph(t`Each season's dust fall (t/km²/month) follows the road manual:`),
    formula`R_d = \sum_{s}{f_s N \left(\max\left(u_s,\ ${DUST.leastSpeedMS}\right)\right)^{-${DUST.windExponent}} \iint{x^{-c} x\, dx\, d\theta}}`,
    symbols(
      t`R_d: the dust fall (t/km²/month) | f_s, u_s: the share and the mean speed (m/s) of direction s | N: units × days a month × a / area for a works area, and vehicles a day × days a month × a for a haul road | a: the base dust fall of one unit or vehicle in a day, at 1 m and 1 m/s (t/km²) | c: the exponent of distance | x, θ: the distance (m) and the angle, over the part of the source that lies upwind in that sector, from ${DUST.nearestM} m outward`,
    ),
  ];
}

export function dustInputs(cases: readonly Case[]): Block[] {
  return [
    heading(t`Dust sources`),
    ...inputTable(
      cases,
      {
        caption: t`Dust sources`,
        headings: [
          t`Source`,
          t`Group`,
          t`Area (m²)`,
          t`Unit-days a month`,
          t`Vehicles a month`,
          t`Base dust fall a`,
          t`Exponent c`,
          'N',
        ],
      },
      ({ dust }) =>
        dust.map(({ source, group, kind, regions, strength, a, c }) => {
          const areaM2 = sum(regions, (each) => each.areaM2);
          const amounts = kind === 'area' ? [(strength * areaM2) / a, undefined] : [undefined, strength / a];
          return [
            source,
            groupName(group),
            places(areaM2, 0),
            ...amounts.map((value) => asGiven(a > 0 ? value : undefined)),
            asGiven(a),
            asGiven(c),
            digits(strength),
          ];
        }),
    ),
  ];
}

export function dustCoefficients({ dust }: Case): Coefficient[] {
  const surfaces = new Set<number>(Object.values(HAUL_SURFACES));
  return [
    [t`Dust fall: the wind's exponent`, String(DUST.windExponent), 'read'],
    [t`Dust fall: the reference value`, String(DUST.reference), 'read'],
    ...dust
      .filter(({ kind, a }) => kind === 'route' && surfaces.has(a))
      .map(({ a, c }): Coefficient => [t`Haul road: a and c`, `${a}, ${c}`, 'read']),
  ];
}
