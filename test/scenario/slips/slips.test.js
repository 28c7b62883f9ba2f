// Slips that leave a scenario well formed. Each must be named, by a fault or by a warning.
import { expect, test } from 'vitest';
import { InputError } from '../../../src/index.js';
import { lines, road, runSite, scenario } from '../../support/site.js';
import { allWeather, source, works } from '../../support/works.js';

async function said(content, files) {
  const found = await runSite(content, { ...allWeather, ...files }).then(
    ({ warnings }) => warnings,
    (error) => (error instanceof InputError ? error.faults : Promise.reject(error)),
  );
  return found.map(({ cause, remedy }) => `${cause} ${remedy}`).join('\n');
}

const at = (position) => ({ points: { school: { at: position } } });
const zoneRoad = {
  main: road({
    path: [
      [-12_000, -35_500],
      [-12_000, -34_500],
    ],
  }),
};
const surveyed = zoneRoad.main.path.map(([x, y]) => [y, x]);
const no2 = (background) => scenario({ pollutants: ['NO2'], background });
const section = (offsets) => scenario({ receptors: { sections: { km3: { road: 'main', at: [0, 0], offsets } } } });
const coarse = (spacing) => scenario({ receptors: { grid: { x: [-230, 170], y: [-200, 200], spacing } } });
const ship = { count: 1, power: '1000 PS', load: 61 };

test.each([
  [
    'degrees as metres',
    scenario({
      sources: {
        main: road({
          path: [
            [139.7, 35.68],
            [139.71, 35.69],
          ],
        }),
      },
    }),
    /longitude and latitude/,
  ],
  ['a receptor in degrees', scenario({ receptors: at([139.7, 35.68]) }), /longitude and latitude/],
  ['X and Y swapped', scenario({ sources: zoneRoad, receptors: at([-35_000, -11_950]) }), /x and y look swapped/],
  ["a survey's headings", scenario({ receptors: { points: 'r.csv' } }), /X座標 is north/],
  ['a distant receptor', scenario({ receptors: at([40_000, 30_000]) }), /Every source is about 50 km/],
  [
    'X and Y swapped on one source of two',
    scenario({ sources: { ...zoneRoad, other: road({ path: surveyed }) }, receptors: at([-11_950, -35_000]) }),
    /This lies about 3\d km or more from every receptor. x and y look swapped/,
  ],
  [
    'X and Y swapped on the site',
    scenario({
      sources: zoneRoad,
      receptors: {
        grid: {
          x: [-12_100, -11_900],
          y: [-35_100, -34_900],
          spacing: 5,
          site_boundary: [...surveyed, [-35_000, -11_900]],
        },
      },
    }),
    /This lies about 3\d km or more from every receptor. x and y look swapped/,
  ],
  [
    'an afternoon on a 12-hour clock',
    works(source({ hours: ['8-12', '1-5'] })),
    /"1-5" is taken to end in the morning/,
  ],
  [
    'mg/km as g/km',
    scenario({ sources: { main: road({ factors: { NOx: { small: 48, large: 353 } } }) } }),
    /in mg\/km/,
  ],
  [
    'a gradient as a fraction',
    scenario({ sources: { main: road({ factors: { year: 2030, speed: 50, gradient: 0.03 } }) } }),
    /Write 3 for 3%/,
  ],
  ['a scale in percent', scenario({ scale: { existing: 150 } }), /For 150%, write 1\.5\./],
  ['growth as a ratio', scenario({ year: 2030, growth: { from: 2025, traffic: { existing: 1.02 } } }), /write 2\./],
  ['ppb as ppm', no2({ NOx: 16, NO2: 12 }), /If it is in ppb/],
  ['NO2 above NOx', no2({ NOx: 0.01, NO2: 0.012 }), /NO2 \(0\.012\) is above NOx/],
  ['a load in percent', works(source({ emission: undefined, ships: [ship] })), /61 is out of range.*fraction/],
  [
    'a percentage as a fraction',
    scenario({
      sources: { main: road({ traffic: { existing: { daily: 9000, large_percent: 0.15, profile: 'p.csv' } } }) },
    }),
    /looks like a fraction/,
  ],
  ['a receptor on the carriageway', scenario({ receptors: at([3, 10]) }), /school lies on a carriageway/],
  ["offsets from the road's edge", section({ east: 1 }), /km3\/east lies on a carriageway/],
  ['a coarse grid', coarse(100), /too coarse to find the maximum of NOx/],
  [
    'a pollutant that nothing emits',
    works(source({ emission: { NOx: '1 ml/s', SO2: 0 } }), { pollutants: ['NOx', 'SO2'] }),
    /No source emits SO2/,
  ],
])('%s', async (_, content, pattern) => {
  const files = {
    'r.csv': lines('名称,X座標,Y座標', '学校,30,10'),
    'p.csv': lines('hour,percent', ...Array.from({ length: 24 }, (_, i) => `${i + 1},${i < 20 ? 5 : 0}`)),
  };
  expect(await said(content, files)).toMatch(pattern);
});

test("a receptor on the road's edge and a fine grid are no slips", async () => {
  expect([await said(section({ east: 3.4 })), await said(coarse(5))]).toEqual(['', '']);
});

test.each([['22-5'], ['01-05'], ['01:00～05:00'], ['8:00-17:00']])('working %s is no slip', async (hours) => {
  expect(await said(works(source({ hours })))).not.toMatch(/morning/);
});
