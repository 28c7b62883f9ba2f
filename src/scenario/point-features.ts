// Receptors from the points of a GIS or CAD file. Their properties go by the headings of a table of receptors.
import { rollup } from 'd3-array';
import { type Pollutant, POLLUTANTS } from '../../data/substances.js';
import { listSome, mapAll, refuse } from '../faults.js';
import type { Feature } from '../geometry/features/feature.js';
import { t } from '../language.js';
import { keyOf, parseNumber } from '../tables/text.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import { loadFeatures } from './features.js';
import { backgroundColumns, type PointRow, RECEPTOR_COLUMNS } from './point-table.js';
import { andOwn, rowOf } from './pollutants.js';
import { MOST_HEIGHT_M } from './schema/parts.js';

const firstGiven = (feature: Feature, names: readonly string[]): string | undefined =>
  names.find((name) => feature.label(name).trim() !== '');

function numberIn(feature: Feature, names: readonly string[], most: number, unit: string): number | undefined {
  const name = firstGiven(feature, names);
  if (name === undefined) return undefined;
  const value = parseNumber(feature.label(name)) ?? NaN;
  return value >= 0 && value <= most
    ? value
    : refuse(
        feature.place,
        t`The property "${name}" cannot be ${feature.label(name)}.`,
        t`Write a number from 0 to ${most}, in ${unit}.`,
      );
}

/** In GIS, a `z` is as often the ground's elevation. */
const HEIGHT_NAMES = RECEPTOR_COLUMNS.height.names.filter((name) => name !== 'z');

export async function readPointFeatures<T>(entry: Entry<T>, context: Context): Promise<PointRow[]> {
  const { root, inputs } = context;
  const features = await loadFeatures(entry, context);
  const [place, columns, pollutants] = [
    { file: entry.tableRef().file },
    backgroundColumns(context),
    andOwn(POLLUTANTS, root),
  ];
  const namesOf = (pollutant: Pollutant): readonly string[] => columns[pollutant]!.names;
  const used = new Set([...HEIGHT_NAMES, ...pollutants.flatMap(namesOf)].map(keyOf));
  const unused = [...new Set(features.flatMap(({ properties }) => Object.keys(properties)))].filter(
    (name) => /高|h[ei]{2}g|^z$|background|バックグラ|no2|nox|spm|so2/.test(keyOf(name)) && !used.has(keyOf(name)),
  );
  if (unused.length > 0)
    inputs.warnings.add(
      place,
      t`The property ${listSome(unused)} is not used.`,
      t`Name a height above the ground "height", and a background "BG_NO2" or the like, with no unit.`,
    );
  const rows = mapAll(features, (feature): PointRow => {
    const backgrounds = pollutants.map((each) => {
      const { mostAnnualMean, unit } = rowOf(root, each);
      return [each, numberIn(feature, namesOf(each), mostAnnualMean, unit)] as const;
    });
    return {
      name: feature.label(firstGiven(feature, RECEPTOR_COLUMNS.name.names) ?? 'name').trim(),
      place: feature.place,
      at: feature.position(),
      heightM: numberIn(feature, HEIGHT_NAMES, MOST_HEIGHT_M, 'm'),
      background: Object.fromEntries(backgrounds.filter(([, value]) => value !== undefined)),
    };
  });
  const blank = rows.find(({ heightM }) => heightM === undefined);
  if (blank && rows.some(({ heightM }) => heightM !== undefined))
    inputs.warnings.add(blank.place, t`A blank height is taken as 1.5 m.`, t`Write each height.`);
  const counts = rollup(
    rows,
    (alike) => alike.length,
    ({ name }) => name,
  );
  const isNumbered = (name: string): boolean => name === '' || counts.get(name)! > 1;
  if (rows.some(({ name }) => isNumbered(name)))
    inputs.warnings.add(
      place,
      t`Points with no name, or with the same name, are numbered in the file's order.`,
      t`To name them, give each its own "name" (名称).`,
    );
  return rows.map((row, i) => (isNumbered(row.name) ? { ...row, name: `${row.name || 'point'}-${i + 1}` } : row));
}
