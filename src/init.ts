import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { listSome, refuse } from './faults.js';
import { t } from './language.js';
import { checkOptions, inLanguageOf, LANGUAGE_OPTIONS, type LanguageOptions } from './options.js';
import { EXAMPLES_FOLDER } from './package.js';
import { checkOutputFolder } from './report/output-folder.js';
import { editorSchemaText } from './scenario/json-schema.js';

export interface InitOptions extends LanguageOptions {
  /** Which example to copy. `road` by default. */
  example?: string;
}

const SCENARIO = 'scenario.yaml';
const SCHEMA = 'scenario.schema.json';

/** Writes a working scenario with its tables into a folder, and gives the scenario's path. No file is replaced. */
export async function init(folder: string, options: InitOptions = {}): Promise<string> {
  return inLanguageOf(options, async () => {
    const { example = 'road' } = options;
    checkOptions(options, LANGUAGE_OPTIONS, { file: folder });
    const examples = await readdir(EXAMPLES_FOLDER);
    if (!examples.includes(example)) {
      refuse({ file: folder }, t`There is no example "${example}".`, t`Choose from ${examples.join(', ')}.`);
    }
    checkOutputFolder(folder);
    const files = new Map<string, string | Buffer>([[SCHEMA, editorSchemaText()]]);
    for (const name of await readdir(join(EXAMPLES_FOLDER, example))) {
      const bytes = await readFile(join(EXAMPLES_FOLDER, example, name));
      files.set(name, name === SCENARIO ? `# yaml-language-server: $schema=${SCHEMA}\n${bytes.toString()}` : bytes);
    }
    const present = [...files.keys()].filter((name) => existsSync(join(folder, name)));
    if (present.length > 0)
      refuse({ file: folder }, t`The folder already has ${listSome(present)}.`, t`Name a new folder.`);
    await mkdir(folder, { recursive: true });
    for (const [name, content] of files) await writeFile(join(folder, name), content, { flag: 'wx' });
    return join(folder, SCENARIO);
  });
}
