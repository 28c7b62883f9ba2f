import { writeArrayBuffer } from 'geotiff';
import type { Crs } from '../geometry/crs.js';
import type { Grid } from '../geometry/grid.js';

const PROJECTED = 1;
const PIXEL_IS_AREA = 1;

/** A Float32 GeoTIFF with each pixel centred on its receptor. */
export function geotiffBytes(grid: Grid, values: Float64Array, crs: Crs | undefined): Uint8Array {
  const { columns, rows, spacingM } = grid;
  const northFirst = new Float32Array(values.length);
  for (let row = 0; row < rows; row++) {
    northFirst.set(values.subarray(row * columns, (row + 1) * columns), (rows - 1 - row) * columns);
  }
  const file = writeArrayBuffer(northFirst, {
    width: columns,
    height: rows,
    ModelPixelScale: [spacingM, spacingM, 0],
    ModelTiepoint: [0, 0, 0, grid.westM - spacingM / 2, grid.southM + (rows - 0.5) * spacingM, 0],
    GTModelTypeGeoKey: crs && PROJECTED,
    GTRasterTypeGeoKey: crs && PIXEL_IS_AREA,
    // The key must be present even when it is undefined, or the library claims EPSG:4326.
    ProjectedCSTypeGeoKey: crs?.epsg,
  });
  return new Uint8Array(file);
}
