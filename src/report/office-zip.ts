import { strFromU8, strToU8, unzipSync, type Zippable, zipSync } from 'fflate';

/** Any fixed day will do. It is in local time, as a zip file's is. */
const DAY = new Date(2000, 0, 1);

/** Packs an Office file again with no dates in it, so that the same inputs give the same bytes. */
export function undated(bytes: Uint8Array, edits: Record<string, (xml: string) => string> = {}): Uint8Array {
  const all: typeof edits = {
    ...edits,
    'docProps/core.xml': (xml) => xml.replace(/<dcterms:(created|modified)\b.*?<\/dcterms:\1>/g, ''),
  };
  const parts = Object.entries(unzipSync(bytes))
    .filter(([name]) => !name.endsWith('/'))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, part]): [string, Zippable[string]] => [
      name,
      [all[name] ? strToU8(all[name](strFromU8(part))) : part, { level: name.endsWith('.png') ? 0 : 3 }],
    ]);
  return zipSync(Object.fromEntries(parts), { mtime: DAY });
}
