// The job that elevation.js measures, in a process of its own: node read-elevation.js FOLDER
import { ok } from 'node:assert';
import { crsOf } from '../dist/src/geometry/crs.js';
import { readElevation } from '../dist/src/geometry/elevation/read.js';
import { Inputs } from '../dist/src/tables/files.js';

const [crs, inputs] = [await crsOf(6676), new Inputs()];
const reach = [
  [-50_000, -50_000],
  [50_000, 50_000],
];
const { at } = await readElevation([{ file: process.argv[2] }], reach, crs, inputs);
const [west, south] = crs.fromLonLat([138.26, 36.01]);
let sumM = 0;
for (let i = 0; i < 1e6; i++) sumM += at([west + 7 * (i % 1000), south + 0.007 * i]);
ok(sumM > 0);
