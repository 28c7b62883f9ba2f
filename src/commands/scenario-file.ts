// Opening, saving and starting the file that is being edited.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LIMITS } from '../../data/limits.js';
import { InputError, listSome, refuse } from '../faults.js';
import { Disk } from '../folder/disk.js';
import { writeAll } from '../folder/new-files.js';
import { replaceFile } from '../folder/replace-file.js';
import { reasonOf, writing } from '../folder/write-errors.js';
import { t } from '../language.js';
import { encodeLike } from '../tables/encode.js';
import { Inputs, onDisk, sha256 } from '../tables/files.js';
import { decodeText } from '../tables/text.js';
import { exampleFiles, SCHEMA } from './init.js';

/** A file that is not there has no text, and the empty version. */
export interface Opened {
  text?: string;
  version: string;
}

/** `isConflict` means that the file changed on disk, and was left alone. */
export type Saved = { isConflict: true } | { isConflict: false; version: string; isNowUtf8: boolean };

const bytesOf = async (file: string): Promise<Uint8Array | undefined> =>
  existsSync(onDisk(file)) ? new Inputs().bytes(file, { file }, LIMITS.yamlMB) : undefined;

export async function openScenario(file: string): Promise<Opened> {
  const bytes = await bytesOf(file);
  return bytes ? { text: decodeText(bytes, file), version: sha256(bytes) } : { version: '' };
}

/** Saves a text over the `version` that it was edited from. Shift_JIS lacks some letters, such as µ: then it is UTF-8. */
export async function saveScenario(file: string, text: string, version: string): Promise<Saved> {
  const before = await bytesOf(file);
  if ((before ? sha256(before) : '') !== version) return { isConflict: true };
  const alike = encodeLike(before ?? Buffer.alloc(0), text, file);
  const bytes = alike ?? Buffer.from(before?.includes(0x0d) ? text.replaceAll('\n', '\r\n') : text);
  try {
    const isSaved = bytes === before || (await replaceFile(onDisk(file), bytes, version, new Disk()));
    return isSaved ? { isConflict: false, version: sha256(bytes), isNowUtf8: !alike } : { isConflict: true };
  } catch (cause) {
    throw new InputError([
      {
        file,
        cause: t`It was not saved, and is unchanged: ${reasonOf(cause)}.`,
        remedy: t`Put that right and save again, or download a copy.`,
      },
    ]);
  }
}

/** Writes an example as `file`, with its tables beside it. No file is replaced. */
export async function startFromExample(file: string, example: string): Promise<void> {
  const [folder, files] = [dirname(file), await exampleFiles(example, file)];
  const isServed = (name: string): boolean =>
    name === SCHEMA ||
    (name !== basename(file) && Buffer.from(files.get(name)!).equals(readFileSync(join(folder, name))));
  const present = [...files.keys()].filter((name) => existsSync(join(folder, name)));
  const inTheWay = present.filter((name) => !isServed(name));
  if (inTheWay.length > 0)
    refuse(
      { file: folder },
      t`The folder already has ${listSome(inTheWay)}.`,
      t`Choose another example, or start the editor with a file in a new folder.`,
    );
  for (const name of present) files.delete(name);
  await writing(folder, undefined, () => writeAll(folder, files, new Disk()));
}
