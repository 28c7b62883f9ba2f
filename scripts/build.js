// Builds dist/: the JavaScript, the WebAssembly kernels and the scenario's JSON Schema.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const runTool = (tool, args) => execFileSync(process.execPath, [require.resolve(tool), ...args], { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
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
chmodSync('dist/src/cli/main.js', 0o755);

const { editorSchemaText } = await import('../dist/src/scenario/json-schema.js');
writeFileSync('dist/scenario.schema.json', editorSchemaText());
