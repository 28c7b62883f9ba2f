// Which pictures the chapter has, and what they show.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { min } from 'd3-array';
import { expect, test } from 'vitest';
import { Picture } from '../../src/figures/picture.js';
import { stack, UNSTABLE } from '../support/plant.js';
import { readWord, runUndrawn, styled, town } from '../support/report.js';
import { expectNear } from '../support/site.js';
import { allWeather, square, works } from '../support/works.js';

const grid = { x: [-200, 200], y: [-100, 100], spacing: 20 };
const road = (changes) => town({ pollutants: ['SPM'], receptors: { grid }, report: { comparison: false }, ...changes });
const textsOf = (svg) => [...new Set([...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text))];
const read = (out, name) => readFileSync(join(out, name), 'utf8');

/** The captions of the chapter's figures, and the SVG of each picture that Word asked for. */
async function figuresOf(content, files) {
  const { out } = await runUndrawn(content, files, ['report']);
  const captions = styled(readWord(out), 'Caption').filter((text) => text.startsWith('Figure'));
  const svgs = Picture.prototype.png.mock.contexts.map(({ svg }) => svg);
  return { captions, svgOf: (pattern) => svgs[captions.findIndex((text) => pattern.test(text))] };
}

test('cases share their steps, though one is five times the other', async () => {
  const { out } = await runUndrawn(road({ cases: { a: {}, b: { scale: { existing: 5, project: 5 } } } }), {}, ['maps']);
  const [a, b] = ['a', 'b'].map((name) =>
    textsOf(read(out, `maps/${name}/SPM.svg`)).filter((text) => / – |or more/.test(text)),
  );
  expect(a.length).toBeGreaterThan(3);
  expect(a).toEqual(b);
});

test('a contribution far below the standard is pale and cool, and one above it is warm', async () => {
  const { out, results } = await runUndrawn(
    road({ cases: { faint: {}, strong: { sources: { main: { factors: { SPM: { small: 5, large: 9 } } } } } } }),
    {},
    ['maps'],
  );
  const highest = (name) => results.find((each) => each.case === name).contribution;
  expect([highest('faint') < 0.1 / 1000, highest('strong') > 0.1]).toEqual([true, true]);
  const fills = (name) =>
    [...read(out, `maps/${name}/SPM.svg`).matchAll(/fill="rgb\((\d+), (\d+), (\d+)\)"/g)].map((match) =>
      match.slice(1).map(Number),
    );
  expect(min(fills('faint'), ([r, g, b]) => 0.299 * r + 0.587 * g + 0.114 * b)).toBeGreaterThan((2 * 255) / 3);
  expect(['faint', 'strong'].map((name) => fills(name).some(([r, , b]) => r > b))).toEqual([false, true]);
});

test('the floors at one place have one label', async () => {
  const floors = [1, 5, 10].map((floor) => [`Flats ${floor}F`, { at: [-100, 20], height: 3 * floor - 1.5 }]);
  const points = { ...Object.fromEntries(floors), school: { at: [100, 20] } };
  const { svgOf } = await figuresOf(road({ receptors: { grid, points } }));
  for (const svg of [svgOf(/SPM/), svgOf(/Sources and receptors/)])
    expect(textsOf(svg).filter((text) => /Flats|school/.test(text))).toEqual([
      expect.stringMatching(/^Flats.*1F.*5F.*10F/),
      'school',
    ]);
});

test('a field that two cases share is mapped once, under both names', async () => {
  const cases = { one: {}, two: { background: { SPM: 0.02 } }, three: { scale: { project: 2 } } };
  const { captions } = await figuresOf(road({ cases }));
  const names = captions.filter((text) => /SPM/.test(text)).map((text) => text.match(/one|two|three/g).join());
  // The project's own field, and then the whole.
  expect(names).toEqual(['one,two', 'three', 'one,two', 'three']);
});

test.each([
  ['named', { conditions: { unstable: UNSTABLE }, grid: true }],
  ['unnamed', { ...UNSTABLE, grid: true }],
])(
  "a stack's %s hour has a curve and no bull's-eye, and its year's map marks the stack, site and maximum",
  async (_, hour) => {
    const receptors = {
      grid: { x: [-1500, 1500], y: [-1500, 1500], spacing: 250, site_boundary: square(-80, -80, 160) },
    };
    const { captions, svgOf } = await figuresOf(works(stack(), { receptors, one_hour: hour }), allWeather);
    expect(captions.filter((text) => /one-hour/.test(text))).toEqual([expect.stringMatching(/axis/)]);
    const legend = textsOf(svgOf(/annual mean/)).join('\n');
    for (const mark of [/^(Stack|Point source)/m, /^Site/m, /^Maximum/m]) expect(legend).toMatch(mark);
  },
);

test('the location map and the cross-sections put each receptor where it is', async () => {
  const points = { school: { at: [-30, 10] }, clinic: { at: [90, 50] } };
  const sections = {
    km3: { road: 'main', at: [0, 0], offsets: { west: -6, east: 15 } },
    km4: { road: 'main', at: [0, 80], offsets: { west: -9 } },
  };
  const { captions, svgOf } = await figuresOf(road({ receptors: { points, sections } }));
  expect(captions.filter((text) => /Cross-section/.test(text))).toEqual(
    [/km3/, /km4/].map((name) => expect.stringMatching(name)),
  );
  const marksOf = (svg) =>
    [...svg.matchAll(/<circle cx="(\S+)" cy="(\S+)"/g)].map(([, x, y]) => [Number(x), Number(y)]);

  const map = svgOf(/Sources and receptors/);
  expect(textsOf(map)).toEqual(expect.arrayContaining(['school', 'clinic', 'km3', 'km4', 'main']));
  const [school, clinic] = marksOf(map);
  // The picture has four units a millimetre, and its y runs down.
  const unitsPerM = 4000 / /Scale 1:([\d,]+)/.exec(map)[1].replace(',', '');
  expectNear([clinic[0] - school[0], school[1] - clinic[1]], [120 * unitsPerM, 40 * unitsPerM], 1e-3);

  const drawing = svgOf(/Cross-section km3/);
  const middle = /viewBox="0 0 (\S+)/.exec(drawing)[1] / 2;
  const [[west], [east]] = marksOf(drawing);
  expectNear((east - middle) / (middle - west), 15 / 6, 1e-3);
  expect(textsOf(drawing)).toEqual(expect.arrayContaining(['6 m', '15 m', expect.stringContaining('6.8 m')]));
  const sideOf = (point) => Math.sign(new RegExp(`<text x="([\\d.]+)"[^>]*>${point}<`).exec(drawing)[1] - middle);
  expect([sideOf('W'), sideOf('E')]).toEqual([west, east].map((x) => Math.sign(x - middle)));
});
