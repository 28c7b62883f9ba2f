// The formulas that the scenario's sources and conversions call for.
import { t } from '../../language.js';
import { VERSION } from '../../package.js';
import { hasBuildingEffect } from '../../scenario/buildings.js';
import type { Case } from '../../scenario/model.js';
import { type Block, paragraph, when } from './blocks.js';
import { buildingBlocks } from './buildings.js';
import { conditionMethod } from './conditions.js';
import { conversionBlocks } from './conversions.js';
import { hourByHourMethod } from './hour-by-hour.js';
import { descriptionsOf } from './sources/kinds.js';
import { oneHourMethod } from './sources/point/method.js';
import { feelsTerrain, terrainBlocks } from './terrain.js';
import { usesOf } from './uses.js';
import { windMethod } from './weather.js';

export function methodBlocks(cases: readonly Case[]): Block[] {
  const methods = (givesFall: boolean): Block[] =>
    descriptionsOf(cases, givesFall).flatMap(({ method }) => method(cases));
  return [
    paragraph(
      cases.some(feelsTerrain)
        ? t`The values were computed with Kazashimo ${VERSION}.`
        : cases.some(hasBuildingEffect)
          ? t`The ground is taken as flat. The values were computed with Kazashimo ${VERSION}.`
          : t`The ground is taken as flat, with no buildings. The values were computed with Kazashimo ${VERSION}.`,
    ),
    ...methods(false),
    ...windMethod(cases),
    ...when(usesOf(cases).oneHour, () => oneHourMethod(cases)),
    ...conditionMethod(cases),
    ...buildingBlocks(cases),
    ...terrainBlocks(cases),
    ...hourByHourMethod(cases),
    ...methods(true),
    ...conversionBlocks(cases),
  ];
}
