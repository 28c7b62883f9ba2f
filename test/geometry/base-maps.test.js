import { decode, encode } from 'fast-png';
import proj4 from 'proj4';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { epsgOfWkt } from '../../src/geometry/wkt.js';
import { cutToPng } from '../../src/geometry/pixels.js';
import { baseColours, BLACK, CLEAR, onBase, tiffOf, WHITE } from '../support/pictures.js';
import { lines, messages } from '../support/site.js';

/** 41 pixels of 10 m each way, so that rows of under 8 bits end in mid-byte. The north-west corner is marked. */
const WORLD = lines([10, 0, 0, -10, -200, 200]);
const marked = (ink, paper) => (i, j) => (i < 15 && j < 10 ? ink : paper);
const inkAndPaper = (at) => [at(-120, 160), at(-120, 40), at(20, 160)];
const tif = (bytes) => ({ 'a.tif': bytes, 'a.tfw': WORLD });
const [RED, GREY] = [
  [255, 0, 0, 255],
  [85, 85, 85, 255],
];
/** The second colour is red and the rest are white, but for a black last one. */
const palette = (count) =>
  [0, 1, 2].flatMap((band) =>
    Array.from({ length: count }, (_, i) => ((i === 1 ? band > 0 : i === count - 1) ? 0 : 65535)),
  );
const rawOf = (colourAt) =>
  Uint8Array.from(Array.from({ length: 41 * 41 }, (_, i) => colourAt(i % 41, Math.floor(i / 41))).flat());
const pngOf = (ink, paper) => encode({ width: 41, height: 41, channels: ink.length, data: rawOf(marked(ink, paper)) });

describe('a TIFF', () => {
  test.each([
    ['1 bit, white is zero', 1, 1, 0, { 262: [0] }, BLACK, WHITE],
    ['1 bit, black is zero', 1, 0, 1, { 262: [1] }, BLACK, WHITE],
    ['1 bit that goes without saying', 1, 1, 0, { 262: [0], 258: undefined }, BLACK, WHITE],
    ['2 bits of grey', 2, 1, 3, { 262: [1] }, GREY, WHITE],
    ['4 bits, white is zero', 4, 10, 0, { 262: [0] }, GREY, WHITE],
    ['8 bits, white is zero', 8, 255, 0, { 262: [0] }, BLACK, WHITE],
    ['a palette of 1 bit', 1, 1, 0, { 262: [3], 320: palette(2) }, RED, WHITE],
    ['a palette of 4 bits', 4, 1, 15, { 262: [3], 320: palette(16) }, RED, BLACK],
    ['a palette with no data', 8, 1, 255, { 262: [3], 320: palette(256), 42113: '255' }, RED, CLEAR],
    ['grey with no data', 8, 85, 0, { 262: [1], 42113: '0' }, GREY, CLEAR],
    ['colour with no data', 8, [255, 0, 0], [0, 0, 0], { 262: [2], 42113: '0' }, RED, CLEAR],
    ['grey with alpha', 8, [85, 255], [0, 0], { 262: [1], 338: [2] }, GREY, CLEAR],
    ['colour with alpha', 8, RED, CLEAR, { 262: [2], 338: [2] }, RED, CLEAR],
    ['colour with a spare band', 8, [255, 0, 0, 0], [0, 0, 0, 9], { 262: [2], 338: [0] }, RED, BLACK],
  ])('in %s has its colours', async (_, bits, ink, paper, tags, shownInk, shownPaper) => {
    const at = await baseColours('a.tif', tif(tiffOf(41, 41, bits, marked(ink, paper), tags)));
    expect(inkAndPaper(at)).toEqual([shownInk, shownPaper, shownPaper]);
  });

  test('with its bits in reverse order is read so', async () => {
    const reversed = (i, j) => marked(1, 0)(i ^ 7, j);
    const at = await baseColours('a.tif', tif(tiffOf(48, 41, 1, reversed, { 262: [0], 266: [2] })));
    // Read forwards, the eighth to fifteenth pixels would begin with the white one.
    expect([at(-120, 160), at(-110, 160), at(-30, 160)].map(([red]) => red < 128)).toEqual([true, true, false]);
  });

  test.each([true, false])('in CCITT G4 is decoded, with miniswhite %s', async (miniswhite) => {
    const bytes = await sharp(pngOf([0], [255]))
      .toColourspace('b-w')
      .tiff({ compression: 'ccittfax4', bitdepth: 1, miniswhite })
      .toBuffer();
    expect(inkAndPaper(await baseColours('a.tif', tif(bytes)))).toEqual([BLACK, WHITE, WHITE]);
  });

  test.each([
    [6, 'old-style JPEG'],
    [34712, 'JPEG 2000'],
    [12345, '12345'],
  ])('in compression %i is refused by name', async (code, name) => {
    const bytes = tiffOf(41, 41, 8, () => 0, { 262: [1], 259: [code] });
    expect(await messages(onBase('a.tif'), tif(bytes))).toEqual([
      `a.tif: This TIFF's compression, ${name}, cannot be read. Export it from GIS as a GeoTIFF with LZW or no compression.`,
    ]);
  });
});

test('thinning keeps the ink of lines one pixel wide', async () => {
  const data = Uint8Array.from({ length: 400 * 8 }, (_, i) => (i % 40 === 21 ? 0 : 255));
  const bytes = encode({ width: 400, height: 8, channels: 1, data });
  const thinned = decode(await cutToPng({ bytes }, [0, 0, 400, 8], [100, 2])).data.filter((_, i) => i % 4 === 0);
  const lineCount = thinned.slice(0, 100).filter((red, i) => red < 230 && !(thinned[i - 1] < 230)).length;
  expect(lineCount).toBe(10);
});

describe('an .aux.xml', () => {
  const aux = (...parts) => `<PAMDataset>${parts.join('\n')}</PAMDataset>`;
  const UTM = '+proj=utm +zone=54 +ellps=GRS80';
  const [[x, y], right, below] = [
    [-205, 205],
    [-195, 205],
    [-205, 195],
  ].map((point) => proj4('+proj=tmerc +lat_0=36 +lon_0=139.83333333333333 +k=0.9999 +ellps=GRS80', UTM, point));
  const [a, b, c, d] = [right[0] - x, right[1] - y, below[0] - x, below[1] - y];
  const gdal = 'PROJCS["JGD2011 / UTM zone 54N",UNIT["metre",1,AUTHORITY["EPSG","9001"]],AUTHORITY["EPSG","6691"]]';
  const esri = 'PROJCS[&quot;JGD_2011_UTM_Zone_54N&quot;,UNIT[&quot;Meter&quot;,1.0]]';
  const world = { 'a.pgw': lines([a, b, c, d, x + (a + c) / 2, y + (b + d) / 2]) };
  const png = { 'a.png': pngOf([0], [255]) };

  test.each([
    ["GDAL's system, with a world file", aux(`<SRS dataAxisToSRSAxisMapping="1,2">${gdal}</SRS>`), world],
    ["ArcGIS's system, with a world file", aux(`<SRS>${esri}</SRS>`), world],
    ['the system and the place', aux(`<SRS>${gdal}</SRS>`, `<GeoTransform> ${[x, a, c, y, b, d]}</GeoTransform>`), {}],
    ['only statistics', aux('<Metadata><MDI key="INTERLEAVE">PIXEL</MDI></Metadata>'), { 'a.pgw': WORLD }],
  ])('that gives %s places the picture', async (_, xml, more) => {
    const at = await baseColours('a.png', { ...png, 'a.png.aux.xml': xml, ...more });
    expect(inkAndPaper(at)).toEqual([BLACK, WHITE, WHITE]);
  });

  test("clears a JPEG's collar", async () => {
    const at = await baseColours('a.jpg', {
      'a.jpg': await sharp(pngOf([255], [0]))
        .jpeg()
        .toBuffer(),
      'a.jgw': WORLD,
      'a.jpg.aux.xml': aux('<PAMRasterBand band="1"><NoDataValue>0.00000000000000E+00</NoDataValue></PAMRasterBand>'),
    });
    expect([at(-170, 170), at(100, -100)]).toEqual([WHITE, CLEAR]);
  });

  test('in the old Tokyo datum, which lies 450 m off, is refused', async () => {
    const files = { ...png, 'a.pgw': WORLD, 'a.png.aux.xml': aux('<SRS>PROJCS["Japan_Zone_9",UNIT["Meter",1]]</SRS>') };
    expect(await messages(onBase('a.png'), files)).toEqual([
      expect.stringMatching(/^a.png.aux.xml: Its crs "Japan_Zone_9" is not known/),
    ]);
  });

  test.each([
    ['PROJCS["JGD_2011_Japan_Zone_9",UNIT["Meter",1.0]]', 6677],
    ['PROJCS["WGS_1984_UTM_Zone_53N",UNIT["Meter",1.0]]', 32653],
    ['PROJCRS["x",BASEGEOGCRS["JGD2011",ID["EPSG",6668]],ID["EPSG",6669]]', 6669],
    ['PROJCS["unnamed",UNIT["metre",1,AUTHORITY["EPSG","9001"]]]', undefined],
  ])('%s is EPSG:%s', (wkt, epsg) => expect(epsgOfWkt(wkt)).toBe(epsg));
});
