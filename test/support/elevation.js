// Synthetic elevation files, in the formats that users get.

/** Columns and rows of a file, its height in seconds of latitude, and its type. It is 1.5 times as wide. */
const PRODUCTS = {
  1: [1125, 750, 30, '1mメッシュ（標高）'],
  5: [225, 150, 30, '5mメッシュ（標高）'],
  10: [1125, 750, 300, '10mメッシュ（標高）'],
};

/**
 * A GML file of GSI's, in UTF-8. `heightAt([longitude, latitude], column, row)` gives metres, NaN for water, or
 * undefined for no data, which is left out at either end of the list. The corner is in degrees. A real file of the
 * 1 m or 5 m mesh spans 1/80° by 1/120°, and one of the 10 m mesh ten times that; `columns` and `rows` make a part of one.
 */
export function gsiGml(heightAt, { west, south, meshM = 5, date = '2016-10-01', ...size }) {
  const [allColumns, allRows, seconds, type] = PRODUCTS[meshM];
  const { columns = allColumns, rows = allRows } = size;
  const step = seconds / 3600 / allRows;
  const [east, north] = [west + columns * step, south + rows * step];
  const heights = Array.from({ length: columns * rows }, (_, cell) => {
    const [i, j] = [cell % columns, Math.floor(cell / columns)];
    return heightAt([west + (i + 0.5) * step, north - (j + 0.5) * step], i, j);
  });
  const first = Math.max(
    heights.findIndex((each) => each !== undefined),
    0,
  );
  const tuples = heights
    .slice(first, heights.findLastIndex((each) => each !== undefined) + 1)
    .map((each) =>
      each === undefined ? 'データなし,-9999.' : Number.isNaN(each) ? '内水面,-9999.' : `地表面,${each.toFixed(2)}`,
    );
  const degrees = (...values) => values.map((value) => Number(value.toFixed(9))).join(' ');
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<Dataset xmlns:gml="http://www.opengis.net/gml/3.2" xmlns="http://fgd.gsi.go.jp/spec/2008/FGD_GMLSchema" gml:id="Dataset1">
<gml:description>Synthetic heights, not a survey</gml:description>
<DEM gml:id="DEM001">
<devDate gml:id="DEM001-2"><gml:timePosition>${date}</gml:timePosition></devDate>
<type>${type}</type>
<coverage gml:id="DEM001-3">
<gml:boundedBy><gml:Envelope srsName="fguuid:jgd2011.bl">
<gml:lowerCorner>${degrees(south, west)}</gml:lowerCorner>
<gml:upperCorner>${degrees(north, east)}</gml:upperCorner>
</gml:Envelope></gml:boundedBy>
<gml:gridDomain><gml:Grid dimension="2" gml:id="DEM001-4">
<gml:limits><gml:GridEnvelope><gml:low>0 0</gml:low><gml:high>${columns - 1} ${rows - 1}</gml:high></gml:GridEnvelope></gml:limits>
<gml:axisLabels>x y</gml:axisLabels>
</gml:Grid></gml:gridDomain>
<gml:rangeSet><gml:DataBlock>
<gml:rangeParameters><gml:QuantityList uom="DEM構成点"/></gml:rangeParameters>
<gml:tupleList>
${tuples.join('\n')}
</gml:tupleList>
</gml:DataBlock></gml:rangeSet>
<gml:coverageFunction><gml:GridFunction>
<gml:sequenceRule order="+x-y">Linear</gml:sequenceRule>
<gml:startPoint>${first % columns} ${Math.floor(first / columns)}</gml:startPoint>
</gml:GridFunction></gml:coverageFunction>
</coverage>
</DEM>
</Dataset>
`);
}

const TIFF_TYPES = new Map([
  [Uint8Array, 2],
  [Uint16Array, 3],
  [Uint32Array, 4],
  [Float64Array, 12],
]);

/**
 * A GeoTIFF of one band. `heightAt([x, y], column, row)` is asked at each cell's centre, and NaN is stored as `noData`
 * if that is given. `west`, `north` and `cell` are in the units of `epsg`; with none, the file names no system.
 * `keys` are further GeoKeys by number, and an array of one number is stored as a double.
 */
export function geoTiff(heightAt, options) {
  const { west, north, cell, columns, rows, epsg, noData, Type = Float32Array, isPoint = false, keys = {} } = options;
  const values = Type.from({ length: columns * rows }, (_, at) => {
    const [i, j] = [at % columns, Math.floor(at / columns)];
    const height = heightAt([west + (i + 0.5) * cell, north - (j + 0.5) * cell], i, j);
    return Number.isNaN(height) ? (noData ?? NaN) : height;
  });
  const system = !epsg
    ? {}
    : [4326, 4612, 6668, 6697].includes(epsg)
      ? { 1024: 2, 2048: epsg }
      : { 1024: 1, 3072: epsg };
  const doubles = [0];
  const geoKeys = Object.entries({ 1025: isPoint ? 2 : 1, ...system, ...keys }).map(([key, value]) =>
    Array.isArray(value) ? [key, 34736, 1, doubles.push(value[0]) - 1] : [key, 0, 1, value],
  );
  const inset = isPoint ? cell / 2 : 0;
  const tags = Object.entries({
    256: Uint32Array.of(columns),
    257: Uint32Array.of(rows),
    258: Uint16Array.of(8 * Type.BYTES_PER_ELEMENT),
    259: Uint16Array.of(1),
    262: Uint16Array.of(1),
    273: Uint32Array.of(8),
    277: Uint16Array.of(1),
    278: Uint32Array.of(rows),
    279: Uint32Array.of(values.byteLength),
    339: Uint16Array.of({ U: 1, I: 2, F: 3 }[Type.name[0]]),
    33550: Float64Array.of(cell, cell, 0),
    33922: Float64Array.of(0, 0, 0, west + inset, north - inset, 0),
    34735: Uint16Array.from([1, 1, 0, geoKeys.length, ...geoKeys.flat()]),
    34736: Float64Array.from(doubles),
    ...(noData !== undefined && { 42113: new TextEncoder().encode(`${noData}\0`) }),
  });
  const parts = [Buffer.from('II*\0\0\0\0\0')];
  const append = (array) => {
    const at = parts.reduce((sum, part) => sum + part.length, 0);
    parts.push(Buffer.from(array.buffer, array.byteOffset, array.byteLength), Buffer.alloc(array.byteLength % 2));
    return at;
  };
  append(values);
  const directory = Buffer.alloc(2 + 12 * tags.length + 4);
  directory.writeUInt16LE(tags.length);
  tags.forEach(([tag, array], i) => {
    directory.writeUInt16LE(Number(tag), 2 + 12 * i);
    directory.writeUInt16LE(TIFF_TYPES.get(array.constructor), 4 + 12 * i);
    directory.writeUInt32LE(array.length, 6 + 12 * i);
    if (array.byteLength > 4) directory.writeUInt32LE(append(array), 10 + 12 * i);
    else directory.set(new Uint8Array(array.buffer), 10 + 12 * i);
  });
  parts[0].writeUInt32LE(append(directory), 4);
  return Buffer.concat(parts);
}
