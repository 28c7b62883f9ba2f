// The formulas that the scenario's sources and conversions call for.
import { FALL } from '../../../data/substances.js';
import { t } from '../../language.js';
import { VERSION } from '../../package.js';
import { hasBuildingEffect } from '../../scenario/buildings.js';
import type { Case } from '../../scenario/model.js';
import { namedIn, substanceName } from '../../wording/terms.js';
import { type Block, heading, inputTable, paragraph, when } from './blocks.js';
import { buildingBlocks } from './buildings.js';
import { asGiven, places } from './cells.js';
import { conditionMethod } from './conditions.js';
import { conversionBlocks } from './conversions.js';
import { hourByHourMethod } from './hour-by-hour.js';
import { descriptionsOf } from './sources/kinds.js';
import { oneHourMethod } from './sources/point/method.js';
import { distinct, usesOf } from './uses.js';

function scopeBlocks(cases: readonly Case[]): Block[] {
  const names = distinct(cases, (owner) =>
    [...owner.pollutants, ...(owner.seasons.length > 0 ? [FALL] : [])].map((each) =>
      substanceName(namedIn(owner, each)),
    ),
  );
  const systems = distinct(cases, ({ crs }) => (crs ? [`EPSG:${crs.epsg}`] : [])).map(({ item }) => item);
  const notes = [[t`x is east and y is north.`, ...systems].join(' ')];
  return [
    heading(t`Scope`),
    paragraph(
      t`This chapter predicts ${names.map(({ item }) => item).join(t`, `)}.`,
      cases.length > 1 ? t`The cases are ${cases.map(({ name }) => name).join(t`, `)}.` : '',
      cases.some(hasBuildingEffect)
        ? t`The ground is taken as flat. The values were computed with Kazashimo ${VERSION}.`
        : t`The ground is taken as flat, with no buildings. The values were computed with Kazashimo ${VERSION}.`,
    ),
    ...inputTable(
      cases,
      {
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

export function methodBlocks(cases: readonly Case[]): Block[] {
  const methods = (givesFall: boolean): Block[] =>
    descriptionsOf(cases, givesFall).flatMap(({ method }) => method(cases));
  return [
    ...scopeBlocks(cases),
    ...methods(false),
    ...when(usesOf(cases).oneHour, () => oneHourMethod(cases)),
    ...conditionMethod(cases),
    ...buildingBlocks(cases),
    ...hourByHourMethod(cases),
    ...methods(true),
    ...conversionBlocks(cases),
  ];
}
