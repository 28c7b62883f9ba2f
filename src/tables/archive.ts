// Zip files. Nothing in them is ever written to disk, so their names are only labels.
import { gzipSync, inflateRawSync } from 'node:zlib';
import { type UnzipFileInfo, unzipSync } from 'fflate';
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

const [DIRECTORY_ENTRY, DIRECTORY_END] = [0x02014b50, 'PK\x05\x06'];
const [STORED, DEFLATED] = [0, 8];
/** In place of an offset that Zip64 keeps elsewhere. */
const ELSEWHERE = 0xffffffff;

/** Each file's entry in the directory, in order. The library gives neither a file's checksum nor where it lies. */
function directoryOf(zip: Buffer): Buffer[] {
  const entries: Buffer[] = [];
  let at = zip.readUInt32LE(zip.lastIndexOf(DIRECTORY_END) + 16);
  while (at + 46 <= zip.length && zip.readUInt32LE(at) === DIRECTORY_ENTRY) {
    entries.push(zip.subarray(at, at + 46));
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return entries;
}

/** Node.js 20.9 gives a CRC-32 only at the end of a gzip stream. */
function checksumOf(bytes: Uint8Array): number {
  const stream = gzipSync(bytes, { level: 0 });
  return stream.readUInt32LE(stream.length - 8);
}

/** Throws unless the file is what the directory says. Damage would otherwise pass as other numbers. */
function unpacked(zip: Buffer, { name, compression, size, originalSize }: UnzipFileInfo, entry?: Buffer): Uint8Array {
  const at = entry?.readUInt32LE(42) ?? ELSEWHERE;
  let bytes: Uint8Array;
  if (at === ELSEWHERE || ![STORED, DEFLATED].includes(compression))
    bytes = unzipSync(zip, { filter: (each) => each.name === name })[name]!;
  else {
    const from = at + 30 + zip.readUInt16LE(at + 26) + zip.readUInt16LE(at + 28);
    const packed = zip.subarray(from, from + size);
    bytes = compression === STORED ? packed : inflateRawSync(packed, { maxOutputLength: originalSize + 1 });
  }
  const isSound = !entry || (!(entry[8]! & 1) && checksumOf(bytes) === entry.readUInt32LE(16));
  if (!isSound || bytes.length !== originalSize) throw new RangeError();
  return bytes;
}

/** GSI's downloads hold zip files. */
const MOST_DEPTH = 2;

/**
 * The files of an archive, each unpacked when it is asked for. The limits are on the sizes that it states, and a
 * file that turns out larger is refused.
 */
export function openArchive(bytes: Uint8Array, file: string): Archived[] {
  const used = { bytes: 0, entries: 0 };
  const remedy = (): string => t`Unpack it, and name only the files that are needed.`;
  const guarded = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      if (error instanceof InputError) throw error;
      return refuse(
        { file },
        t`This zip file cannot be opened.`,
        t`Download it again, or zip it again with no password.`,
      );
    }
  };
  const list = (whole: Uint8Array, folder: string, depth: number): Archived[] => {
    const zip = Buffer.from(whole.buffer, whole.byteOffset, whole.length);
    const files: UnzipFileInfo[] = [];
    const filter = (info: UnzipFileInfo): boolean => {
      const { name, originalSize } = info;
      used.bytes += originalSize;
      if (used.bytes > 1e6 * LIMITS.archiveUnpackedMB)
        refuse({ file }, t`Unpacked, this zip file is over the limit of ${LIMITS.archiveUnpackedMB} MB.`, remedy());
      if (originalSize > 1e6 * LIMITS.fileMB)
        refuse({ file }, t`Unpacked, "${nameOf(name)}" is over the limit of ${LIMITS.fileMB} MB.`, remedy());
      if (++used.entries > LIMITS.archiveEntries)
        refuse({ file }, t`This zip file holds over the limit of ${LIMITS.archiveEntries} files.`, remedy());
      files.push(info);
      return false;
    };
    guarded(() => unzipSync(zip, { filter }));
    const directory = guarded(() => directoryOf(zip));
    return files.flatMap((info, i) => {
      if (/[/\\]$|(^|\/)(__MACOSX\/|\._)/.test(info.name)) return [];
      const name = folder + composed(nameOf(info.name)).replaceAll('\\', '/');
      const unpack = (): Uint8Array => guarded(() => unpacked(zip, info, directory[i]));
      return /\.zip$/i.test(name) && depth < MOST_DEPTH
        ? list(unpack(), `${name}/`, depth + 1)
        : { name, bytes: unpack };
    });
  };
  return list(bytes, '', 1);
}
