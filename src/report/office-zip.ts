import { unzipSync, type Zippable, zipSync } from 'fflate';

/** Any fixed day will do. It is in local time, as a zip file's is. */
const DAY = new Date(2000, 0, 1);

/** Packs an Office file again with no dates in it, so that the same inputs give the same bytes. */
export function undated(bytes: Uint8Array, edit = (_: string, part: Buffer): Uint8Array => part): Uint8Array {
  const packed: Zippable = {};
  for (const [name, unpacked] of Object.entries(unzipSync(bytes)).sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (name.endsWith('/')) continue;
    let part = edit(name, Buffer.from(unpacked));
    if (name === 'docProps/core.xml')
      part = Buffer.from(part.toString().replace(/<dcterms:(created|modified)\b.*?<\/dcterms:\1>/g, ''));
    packed[name] = [part, { level: name.endsWith('.png') ? 0 : 3 }];
  }
  return zipSync(packed, { mtime: DAY });
}
