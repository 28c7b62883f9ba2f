// Builds dist/: the JavaScript, the WebAssembly kernels, the editor's page and the scenario's JSON Schema.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const runTool = (tool, args) => execFileSync(process.execPath, [require.resolve(tool), ...args], { stdio: 'inherit' });

function empty(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) empty(path);
    (entry.isDirectory() ? rmdirSync : unlinkSync)(path);
  }
}

if (existsSync('dist')) empty('dist');
runTool('typescript/bin/tsc', []);
runTool('assemblyscript/bin/asc.js', [
  'kernels/index.ts',
  ...[
    '--outFile',
    'dist/kernels.wasm',
    '--enable',
    'simd',
    '--runtime',
    'stub',
    '-O3',
    '--noAssert',
    '--disableWarning',
    '112',
  ],
]);
await import('./bundle-editor.js');
chmodSync('dist/src/cli/main.js', 0o755);

const { editorSchemaText } = await import('../dist/src/scenario/schema/editor.js');
writeFileSync('dist/scenario.schema.json', editorSchemaText());
