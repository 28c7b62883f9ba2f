// How the ground's height enters the prediction.
import { PLUME_PATH } from '../../../data/point.js';
import { t } from '../../language.js';
import { type Case, type Terrain, isFumigation } from '../../scenario/model.js';
import { significant } from '../../wording/numbers.js';
import { type Block, type Coefficient, formula, heading, joined, only, paragraph, symbols } from './blocks.js';
import { distinct, inCases } from './uses.js';

export const feelsTerrain = ({ terrain, points }: Case): boolean => terrain !== undefined && points.length > 0;

function dataText({ kinds, gapsM }: Terrain): string {
  const names = {
    'gsi-gml': t`GML of the Fundamental Geospatial Data`,
    'gsi-tiles': t`elevation tiles`,
    geotiff: 'GeoTIFF',
  };
  const data = kinds.map(({ kind, cellM }) => t`${names[kind]}, in cells of about ${significant(cellM, 1)} m`);
  return joined(
    data.length > 0
      ? t`Heights that are not stated were interpolated in a digital elevation model (${data.join(t`; `)}).`
      : t`The heights of the ground are as stated.`,
    gapsM === undefined ? '' : t`Water and gaps in it are at ${gapsM} m.`,
  );
}

export function terrainBlocks(all: readonly Case[]): Block[] {
  const cases = all.filter(feelsTerrain);
  if (cases.length === 0) return [];
  const texts = (of: (terrain: Terrain) => string): string[] =>
    distinct(cases, ({ terrain }) => [of(terrain!)]).map(({ item, cases: some }) => inCases(item, some, all));
  const has = (test: (owner: Case) => boolean, text: string): string => (cases.some(test) ? text : '');
  return [
    heading(t`Terrain`),
    paragraph(
      t`Where a receptor's ground is higher than the source's, the effective height is corrected as follows, and the receptor stands on its own ground. Lower ground counts as level.`,
    ),
    formula`H_t = H_e - \left(1 - T\right) \min\left(H_e, h\right)`,
    symbols(
      t`H_t, H_e: the corrected effective height, and that on level ground (m) | h: the receptor's ground less the source's (m) | T: the plume path coefficient`,
    ),
    paragraph(
      ...texts(({ stablePath }) =>
        stablePath === PLUME_PATH.usual
          ? t`T is ${stablePath}.`
          : t`T is ${stablePath} in classes E to G, and ${PLUME_PATH.usual} in the others.`,
      ),
      ...texts(dataText),
      has(
        ({ points }) => points.some(({ footprint }) => footprint.kind !== 'point'),
        t`An area or a route has the mean ground of its outline.`,
      ),
      has(
        ({ oneHours }) => oneHours.some(({ lidM }) => lidM !== undefined),
        t`A lid keeps its height above the ground.`,
      ),
      has(({ oneHours }) => oneHours.some(isFumigation), t`Fumigation is for level ground.`),
      t`Roads and dust fall are not corrected, and the terrain's effect on the wind is not modelled.`,
    ),
  ];
}

export const terrainCoefficients = (owner: Case): Coefficient[] =>
  only(feelsTerrain(owner), [t`Terrain: the plume path coefficient T`, String(PLUME_PATH.usual), 'recalled']);
