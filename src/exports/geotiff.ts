import { writeArrayBuffer } from 'geotiff';
import type { Crs } from '../geometry/crs.js';
import type { Grid } from '../geometry/grid.js';

const PROJECTED = 1;
const PIXEL_IS_AREA = 1;
const IEEE_FLOAT = 3;

/** A Float32 GeoTIFF with each pixel centred on its receptor. */
export function geotiffBytes(grid: Grid, values: Float64Array, crs: Crs | undefined): Uint8Array {
  const { columns, rows, spacingM } = grid;
  // The library takes a microsecond a value, so it is given one, and only its header is kept.
  const stub = writeArrayBuffer(new Float32Array(1), {
    width: columns,
    height: rows,
    SamplesPerPixel: [1],
    BitsPerSample: [32],
    SampleFormat: [IEEE_FLOAT],
    StripByteCounts: [Float32Array.BYTES_PER_ELEMENT * values.length],
    ModelPixelScale: [spacingM, spacingM, 0],
    ModelTiepoint: [0, 0, 0, grid.westM - spacingM / 2, grid.southM + (rows - 0.5) * spacingM, 0],
    GTModelTypeGeoKey: crs && PROJECTED,
    GTRasterTypeGeoKey: crs && PIXEL_IS_AREA,
    // The key must be present even when it is undefined, or the library claims EPSG:4326.
    ProjectedCSTypeGeoKey: crs?.epsg,
  });
  const header = new Uint8Array(stub, 0, stub.byteLength - Float32Array.BYTES_PER_ELEMENT);
  const northFirst = new Float32Array(values.length);
  for (let row = 0; row < rows; row++)
    northFirst.set(values.subarray(row * columns, (row + 1) * columns), (rows - 1 - row) * columns);
  // Its files are big-endian.
  return Buffer.concat([header, Buffer.from(northFirst.buffer).swap32()]);
}
