const gsi = (layer: string, name: string): { template: string; credit: string } => ({
  template: `https://cyberjapandata.gsi.go.jp/xyz/${layer}/{z}/{x}/{y}.png`,
  credit: `出典：国土地理院の地理院タイル（${name}）を加工して作成`,
});

/** The base maps that have names: the pale and standard maps of the Geospatial Information Authority of Japan. */
export const NAMED_TILES = new Map([
  ['gsi-pale', gsi('pale', '淡色地図')],
  ['gsi-standard', gsi('std', '標準地図')],
]);

/** The finest zoom of those, and of most others. */
export const USUAL_MOST_ZOOM = 18;
