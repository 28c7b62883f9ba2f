/**
 * Origins of Japan's plane rectangular zones I to XIX (平面直角座標系), as latitude in degrees, then longitude in degrees
 * and minutes. Source: EPSG:6669 to 6687. Standing: checked against GDAL's copy of the EPSG registry.
 */
export const PLANE_ZONE_ORIGINS: readonly (readonly [number, number, number])[] = [
  [33, 129, 30],
  [33, 131, 0],
  [36, 132, 10],
  [33, 133, 30],
  [36, 134, 20],
  [36, 136, 0],
  [36, 137, 10],
  [36, 138, 30],
  [36, 139, 50],
  [40, 140, 50],
  [44, 140, 15],
  [44, 142, 15],
  [44, 144, 15],
  [26, 142, 0],
  [26, 127, 30],
  [26, 124, 0],
  [26, 131, 0],
  [20, 136, 0],
  [26, 154, 0],
];
