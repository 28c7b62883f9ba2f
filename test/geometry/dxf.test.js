import { describe, expect, test } from 'vitest';
import { boxOf } from '../../src/geometry/plane.js';
import { areaOf, dxf, insert, lengthOf, polyline, read, square, zoneIX } from '../support/gis.js';
import { cp932, expectNear } from '../support/site.js';

const drawn = (entities, options, ref) => read({ 'a.dxf': dxf(entities, options) }, ref);
const tidy = (value) => (Array.isArray(value) ? value.map(tidy) : Math.round(value * 1e6) / 1e6 + 0);
const linesOf = async (...args) => tidy((await drawn(...args)).features.flatMap((each) => each.lines()));
const line = (...more) => [0, 'LINE', 10, 1, 20, 0, 11, 3, 21, 0, more];
const MIRRORED = [210, 0, 220, 0, 230, -1];
// A chord of 2° is shorter than its arc by (π/180)²/6, and its polygon smaller than the circle by four times that.
const [CHORD, AREA] = [5.1e-5, 2.1e-4];

test.each([
  ['CP932', cp932, '道路'],
  ['UTF-8 that claims CP932', Buffer.from, '道路'],
  ['escapes', Buffer.from, '\\U+9053\\U+8def'],
])('a layer is found in %s', async (_, encode, name) => {
  const files = { 'a.DXF': encode(dxf([line(8, name), line(8, 'other')])) };
  await expect(read(files)).rejects.toThrow('one of 道路, other');
  expect((await read(files, { layers: ['道路'] })).features).toHaveLength(1);
});

describe('curves', () => {
  test('an arc runs anticlockwise, through 0° if need be', async () => {
    const [path] = await linesOf([0, 'ARC', 10, 100, 20, 0, 40, 50, 50, 270, 51, 90]);
    expect([path[0], path[45], path.at(-1)]).toEqual([
      [100, -50],
      [150, 0],
      [100, 50],
    ]);
    expectNear(lengthOf([path]), 50 * Math.PI, CHORD);
  });

  test.each([1, -1])('a bulge of %d is a half circle', async (bulge) => {
    const [path] = await linesOf(
      polyline([
        [0, 0, bulge],
        [100, 0],
      ]),
    );
    expect(path[45]).toEqual([50, -50 * bulge]);
  });

  test("the last vertex's bulge closes a polyline", async () => {
    const { features } = await drawn(
      polyline(
        [
          [0, 100],
          [0, 0],
          [100, 0, Math.tan(Math.PI / 8)],
        ],
        70,
        1,
      ),
    );
    expectNear(areaOf(features[0].polygons()[0][0]), 2500 * Math.PI, AREA);
    expectNear(lengthOf(features[0].lines()), 200 + 50 * Math.PI, CHORD);
  });

  test('a circle is an area or its centre, and an ellipse has its area', async () => {
    const { features } = await drawn([
      0,
      'CIRCLE',
      10,
      30,
      20,
      40,
      40,
      10,
      MIRRORED,
      0,
      'ELLIPSE',
      10,
      0,
      20,
      0,
      11,
      6,
      21,
      8,
      40,
      0.5,
    ]);
    expect(features[0].position()).toEqual([-30, 40]);
    expectNear(
      features.map((each) => areaOf(each.polygons()[0][0])),
      [100 * Math.PI, 50 * Math.PI],
      AREA,
    );
  });

  test('mirroring turns a polyline over, but not a line, which is in world coordinates', async () => {
    expect(
      await linesOf([
        polyline(
          [
            [1, 2],
            [3, 4],
          ],
          MIRRORED,
        ),
        line(MIRRORED),
      ]),
    ).toEqual([
      [
        [-1, 2],
        [-3, 4],
      ],
      [
        [1, 0],
        [3, 0],
      ],
    ]);
  });
});

describe('blocks', () => {
  const blocks = { inner: { base: [1, 0], holds: line() }, outer: { holds: insert('INNER', [10, 0], 41, 2) } };

  test('are moved, scaled and turned at each level, and layer 0 takes the insert’s', async () => {
    // (1, 0) to (3, 0) is (10, 0) to (14, 0) in the outer block, which is turned to face north.
    const entities = insert('outer', [100, 200], 50, 90, 8, 'site');
    expect(await linesOf(entities, { blocks }, { layers: ['site'] })).toEqual([
      [
        [100, 210],
        [100, 214],
      ],
    ]);
  });

  test('may be mirrored, or set in rows', async () => {
    expect(await linesOf(insert('inner', [5, 0], MIRRORED), { blocks })).toEqual([
      [
        [-5, 0],
        [-7, 0],
      ],
    ]);
    expect(await linesOf(insert('inner', [0, 0], 71, 2, 45, 7), { blocks })).toEqual([
      [
        [0, 0],
        [2, 0],
      ],
      [
        [0, 7],
        [2, 7],
      ],
    ]);
  });

  test('give their attributes as properties', async () => {
    const { features } = await drawn([insert('inner', [0, 0]), 0, 'ATTRIB', 2, 'HEIGHT', 1, '12', 0, 'SEQEND'], {
      blocks,
    });
    expect(features[0].label('height')).toBe('12');
  });

  test('that hold themselves, or stand for billions of lines, are refused', async () => {
    await expect(drawn(insert('a', [0, 0]), { blocks: { a: { holds: insert('a', [0, 0]) } } })).rejects.toThrow(
      /hold themselves/,
    );
    const levels = Array.from({ length: 12 }, (_, i) => [
      `b${i}`,
      { holds: Array(10).fill(i ? insert(`b${i - 1}`, [0, 0]) : line()) },
    ]);
    await expect(drawn(insert('b11', [0, 0]), { blocks: Object.fromEntries(levels) })).rejects.toThrow(
      /over the limit/,
    );
  });
});

describe('areas', () => {
  const loop = (ring) => [92, 2, 72, 0, 73, 1, 93, ring.length, ring.map(([x, y]) => [10, x, 20, y]), 97, 0];
  const hatch = [
    0,
    'HATCH',
    10,
    0,
    20,
    0,
    91,
    2,
    loop(square(0, 0, 10)),
    loop(square(1, 1, 2)),
    75,
    0,
    98,
    1,
    10,
    99,
    20,
    99,
  ];
  const areas = async (...args) =>
    (await drawn(...args)).features.flatMap((each) => each.polygons().flat().map(areaOf));

  test('a hatch is one, unless its outline is drawn too', async () => {
    expect(await areas(hatch)).toEqual([100, 4]);
    expect(await areas([hatch, polyline(square(0, 0, 10))])).toEqual([100]);
  });

  test('an open line is none, and the remedy leaves it out', async () => {
    const entities = [polyline(square(0, 0, 10)), line()];
    await expect(areas(entities)).rejects.toThrow(/a.dxf:\d+ \(LINE\).*where: { shape: polygon }/);
    expect(await areas(entities, {}, { where: { shape: 'polygon' } })).toEqual([100]);
  });
});

test('what is not read is told, and the paper’s frame is left out', async () => {
  const tilted = [0, 'CIRCLE', 10, 0, 20, 0, 40, 1, 210, 1, 220, 0, 230, 0];
  const { features, warnings } = await drawn([
    line(),
    line(67, 1),
    0,
    'TEXT',
    0,
    'TEXT',
    0,
    'SPLINE',
    tilted,
    insert('xref', [0, 0]),
  ]);
  expect(features).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('TEXT × 2, SPLINE × 1, CIRCLE × 1, INSERT × 1')]);
});

test.each([
  ['cut short', dxf(line()).slice(0, -20), /cut short/],
  ['binary', 'AutoCAD Binary DXF\r\n\x1a\0', /binary/],
  ['damaged', dxf([0, 'LINE', 10, '1,5', 20, 0, 11, 3, 21, 0]), /a.dxf:\d+.*missing or damaged/],
])('a file that is %s is refused', (_, text, pattern) => expect(read({ 'a.dxf': text })).rejects.toThrow(pattern));

describe('units and place', () => {
  const inMillimetres = polyline([
    [0, 0],
    [300_000, 400_000],
  ]);
  const inMetres = [
    [
      [0, 0],
      [300, 400],
    ],
  ];

  test('millimetres are never taken as metres', async () => {
    await expect(drawn(inMillimetres)).rejects.toThrow(/400000 m or 400 m across. Write units/);
    expect(await linesOf(inMillimetres, {}, { units: 'mm' })).toEqual(inMetres);
    expect(await linesOf(inMillimetres, { units: 4 })).toEqual(inMetres);
    await expect(
      drawn(
        polyline([
          [-8e6, -4e6],
          [-8e6, -4.001e6],
        ]),
      ),
    ).rejects.toThrow(/far outside.*units: mm/);
  });

  test("a template's millimetres are not believed where metres could be meant", async () => {
    await expect(drawn(polyline(inMetres[0]), { units: 4 })).rejects.toThrow(/Write units/);
    expect(await linesOf(polyline(inMetres[0]), { units: 4 }, { units: 'm' })).toEqual(inMetres);
  });

  test('two points move, turn and scale a drawing', async () => {
    const [lon, lat] = zoneIX.toLonLat([5000, 7100]);
    const controls = [
      { drawing: [0, 0], at: [5000, 7000] },
      { drawing: [100_000, 0], at: { lon, lat } },
    ];
    const { features, warnings } = await drawn(inMillimetres, {}, { controls });
    expectNear(boxOf(features[0].lines()[0]).flat(), [4600, 7000, 5000, 7300], 1e-8);
    expect(warnings).toEqual([]);
    await expect(drawn(inMillimetres, {}, { controls, units: 'm' })).rejects.toThrow(
      /100000 apart in the drawing, and 100 m/,
    );
    await expect(drawn(inMillimetres, {}, { controls: [controls[0], controls[0]] })).rejects.toThrow(/one spot/);
  });
});

test('a drawing in millimetres may lie far from the origin of its zone', async () => {
  const far = [0, 'LINE', 10, -40_090_000, 20, -220_000_000, 11, -40_000_000, 21, -220_000_000];
  expect(await linesOf(far, {}, { units: 'mm' })).toEqual([
    [
      [-40_090, -220_000],
      [-40_000, -220_000],
    ],
  ]);
});
