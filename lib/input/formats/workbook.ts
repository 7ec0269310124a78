import { unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError, messageOf } from '../../messages/errors.ts';
import { listOf, quoted } from '../../messages/words.ts';
import { type Cell, isEmpty, toCell } from '../values/cells.ts';
import { LIMITS } from '../values/limits.ts';
import {
  type Batch,
  checkSize,
  firstBytes,
  headOf,
  type Part,
  type Source,
  type Table,
  type TableOptions,
} from './source.ts';

const BATCH_ROWS = 1000;
const ERROR_TYPE = ' t="e"';
const MEND = 'save the table as CSV';

const asBuffer = ({ buffer, byteOffset, length }: Uint8Array): Buffer => Buffer.from(buffer, byteOffset, length);

interface Sheet {
  sheet: string;
  data: unknown[][];
}

/** One sheet of an .xlsx workbook: the one that is named, or else the only one with a fitting header. */
export async function openWorkbook(source: Source, options: TableOptions): Promise<Table> {
  checkSize(source, source.size, LIMITS.workbookBytes, 'a workbook', MEND);
  const bytes = await firstBytes(source.read());
  let sheets: Sheet[];
  try {
    const { hasErrorCells } = checkContents(source, bytes);
    sheets = await readWorkbook(new Uint8Array(hasErrorCells ? withErrorsAsText(bytes) : bytes).buffer, {
      trim: false,
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${source.name} is a workbook that is cut off or damaged (${messageOf(error)}); save it again`,
    );
  }
  const { sheet, data } = chooseSheet(source.name, sheets, options);
  const unread = sheets.filter((other) => other.sheet !== sheet && other.data.length > 1).map((other) => other.sheet);

  async function* batches(part?: Part): AsyncIterable<Batch> {
    if (part !== undefined && part.start > 0) return;
    for (let from = 0; from < data.length; from += BATCH_ROWS) {
      const rows = data.slice(from, from + BATCH_ROWS).map(cellsOf);
      yield { rows, lines: rows.map((_, i) => from + i + 1) };
    }
  }
  const info = { format: 'xlsx', sheet, unreadSheets: options.sheet === undefined ? unread : [], lines: 0 };
  return { info, head: await headOf(batches()), batches };
}

/** Formulas leave dust in the sixteenth digit, which Excel does not show. */
function cellsOf(row: unknown[]): Cell[] {
  return row.map((value) =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(15)) : toCell(value),
  );
}

/** The reader builds every sheet as a full rectangle, so sizes are checked before it starts. */
function checkContents(source: Source, bytes: Buffer): { hasErrorCells: boolean } {
  const sizes = new Map<string, number>();
  unzipSync(bytes, { filter: ({ name, originalSize }) => !sizes.set(name, originalSize) });
  if (!sizes.has('xl/workbook.xml')) {
    throw new InputError(
      `${source.name} is a zip file, but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV`,
    );
  }
  const parts = [...sizes].filter(([name]) => /\.(xml|rels)$/.test(name));
  const unpacked = parts.reduce((total, [, size]) => total + size, 0);
  checkSize(source, unpacked, LIMITS.workbookUnpackedBytes, 'a workbook once unpacked', MEND);
  let cells = 0;
  let hasErrorCells = false;
  for (const [part] of parts.filter(([name]) => name.includes('sheet'))) {
    const xml = asBuffer(unzipSync(bytes, { filter: ({ name }) => name === part })[part]);
    cells += areaOf(xml);
    hasErrorCells ||= xml.includes(ERROR_TYPE);
  }
  if (cells > LIMITS.workbookCells) {
    throw new InputError(
      `${source.name} spans ${cells} cells, over the limit of ${LIMITS.workbookCells}; clear any stray cell far from the table, or ${MEND}`,
    );
  }
  return { hasErrorCells };
}

/** The reader would give #REF! as a blank, and a blank parameter falls through without a word. */
function withErrorsAsText(bytes: Buffer): Uint8Array {
  const parts = unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/.test(name) });
  for (const [name, xml] of Object.entries(parts)) {
    if (name.includes('sheet'))
      parts[name] = Buffer.from(asBuffer(xml).toString('latin1').replaceAll(ERROR_TYPE, ' t="str"'), 'latin1');
  }
  return zipSync(parts, { level: 1 });
}

/** The last row times the last column that holds a value. */
function areaOf(xml: Buffer): number {
  const STRIDE = 1 << 20;
  let [rows, columns] = [0, 1];
  for (let from = 0; from < xml.length; from += STRIDE) {
    const text = xml.toString('latin1', from, from + STRIDE + 200);
    for (const [, letters, row, empty] of text.matchAll(/ r=["']([A-Z]*)(\d+)["'][^<>/]{0,150}(\/?)>/g)) {
      rows = Math.max(rows, Number(row));
      if (empty === '')
        columns = Math.max(
          columns,
          [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0),
        );
    }
  }
  return rows * columns;
}

function chooseSheet(file: string, sheets: Sheet[], { sheet: wanted, isHeader }: TableOptions): Sheet {
  const names = (some: Sheet[], joint: string): string =>
    listOf(
      some.map(({ sheet }) => quoted(sheet)),
      joint,
    );
  if (sheets.length === 0) throw new InputError(`${file} has no sheets; save it again`);
  // One option serves all files, and a workbook of one sheet leaves no choice.
  if (sheets.length === 1) return sheets[0];
  if (wanted !== undefined) {
    const named = sheets.find(({ sheet }) => sheet.trim().toLowerCase() === wanted.toLowerCase());
    const found = named ?? (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined);
    if (found !== undefined) return found;
    throw new InputError(`${file} has no sheet ${quoted(wanted)}; give --sheet with ${names(sheets, 'or')}`);
  }
  const top = ({ data }: Sheet): Cell[][] => data.slice(0, LIMITS.titleRows).map(cellsOf);
  const fitting = sheets.filter((sheet) => top(sheet).some(isHeader));
  if (fitting.length <= 1) return fitting[0] ?? sheets.find((sheet) => !top(sheet).flat().every(isEmpty)) ?? sheets[0];
  throw new InputError(
    `${file} has such a table on the sheets ${names(fitting, 'and')}; choose the demand with --sheet, or save each sheet as a file of its own`,
  );
}
