// One building for each feature of a file.
import { listSome, mapAll, refuse } from '../faults.js';
import type { Feature } from '../geometry/features/feature.js';
import { t } from '../language.js';
import { parseNumber, plain } from '../tables/text.js';
import type { Entry } from '../tables/yaml/entry.js';
import type { Context } from './context.js';
import { loadFeatures } from './features.js';
import type { Building } from './model.js';
import { MOST_HEIGHT_M } from './schema/parts.js';

/** A Shapefile cuts names to ten letters. */
const HEIGHT_NAMES = ['height', '高さ', '建物高さ', 'measuredHeight', 'measuredHe', '計測高さ'];
const NAME_NAMES = ['name', '名称', '建物名', 'buildingID', '建物ID', 'id'];

/** Surveys write 0 or −9999 for a height that is not known. */
function heightOfM(feature: Feature, names: readonly string[]): number | undefined {
  const name = names.find((each) => feature.label(each).trim() !== '');
  if (name === undefined) return undefined;
  const heightM = parseNumber(plain(feature.label(name)).replace(/m$/, ''));
  if (heightM !== undefined && heightM <= MOST_HEIGHT_M) return heightM > 0 ? heightM : undefined;
  return refuse(
    feature.place,
    t`The property "${name}" cannot be ${feature.label(name)}.`,
    t`Write a number from 0 to ${MOST_HEIGHT_M}, in ${'m'}.`,
  );
}

/** `height` names the property that holds the heights, or stands for those that are missing. */
export async function buildingsFrom<T>(
  name: string,
  from: Entry<T>,
  height: Entry<number | string | undefined>,
  context: Context,
): Promise<Building[]> {
  const [features, given] = [await loadFeatures(from, context), height.value];
  const taken = new Set<string>();
  const read = mapAll(features, (feature, i) => {
    let own = NAME_NAMES.map((each) => feature.label(each)).find(Boolean) ?? String(i + 1);
    while (taken.has(own)) own += `-${i + 1}`;
    taken.add(own);
    const heightM = heightOfM(feature, typeof given === 'string' ? [given] : HEIGHT_NAMES);
    return { name: `${name}/${own}`, heightM, polygons: feature.polygons(), isFromFile: true };
  });
  const lacking = read.filter(({ heightM }) => heightM === undefined).map((each) => each.name);
  const fallbackM = typeof given === 'number' ? given : undefined;
  if (lacking.length === read.length && fallbackM === undefined) {
    const properties = listSome(Object.keys(features[0]!.properties), 20);
    (height.given ? height : from).refuse(
      t`No building of "${from.tableRef().file}" has a height.`,
      properties
        ? t`Set \`height\` to a number of metres, or to the property that holds it. The first has ${properties}.`
        : t`Give it in metres, such as height: 35.`,
    );
  }
  if (lacking.length > 0) {
    const [count, some] = [lacking.length, listSome(lacking, 3)];
    context.inputs.warnings.add(
      from.place,
      fallbackM === undefined
        ? t`No height is given for ${count} of the ${read.length} buildings, which are left out: ${some}.`
        : t`No height is given for ${count} of the ${read.length} buildings, which are taken as ${fallbackM} m high: ${some}.`,
      fallbackM === undefined
        ? t`To count them, fill in their heights, or set \`height\` to a number of metres.`
        : t`Check those that are near a stack.`,
    );
  }
  return read.flatMap(({ heightM = fallbackM, ...rest }) => (heightM === undefined ? [] : { ...rest, heightM }));
}
