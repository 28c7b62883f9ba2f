import { describe, expect, it } from 'vitest';
import { NRTC } from '../../data/nrtc.js';
import { WLTC } from '../../data/wltc.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const largestStep = (values) => Math.max(...values.slice(1).map((value, i) => Math.abs(value - values[i])));

describe('NRTC', () => {
  describe.each([
    { name: 'speedPercent', mean: 67.7, top: 105, step: 47 },
    { name: 'torquePercent', mean: 39.3, top: 100, step: 61 },
  ])('$name', ({ name, mean, top, step }) => {
    const values = NRTC[name];

    it('has a whole percentage for each of 1238 seconds', () => {
      expect(values).toHaveLength(1238);
      expect(values.filter((value) => !Number.isInteger(value) || value < 0 || value > top)).toEqual([]);
    });

    it(`averages ${mean}%`, () => {
      expect(sum(values) / values.length).toBeCloseTo(mean, 1);
    });

    it(`changes by at most ${step} points in a second`, () => {
      expect(largestStep(values)).toBeLessThanOrEqual(step);
    });
  });
});

describe('WLTC', () => {
  const SECONDS = { low: 590, medium: 433, high: 455 };
  const SUMS = {
    1: { low: 11988.4, medium: 17162.8 },
    2: { low: 11162.2, medium: 17054.3, high: 24450.6 },
    '3a': { low: 11140.3, medium: 16995.7, high: 25646.0 },
    '3b': { low: 11140.3, medium: 17121.2, high: 25782.2 },
  };

  describe.each(Object.entries(SUMS))('class %s', (name, sums) => {
    it('has only its own phases', () => {
      expect(Object.keys(WLTC[name])).toEqual(Object.keys(sums));
    });

    it.each(Object.entries(sums))('has a %s phase of the right length that sums to %d', (phase, total) => {
      expect(WLTC[name][phase]).toHaveLength(SECONDS[phase]);
      expect(sum(WLTC[name][phase])).toBeCloseTo(total, 1);
    });

    it('changes by at most 6 km/h in a second, within and between phases', () => {
      expect(largestStep(Object.values(WLTC[name]).flat())).toBeLessThan(6.05);
    });
  });

  it('shares one low phase between classes 3a and 3b', () => {
    expect(WLTC['3a'].low).toBe(WLTC['3b'].low);
  });
});
