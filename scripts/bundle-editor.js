// Bundles the editor's page into dist/editor/, with the licences of the libraries that it holds.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const { metafile } = await build({
  entryPoints: [
    { in: 'src/editor/page/main.ts', out: 'page' },
    { in: 'src/editor/page/style.css', out: 'page' },
  ],
  outdir: 'dist/editor',
  bundle: true,
  minify: true,
  format: 'esm',
  loader: { '.png': 'dataurl' },
  metafile: true,
});

const folders = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const licences = [...new Set(folders)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
});
writeFileSync('dist/editor/LICENSES.txt', licences.join('\n\n'));
