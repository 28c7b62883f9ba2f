// Zip files. Nothing in them is ever written to disk, so their names are only labels.
import { type UnzipFileFilter, type Unzipped, unzipSync } from 'fflate';
import { LIMITS } from '../../data/limits.js';
import { InputError, refuse } from '../faults.js';
import { t } from '../language.js';
import { composed } from './text.js';

export interface Archived {
  /** With forward slashes. A zip file within the archive counts as a folder. */
  name: string;
  bytes: () => Uint8Array;
}

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2]! < 6;

/** The library reads a name that is not marked as UTF-8 byte by byte, and Windows writes those in CP932. */
function nameOf(raw: string): string {
  for (const encoding of /[\u0100-\uffff]/.test(raw) ? [] : ['utf-8', 'shift_jis']) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(Buffer.from(raw, 'latin1'));
    } catch {
      // Not this encoding: try the next.
    }
  }
  return raw;
}

/** GSI's downloads hold zip files. */
const MOST_DEPTH = 2;

/**
 * The files of an archive, each unpacked when it is asked for. The limits are on the sizes that it states, and the
 * library unpacks into that much memory and no more.
 */
export function openArchive(bytes: Uint8Array, file: string): Archived[] {
  const used = { bytes: 0, entries: 0 };
  const remedy = (): string => t`Unpack it, and name only the files that are needed.`;
  const unzip = (zip: Uint8Array, filter: UnzipFileFilter): Unzipped => {
    try {
      return unzipSync(zip, { filter });
    } catch (error) {
      if (error instanceof InputError) throw error;
      return refuse(
        { file },
        t`This zip file cannot be opened.`,
        t`Download it again, or zip it again with no password.`,
      );
    }
  };
  const list = (zip: Uint8Array, folder: string, depth: number): Archived[] => {
    const names: string[] = [];
    unzip(zip, ({ name, originalSize }) => {
      used.bytes += originalSize;
      if (used.bytes > 1e6 * LIMITS.archiveUnpackedMB)
        refuse({ file }, t`Unpacked, this zip file is over the limit of ${LIMITS.archiveUnpackedMB} MB.`, remedy());
      if (originalSize > 1e6 * LIMITS.fileMB)
        refuse({ file }, t`Unpacked, "${nameOf(name)}" is over the limit of ${LIMITS.fileMB} MB.`, remedy());
      if (++used.entries > LIMITS.archiveEntries)
        refuse({ file }, t`This zip file holds over the limit of ${LIMITS.archiveEntries} files.`, remedy());
      if (!/[/\\]$|(^|\/)(__MACOSX\/|\._)/.test(name)) names.push(name);
      return false;
    });
    return names.flatMap((raw) => {
      const name = folder + composed(nameOf(raw)).replaceAll('\\', '/');
      const unpack = (): Uint8Array => unzip(zip, (each) => each.name === raw)[raw]!;
      return /\.zip$/i.test(name) && depth < MOST_DEPTH
        ? list(unpack(), `${name}/`, depth + 1)
        : { name, bytes: unpack };
    });
  };
  return list(bytes, '', 1);
}
