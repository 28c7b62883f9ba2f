// Well-known binary, in which a GeoPackage keeps its geometry.
import { collected, type Json } from './layer.js';

const TYPES = [
  '',
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];
const CURVES = ['CircularString', 'CompoundCurve', 'CurvePolygon', 'MultiCurve', 'MultiSurface'];

/** Throws a RangeError if it is damaged. A curve gives only its type, so that it is refused by name where it is used. */
export function geometryOfWkb(bytes: Uint8Array): Json {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let curve: string | undefined;
  const geometry = (): Json => {
    if (curve) return {};
    const isLittle = view.getUint8(at++) === 1;
    const whole = (): number => view.getUint32((at += 4) - 4, isLittle);
    const code = whole();
    // Heights and measures are flagged by thousands, or by the two highest bits.
    const plain = code & 0xffff;
    const numbers = [2, 3, 3, 4][Math.floor(plain / 1000)]! + (code >>> 31) + ((code >>> 30) & 1);
    const point = (): number[] => {
      at += 8 * numbers;
      return [0, 8].map((offset) => view.getFloat64(at - 8 * numbers + offset, isLittle));
    };
    const many = <T>(read: () => T): T[] => {
      const length = whole();
      if (length > bytes.length || !Number.isInteger(numbers)) throw new RangeError();
      return Array.from({ length }, read);
    };
    const type = TYPES[plain % 1000];
    if (!type) curve = CURVES[(plain % 1000) - TYPES.length] ?? `WKB ${plain}`;
    if (!type) return {};
    if (type === 'Point') return { type, coordinates: point() };
    if (type === 'LineString') return { type, coordinates: many(point) };
    return type === 'Polygon' ? { type, coordinates: many(() => many(point)) } : collected(many(geometry));
  };
  const read = geometry();
  return curve ? { type: curve } : read;
}
