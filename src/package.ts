import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The `imports` of package.json find these files from src/ and from dist/ alike.
const require = createRequire(import.meta.url);

export const VERSION: string = (require('#package') as { version: string }).version;

const ROOT = dirname(require.resolve('#package'));
export const EXAMPLES_FOLDER: string = join(ROOT, 'scenarios');
export const exampleNames = (): string[] => readdirSync(EXAMPLES_FOLDER);
export const JAPANESE_FOLDER: string = join(ROOT, 'data', 'ja');

/** The path of a file that comes with the package or one of its dependencies. */
export function packagedFile(specifier: string): string {
  return require.resolve(specifier);
}
