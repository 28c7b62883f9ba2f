import { statSync } from 'node:fs';
import initSqlJs, { type SqlValue } from 'sql.js';
import { InputError, refuse } from '../../faults.js';
import { t } from '../../language.js';
import { onDisk } from '../../tables/files.js';
import { epsgOfWkt } from '../wkt.js';
import type { Contents, Layer, System } from './layer.js';
import { geometryOfWkb } from './wkb.js';

type Row = Record<string, SqlValue>;

/** The bytes of a geometry's bounding box, by the code in its flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

/** Views are left out, since a query that the file supplies may never end. */
const LAYERS = `
  SELECT g.table_name, g.column_name, s.srs_id, s.srs_name, s.organization, s.organization_coordsys_id, s.definition
  FROM gpkg_geometry_columns g LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
  WHERE lower(g.table_name) IN (SELECT lower(name) FROM sqlite_master WHERE type = 'table')`;

function systemOf(row: Row): System | undefined {
  const [name, wkt] = [String(row.srs_name), String(row.definition)];
  if (!(Number(row.srs_id) > 0) || /^(LOCAL_CS|ENGCRS)/.test(wkt)) return undefined;
  const code = /^epsg$/i.test(String(row.organization)) ? Number(row.organization_coordsys_id) : undefined;
  // The text comes first, since it gives the horizontal part of any compound system.
  return { name: `"${name}"`, epsg: epsgOfWkt(wkt) ?? code };
}

export async function geopackageLayers(bytes: Uint8Array, file: string): Promise<Layer[]> {
  if (statSync(`${onDisk(file)}-wal`, { throwIfNoEntry: false })?.size)
    refuse(
      { file },
      t`The GeoPackage has changes that are still in its -wal file.`,
      t`Close it in GIS and try again. If it is not open, open it and close it once.`,
    );
  const { Database } = await initSqlJs();
  const query = <T>(read: (select: (sql: string) => Row[]) => T): T => {
    // The library keeps and may change the bytes that it is given.
    const database = new Database(new Uint8Array(bytes));
    const select = (sql: string): Row[] =>
      database
        .exec(sql)
        .flatMap(({ columns, values }) =>
          values.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]!]))),
        );
    try {
      return read(select);
    } catch (error) {
      if (error instanceof InputError) throw error;
      return refuse(
        { file },
        t`This is not a GeoPackage with features, or it is damaged.`,
        t`Download or export the file again.`,
      );
    } finally {
      database.close();
    }
  };
  const contentsOf = (layer: Row, select: (sql: string) => Row[]): Contents => {
    const [name, column] = [String(layer.table_name), String(layer.column_name).toLowerCase()];
    const table = `"${name.replaceAll('"', '""')}"`;
    const key = select(`PRAGMA table_info(${table})`).find(({ pk }) => pk)?.name;
    const features = select(`SELECT * FROM ${table}`).map((row, i) => {
      const cells = Object.entries(row);
      const blob = cells.find(([each]) => each.toLowerCase() === column)?.[1];
      const isOwn = ([each, value]: [string, SqlValue]): boolean =>
        each.toLowerCase() !== column && !(value instanceof Uint8Array) && !(each === key && each === 'fid');
      return {
        place: { file, key: `${name}, feature ${String(row[String(key)] ?? i + 1)}` },
        properties: Object.fromEntries(cells.filter(isOwn)),
        geometry:
          blob instanceof Uint8Array ? geometryOfWkb(blob.subarray(8 + ENVELOPE_BYTES[(blob[3]! >> 1) & 7]!)) : {},
      };
    });
    return { format: 'gis', features, system: systemOf(layer) };
  };
  const layers = query((select) => {
    if (
      select(
        `SELECT 1 FROM sqlite_master WHERE type = 'view' AND lower(name) IN ('gpkg_geometry_columns', 'gpkg_spatial_ref_sys')`,
      ).length > 0
    )
      throw new RangeError();
    return select(LAYERS);
  });
  return layers.map((layer) => ({
    name: String(layer.table_name),
    read: () => query((select) => contentsOf(layer, select)),
  }));
}
