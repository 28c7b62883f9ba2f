// The tracer experiments of ../shared/real-files/field, and the scores that models get on them.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { deviation, least, mean } from 'd3-array';
import { perObukhovM } from '../dist/src/dispersion/surface-layer.js';

export const read = (name) => readFileSync(new URL(`../../shared/real-files/field/${name}`, import.meta.url), 'utf8');
export const readRows = (name) => parse(read(name), { columns: true });

/** The class whose 1/L, by Golder's curves, is nearest. */
export const classOf = (obukhovM, roughnessM) =>
  least([...'ABCDEF'], (each) => Math.abs(perObukhovM(each, roughnessM) - 1 / obukhovM));

/** Pairs are [observed, predicted]. FB is positive where the prediction is too low. */
export function scores(pairs) {
  const [observed, predicted] = [0, 1].map((i) => mean(pairs, (pair) => pair[i]));
  const logs = pairs.map(([o, p]) => Math.log(p / o));
  return {
    FAC2: mean(pairs, ([o, p]) => Number(p >= o / 2 && p <= 2 * o)),
    FB: (2 * (observed - predicted)) / (observed + predicted),
    NMSE: mean(pairs, ([o, p]) => (o - p) ** 2) / (observed * predicted),
    ratio: Math.exp(mean(logs)),
    spread: Math.exp(deviation(logs)),
  };
}

/** A table's row: some names, the count of pairs, and their scores. */
export const row = (names, pairs) =>
  `| ${[names, pairs.length, Object.values(scores(pairs)).map((value) => value.toFixed(2))].flat().join(' | ')} |`;

export const heading = (...names) =>
  `| ${[...names, 'pairs', 'FAC2', 'FB', 'NMSE', 'ratio', 'spread'].join(' | ')} |\n${'|---'.repeat(names.length + 6)}|`;
