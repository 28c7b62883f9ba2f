import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The `imports` of package.json find these files from src/ and from dist/ alike.
const require = createRequire(import.meta.url);

export const VERSION: string = (require('#package') as { version: string }).version;

export const EXAMPLES_FOLDER: string = join(dirname(require.resolve('#package')), 'scenarios');

/** The path of a file that comes with the package or one of its dependencies. */
export function packagedFile(specifier: string): string {
  return require.resolve(specifier);
}
