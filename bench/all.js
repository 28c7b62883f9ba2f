// Runs every benchmark, or those named: npm run bench -- road
import { availableParallelism, cpus } from 'node:os';

const all = [
  'everyday',
  'studies',
  'tenfold',
  'workers',
  'kernels',
  'road',
  'points',
  'city',
  'similarity',
  'hours',
  'plant',
  'terrain',
  'cases',
  'report',
  'editor',
  'reading',
  'elevation',
  'size',
];
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.versions.node}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) await import(`./${name}.js`);
