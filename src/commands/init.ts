import { existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { listSome, refuse } from '../faults.js';
import { t } from '../language.js';
import { checkOptions, inLanguageOf, LANGUAGE_OPTIONS, type LanguageOptions } from './options.js';
import { EXAMPLES_FOLDER } from '../package.js';
import { codeOf, Disk } from '../folder/disk.js';
import { checkOutputFolder } from '../folder/output.js';
import { writing } from '../folder/write-errors.js';
import { editorSchemaText } from '../scenario/schema/editor.js';

export interface InitOptions extends LanguageOptions {
  /** Which example to copy. `road` by default. */
  example?: string;
  /** Stops the job, and leaves none of its files. */
  signal?: AbortSignal;
}

const SCENARIO = 'scenario.yaml';
const SCHEMA = 'scenario.schema.json';

/** Writes every file or none, since a second try would be refused over what the first had left. */
async function writeAll(folder: string, files: Map<string, string | Buffer>, disk: Disk): Promise<void> {
  const begun: string[] = [];
  await disk.makeFolder(folder);
  try {
    for (const [name, content] of files) {
      disk.signal?.throwIfAborted();
      begun.push(join(folder, name));
      await disk.retry(() => writeFile(join(folder, name), content, { flag: 'wx' }));
    }
  } catch (error) {
    // A file that has appeared meanwhile is someone else's.
    if (codeOf(error) === 'EEXIST') begun.pop();
    await Promise.allSettled(begun.map((path) => disk.remove(path)));
    throw error;
  }
}

/** Writes a working scenario with its tables into a folder, and gives the scenario's path. No file is replaced. */
export async function init(folder: string, options: InitOptions = {}): Promise<string> {
  return inLanguageOf(options, async () => {
    const { example = 'road', signal } = options;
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
    await writing(folder, signal, () => writeAll(folder, files, new Disk(signal)));
    return join(folder, SCENARIO);
  });
}
