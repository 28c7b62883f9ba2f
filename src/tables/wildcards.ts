import { basename, dirname, join } from 'node:path';
import { namesIn, onDisk } from './files.js';
import type { TableRef } from './sheet.js';
import { composed } from './text.js';

/** Expands `*` in files' names, which Windows leaves to the program. A pattern with no match stays, to be reported. */
export function expandWildcards(refs: readonly TableRef[]): TableRef[] {
  return refs.flatMap((ref) => {
    const parts = composed(basename(ref.file)).split('*');
    if (parts.length === 1) return [ref];
    const pattern = new RegExp(
      `^${parts.map((part) => part.replace(/[^\p{L}\p{N}]/gu, (sign) => `\\u{${sign.codePointAt(0)!.toString(16)}}`)).join('.*')}$`,
      'iu',
    );
    // Excel's lock files begin with ~$.
    const names = namesIn(onDisk(dirname(ref.file))).filter(
      (name) => pattern.test(composed(name)) && !/^(~\$|\.)/.test(name),
    );
    return names.length > 0 ? names.map((name) => ({ ...ref, file: join(dirname(ref.file), name) })) : [ref];
  });
}
