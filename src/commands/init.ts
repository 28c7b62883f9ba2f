import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { listSome, refuse } from '../faults.js';
import { Disk } from '../folder/disk.js';
import { writeAll } from '../folder/new-files.js';
import { checkOutputFolder } from '../folder/output.js';
import { writing } from '../folder/write-errors.js';
import { t } from '../language.js';
import { exampleNames, EXAMPLES_FOLDER } from '../package.js';
import { editorSchemaText } from '../scenario/schema/editor.js';
import { checkOptions, inLanguageOf, LANGUAGE_OPTIONS, type LanguageOptions } from './options.js';

export interface InitOptions extends LanguageOptions {
  /** Which example to copy. `road` by default. */
  example?: string;
  /** Stops the job, and leaves none of its files. */
  signal?: AbortSignal;
}

const SCENARIO = 'scenario.yaml';
export const SCHEMA = 'scenario.schema.json';

/** An example's files by name, with its scenario named as `file` is. */
export async function exampleFiles(example: string, file: string): Promise<Map<string, string | Uint8Array>> {
  const examples = exampleNames();
  if (!examples.includes(example))
    refuse({ file: dirname(file) }, t`There is no example "${example}".`, t`Choose from ${examples.join(', ')}.`);
  const files = new Map<string, string | Uint8Array>([[SCHEMA, editorSchemaText()]]);
  for (const name of await readdir(join(EXAMPLES_FOLDER, example))) {
    const bytes = await readFile(join(EXAMPLES_FOLDER, example, name));
    if (name !== SCENARIO) files.set(name, bytes);
    else files.set(basename(file), `# yaml-language-server: $schema=${SCHEMA}\n${bytes.toString()}`);
  }
  return files;
}

/** Writes a working scenario with its tables into a folder, and gives the scenario's path. No file is replaced. */
export async function init(folder: string, options: InitOptions = {}): Promise<string> {
  return inLanguageOf(options, async () => {
    const { example = 'road', signal } = options;
    checkOptions(options, LANGUAGE_OPTIONS, { file: folder });
    const file = join(folder, SCENARIO);
    const files = await exampleFiles(example, file);
    checkOutputFolder(folder);
    const present = [...files.keys()].filter((name) => existsSync(join(folder, name)));
    if (present.length > 0)
      refuse({ file: folder }, t`The folder already has ${listSome(present)}.`, t`Name a new folder.`);
    await writing(folder, signal, () => writeAll(folder, files, new Disk(signal)));
    return file;
  });
}
