// Elevation files of any kind, as one surface on the scenario's plane.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { mapAllAsync, type Place, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { isZip, openArchive } from '../../tables/archive.js';
import { type Inputs, namesIn, onDisk } from '../../tables/files.js';
import type { TableRef } from '../../tables/sheet.js';
import type { Crs } from '../crs.js';
import { apply } from '../placement.js';
import type { XY } from '../plane.js';
import type { Elevation } from './elevation.js';
import { isTiff, readGeoTiff } from './geotiff.js';
import { isGsiGml, readGsiGml } from './gsi-gml.js';
import { readGsiTile, tileIdOf } from './gsi-tiles.js';
import { Mosaic } from './mosaic.js';
import { boxAround, outlineOf, type Patch, Patches } from './patch.js';

/** Enough for a product's folder, then z/x/y. It also ends a circle of links. */
const MOST_DEPTH = 5;
const GML_NAME = /\.(xml|gml)$/i;

function isFolder(path: string): boolean {
  try {
    return statSync(onDisk(path)).isDirectory();
  } catch {
    return false;
  }
}

function filesIn(folder: string, depth = 1): string[] {
  return namesIn(onDisk(folder))
    .filter((name) => !/^(\.|__MACOSX$)/.test(name))
    .map((name) => join(folder, name))
    .flatMap((path) => (!isFolder(path) ? [path] : depth < MOST_DEPTH ? filesIn(path, depth + 1) : []));
}

/** Whether the file was elevation data. */
async function readFile(file: string, namedAt: Place, patches: Patches): Promise<boolean> {
  const tile = tileIdOf(file);
  if (tile && existsSync(onDisk(file))) {
    await readGsiTile(file, tile, namedAt, patches);
    return true;
  }
  const bytes = await patches.inputs.passingBytes(file, namedAt);
  if (isTiff(bytes)) {
    await readGeoTiff(bytes, file, namedAt, patches);
    return true;
  }
  const members =
    isZip(bytes) || /\.zip$/i.test(file)
      ? openArchive(bytes, file)
          .filter(({ name }) => GML_NAME.test(name))
          .map((each) => ({ ...each, name: `${file}/${each.name}` }))
      : [{ name: file, bytes: () => bytes }];
  let isFound = false;
  for (const member of members) {
    const content = member.bytes();
    if (!isGsiGml(content, member.name)) continue;
    await readGsiGml(content, member.name, patches);
    isFound = true;
  }
  return isFound;
}

async function readRef({ file, namedAt = { file } }: TableRef, patches: Patches): Promise<void> {
  const files = isFolder(file)
    ? filesIn(file).filter((each) => GML_NAME.test(each) || /\.zip$/i.test(each) || tileIdOf(each))
    : [file];
  let isFound = false;
  for (const each of files) isFound = (await readFile(each, namedAt, patches)) || isFound;
  if (!isFound)
    refuse(
      namedAt,
      t`No elevation data was found in "${file}".`,
      t`Name GSI's 数値標高モデル (XML or zip, or a folder of them), a folder of its elevation tiles as z/x/y.txt or z/x/y.png, or GeoTIFF files, as in dem/*.tif.`,
    );
}

function refuseElsewhere({ missed }: Patches, [low, high]: [XY, XY]): never {
  const { place, system, centre } = missed!;
  const [x, y] = system.toPlane(centre).map(Math.round);
  const [west, south, east, north] = [...low, ...high].map(Math.round);
  return refuse(
    place,
    t`No elevation data reaches the study, from [${west!}, ${south!}] to [${east!}, ${north!}]. This file lies around [${x!}, ${y!}].`,
    t`Use the data of the site, and check the scenario's crs. Here x is east and y is north.`,
  );
}

function cornersOf({ system, own, columns, rows }: Patch): XY[] {
  return outlineOf(
    [
      [0, 0],
      [columns, rows],
    ],
    4,
  )
    .map((cell) => apply(own, cell))
    .map((at) => system.curved?.toPlane(at) ?? at);
}

/** `reach` is the south-west and north-east corner of what is needed. Data beyond it is dropped. */
export async function readElevation(
  refs: readonly TableRef[],
  reach: [XY, XY],
  crs: Crs | undefined,
  inputs: Inputs,
): Promise<Elevation> {
  const patches = new Patches(reach, crs, inputs);
  await mapAllAsync(refs, (ref) => readRef(ref, patches));
  if (!patches.isTouched) refuseElsewhere(patches, reach);
  // Cells in degrees differ a little from file to file, which must not outweigh the order in which they were named.
  const sideM = (patch: Patch): number => Number(patch.cellM.toPrecision(2));
  const mosaics: Mosaic[] = [];
  for (const patch of patches.kept.toSorted((a, b) => sideM(a) - sideM(b) || a.rank - b.rank))
    if (!mosaics.some((mosaic) => mosaic.first.kind === patch.kind && mosaic.take(patch)))
      mosaics.push(new Mosaic(patch));
  const kinds = mosaics.map(({ first }) => ({ kind: first.kind, cellM: sideM(first) }));
  const bounds = boxAround(patches.kept.flatMap(cornersOf));
  // A metre allows for the bend of a side between the points that were projected.
  const [west, south, east, north] = [bounds[0][0] - 1, bounds[0][1] - 1, bounds[1][0] + 1, bounds[1][1] + 1];
  return {
    at: (point) => {
      if (!(point[0] >= west && point[0] <= east && point[1] >= south && point[1] <= north)) return NaN;
      for (const mosaic of mosaics) {
        const heightM = mosaic.at(point);
        if (!Number.isNaN(heightM)) return heightM;
      }
      return NaN;
    },
    kinds: [...new Map(kinds.map((each) => [`${each.kind} ${each.cellM}`, each])).values()],
    bounds,
  };
}
