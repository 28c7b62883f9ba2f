import { Unzip, UnzipInflate } from 'fflate';
import { LIMITS } from '../../data/limits.js';
import { refuse } from '../faults.js';
import { t } from '../language.js';

/** A chunk unpacks to a thousand times its size at most. */
const CHUNK_BYTES = 8192;

const columnNumber = (letters: string): number =>
  [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0);

/** Refuses a workbook that would not fit in memory. The sizes that a zip file states may be false, so it is unpacked. */
export function checkWorkbookSize(bytes: Uint8Array, file: string): void {
  let [unpacked, cells, isExcel] = [0, 0, false];
  const unzip = new Unzip((entry) => {
    isExcel ||= /^\/?xl[/\\]workbook\d*\.xml$/i.test(entry.name);
    let [tail, rows, columns] = ['', 0, 0];
    entry.ondata = (_, chunk) => {
      unpacked += chunk?.length ?? 0;
      if (!chunk || !entry.name.includes('worksheets/')) return;
      const text = tail + Buffer.from(chunk).toString('latin1');
      for (const [, letters, row] of text.matchAll(/\br=["']([A-Z]*)(\d+)["']/g)) {
        rows = Math.max(rows, Number(row));
        columns = Math.max(columns, columnNumber(letters!));
      }
      cells = Math.max(cells, rows * Math.max(columns, 1));
      tail = text.slice(-24);
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  const remedy = (): string => t`Copy the table alone into a new workbook, or save it as CSV.`;
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    try {
      unzip.push(bytes.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= bytes.length);
    } catch {
      refuseWorkbook(file);
    }
    if (unpacked > 1e6 * LIMITS.workbookUnpackedMB)
      refuse({ file }, t`Unpacked, this workbook is over the limit of ${LIMITS.workbookUnpackedMB} MB.`, remedy());
    if (cells > LIMITS.sheetCells)
      refuse({ file }, t`A sheet runs over more than the limit of ${LIMITS.sheetCells} cells.`, remedy());
  }
  // The library reads other zipped formats too, whose sizes are not checked here.
  if (!isExcel) refuseWorkbook(file);
}

export function refuseWorkbook(file: string): never {
  return refuse({ file }, t`This workbook cannot be opened.`, t`Open it in Excel and save it again as .xlsx or CSV.`);
}
