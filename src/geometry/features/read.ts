// The one reader of GIS and CAD files.
import { extname } from 'node:path';
import { listSome, mapAllAsync, type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import type { Inputs } from '../../tables/files.js';
import { Labelled } from '../../tables/labels.js';
import { sameLabel } from '../../tables/text.js';
import type { Crs } from '../crs.js';
import { MOST_COORDINATE_M } from '../plane.js';
import { Feature } from './feature.js';
import { geojsonLayers } from './geojson.js';
import { type FeatureRef, type Layer, positionsOf, stemOf } from './layer.js';
import { projectionOf } from './projection.js';

type Reader = (bytes: Uint8Array, file: string, inputs: Inputs) => Promise<Layer[]>;

const zipped: Reader = async (bytes, file) => {
  const entries = (await import('../../tables/archive.js')).openArchive(bytes, file);
  if (entries.some(({ name }) => /\.(shp|shx|dbf)$/i.test(name)))
    return (await import('./shapefile.js')).zippedLayers(entries, file);
  const kmls = entries.filter(({ name }) => /\.kml$/i.test(name));
  if (kmls.length === 0)
    refuse(
      { file },
      t`This zip file holds no Shapefile or KML.`,
      t`Unpack it, and name only the files that are needed.`,
    );
  const { kmlLayers } = await import('./kml.js');
  const layers = kmls.flatMap((entry) => kmlLayers(entry.bytes(), `${file}/${entry.name}`));
  // The first file may only link to the others.
  const filled = layers.filter((layer) => layer.read().features.length > 0);
  return filled.length > 0 ? filled : layers;
};

const partOfShapefile: Reader = (_, file) =>
  refuse({ file }, t`This is only one part of a Shapefile.`, t`Name "${stemOf(file)}.shp" instead.`);

const otherCad: Reader = (_, file) =>
  refuse({ file }, t`Drawings of this format are not read.`, t`In CAD, save it as DXF (ASCII).`);

/** By a file's ending. Any other is GeoJSON. */
const READERS: Record<string, Reader> = {
  '.shp': async (_, file, inputs) => (await import('./shapefile.js')).looseLayers(file, inputs),
  '.zip': zipped,
  '.kmz': zipped,
  '.gpkg': async (bytes, file) => (await import('./geopackage.js')).geopackageLayers(bytes, file),
  '.kml': async (bytes, file) => (await import('./kml.js')).kmlLayers(bytes, file),
  '.gml': async (bytes, file) => (await import('./citygml.js')).cityLayers(bytes, file),
  '.dxf': async (bytes, file) => (await import('./dxf/layers.js')).dxfLayers(bytes, file),
  ...Object.fromEntries(['.dbf', '.shx', '.prj'].map((ending) => [ending, partOfShapefile])),
  ...Object.fromEntries(['.dwg', '.jww', '.sfc', '.p21'].map((ending) => [ending, otherCad])),
};

const readerOf = (file: string): Reader | undefined => READERS[extname(file).toLowerCase()];

/** Whether a file's ending is that of features, and not of a table or a picture. */
export const holdsFeatures = (file: string): boolean => /json$/i.test(file) || readerOf(file) !== undefined;

const MOST_LISTED_LAYERS = 60;

function chosenLayers(layers: Layer[], { file, layers: wanted, isEveryLayer }: FeatureRef, namedAt: Place): Layer[] {
  const names = [...new Set(layers.map(({ name }) => name))];
  const remedy = (): string => t`Set \`layer\` to one of ${listSome(names, MOST_LISTED_LAYERS)}.`;
  if (layers.length === 0) return [];
  if (!wanted)
    return names.length === 1 || isEveryLayer
      ? layers
      : refuse(namedAt, t`"${file}" has ${names.length} layers, and none is chosen.`, remedy());
  const chosen = wanted.flatMap((name) => {
    const exact = layers.filter((layer) => layer.name === name);
    const found = exact.length > 0 ? exact : layers.filter((layer) => sameLabel(layer.name, name));
    return found.length > 0 ? found : refuse(namedAt, t`"${file}" has no layer "${name}".`, remedy());
  });
  return [...new Set(chosen)];
}

async function featuresIn(layers: Layer[], ref: FeatureRef, crs: Crs | undefined, inputs: Inputs): Promise<Feature[]> {
  const { file } = ref;
  let contents = layers.map((layer) => layer.read());
  const passedOver = new Map<string, number>();
  for (const [kind, count] of [...new Set(contents.map((each) => each.passedOver))].flatMap((each) => [
    ...(each ?? []),
  ]))
    passedOver.set(kind, (passedOver.get(kind) ?? 0) + count);
  const unread = listSome([...passedOver].map(([kind, count]) => `${kind} × ${count}`));
  const redraw = (): string => t`If any of it is a shape that you need, redraw it as points, polylines or polygons.`;
  contents = contents.filter(({ features }) => features.length > 0);
  if (contents.length === 0 && unread) refuse({ file }, t`There is only ${unread} here, which is not read.`, redraw());
  if (contents.length === 0) refuse({ file }, t`The file has no features.`, t`Export it again with its features.`);
  if (unread) inputs.warnings.add({ file }, t`This is passed over: ${unread}.`, redraw());
  // A drawing's layers share their units, which are judged from all that is read of it.
  if (contents[0]!.format === 'dxf')
    contents = [{ ...contents[0]!, features: contents.flatMap((each) => each.features) }];
  const lists = await mapAllAsync(contents, async (each) => {
    const toPlane = await projectionOf(each, ref, crs, inputs);
    // What is wrong with a whole layer is said once, and not for each of its features.
    const [first] = each.format === 'geojson' ? [] : positionsOf(each.features.slice(0, 1));
    if (first?.every(Number.isFinite) && !ref.where) toPlane(first, each.features[0]!.place);
    const most = each.format === 'dxf' ? 1000 * MOST_COORDINATE_M : undefined;
    return each.features.map((stored) => new Feature(stored, toPlane, most));
  });
  return lists.flat();
}

/** Reads the features of a file that its `layer` and `where` choose. */
export async function readFeatures(ref: FeatureRef, crs: Crs | undefined, inputs: Inputs): Promise<Feature[]> {
  const { file, namedAt = { file } } = ref;
  const bytes = await inputs.bytes(file, namedAt);
  const layers = await inputs.once(`layers ${file}`, async () =>
    (readerOf(file) ?? geojsonLayers)(bytes, file, inputs),
  );
  const chosen = chosenLayers(layers, ref, namedAt);
  let key = `features ${JSON.stringify([file, ref.layers, ref.epsg, ref.units, ref.controls, crs?.epsg])}`;
  const all = await inputs.once(key, () => featuresIn(chosen, ref, crs, inputs));
  // Many sources may each choose from one file, so each choice is indexed once.
  return Object.entries(ref.where ?? {}).reduce((features, [name, wanted]) => {
    const index = inputs.once(`${key} by ${name}`, () => new Labelled(features, (feature) => feature.choice(name)));
    const found = index.find(String(wanted), namedAt, inputs.warnings);
    key += JSON.stringify([name, wanted]);
    if (found.length > 0) return found;
    const values = listSome(index.labels.filter(Boolean));
    const remedy = values ? t`Choose from ${values}.` : t`Check the name: no feature has a property "${name}".`;
    return refuse(namedAt, t`No feature of "${file}" has ${name} = ${wanted}.`, remedy);
  }, all);
}
