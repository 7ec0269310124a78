import { quoted } from '../../messages/words.ts';
import { checkSize, type Source } from '../formats/source.ts';
import { openTable } from '../formats/table.ts';
import { locationLike } from '../layout/demand-columns.ts';
import { findHeader, Header } from '../layout/header.ts';
import type { Settings } from '../settings/settings.ts';
import { type Cell, isEmpty, isMissing, isTotalLabel, readName, textOf, ValueError } from '../values/cells.ts';
import { type DateColumn, parseDate } from '../values/dates.ts';
import { splitUnit } from '../values/durations.ts';
import { LIMITS } from '../values/limits.ts';
import { didYouMean } from '../values/names.ts';
import { Form, parseNumber, smallWholeNumber } from '../values/numbers.ts';
import type { Conventions } from './conventions.ts';
import { sight } from './conventions.ts';
import { type FileReport, widthFault } from './file-report.ts';

export interface SideColumn {
  name: string;
  index: number;
  type: 'number' | 'date' | 'word';
  /** The cell as it is meant, given its header and its row; undefined to pass it over. */
  complete?: ((cell: Cell, row: Cell[]) => Cell | undefined) | undefined;
  /** The date code of a column that is for one period. */
  period?: number | undefined;
  /** How to read a date column, where not as plain dates. */
  dates?: DateColumn;
}

/** A table beside the demand. */
export interface SideTable {
  /** The column that says what a row is about, where that is not the SKU. */
  key?: string;
  /** A column that may stand in for it. Such a row has an empty name, and that column among its cells. */
  group?: string;
  isHeader(header: Header): boolean;
  /** The optional columns, so that a near miss of one can be reported. */
  names: string[];
  /** Whether a row with no SKU, as under a merged cell, puts the SKU above it in doubt. */
  blamesRowAbove?: boolean;
  columns(header: Header): SideColumn[];
}

/** The filled cells of a row by our names, still as written: their file's conventions are not yet known. */
export interface SideCells {
  cells: Record<string, Cell>;
  /** What stands in columns that may be a location, but were not named as one. */
  place?: string | undefined;
  fault?: string;
}

/** A row of a side table, with where it stands. */
export interface SideRow extends SideCells {
  location: string;
  file: string;
  line: number;
  conventions: Conventions;
}

export type SideSink = (sku: string, location: string, row: SideCells, line: number) => void;

/** Reads a side table into `sink`. It yields between batches, so that the caller can make room. */
export async function* readSideTable(
  source: Source,
  kind: SideTable,
  settings: Settings,
  report: FileReport,
  sink: SideSink,
): AsyncIterable<void> {
  checkSize(
    source,
    source.size,
    LIMITS.unsplitTextBytes,
    'this file',
    'leave out the columns that basesurge does not read',
  );
  const { key = 'sku' } = kind;
  const keysOf = (header: Header): number[] => [key, kind.group ?? key].flatMap((name) => header.candidates(name));
  const fits = (header: Header): boolean => keysOf(header).length > 0 && kind.isHeader(header);
  const isHeader = (row: Cell[]): boolean => fits(new Header(source.name, 0, row.slice(0, 500), settings.columns));
  const table = await openTable(source, { encoding: settings.encoding, timeZone: settings.time_zone, isHeader });
  const { header } = findHeader(source.name, table.head, settings.columns, fits);
  const [skuColumn, locationColumn] = [
    header.single(key) ?? keysOf(header).at(0),
    key === 'sku' ? header.single('location') : undefined,
  ];
  if (skuColumn === undefined) throw header.missing(key);
  const columns = kind.columns(header);
  report.info = table.info;
  const groupColumn = kind.group === undefined ? undefined : header.single(kind.group);
  if (skuColumn !== groupColumn) report.columns[key] = header.texts[skuColumn];
  if (locationColumn !== undefined) report.columns.location = header.texts[locationColumn];
  for (const { name, index, period } of columns) {
    if (period === undefined) report.columns[name] = header.texts[index];
    else sight(report.evidence.dates, period, header.line, header.texts[index]);
  }
  const absent = [...kind.names, 'location'].filter((name) => !(name in report.columns));
  for (const text of header.texts) {
    const slip = Object.values(report.columns).includes(text) ? '' : didYouMean(text, absent);
    if (slip !== '') report.warn('unknown_name', header.line, `the column ${quoted(text)} was ignored${slip}`);
  }
  const leastWidth = 1 + Math.max(skuColumn, locationColumn ?? 0, ...columns.map(({ index }) => index));

  const places = locationColumn === undefined ? locationLike(header) : [];
  let above: [sku: string, location: string] | undefined;

  const readRow = (row: Cell[], line: number, fault: string | undefined): void => {
    const label = textOf(row[skuColumn]);
    if (label === '' && row.every(isEmpty)) return;
    if (label.toLowerCase() === header.texts[skuColumn].toLowerCase() && header.repeatsIn(row)) return;
    const isNote =
      /\s/.test(textOf(row[0])) && row.slice(1).every(isEmpty) && (skuColumn > 0 || row.length < leastWidth);
    if (isNote || isTotalLabel(label) || (label === '' && row.some(isTotalLabel))) {
      report.warn(
        'ignored_row',
        line,
        `${quoted(row.filter((cell) => !isEmpty(cell)).join(', '))} was taken for a ${isNote ? 'note' : 'total'}`,
      );
      return;
    }
    if (header.titled(label).length > 0 && isHeader(row)) {
      throw header.error(`line ${line} is a second header with other columns; keep one table in the file`);
    }
    report.rows++;
    try {
      const [sku, location] = [
        skuColumn === groupColumn ? '' : readName(row[skuColumn]),
        locationColumn === undefined ? '' : readName(row[locationColumn]),
      ];
      if (sku === '' && above && kind.blamesRowAbove)
        sink(...above, { cells: {}, fault: 'the row has no SKU, and may belong to the one above' }, line);
      if (sku === '' && isEmpty(row[groupColumn ?? -1])) throw new ValueError('fill it in on every row');
      above = [sku, location];
      const place = places.map((column) => textOf(row[column]).slice(0, 50)).join(', ') || undefined;
      sink(
        sku,
        location,
        fault === undefined ? { cells: cellsOf(row, line, columns, report), place } : { cells: {}, fault },
        line,
      );
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      if (key === 'sku') report.withoutSku++;
      report.reject(
        'bad_row',
        line,
        `the ${key === 'sku' ? 'SKU' : key} ${quoted(label)} or its location cannot be used; ${error.message}`,
      );
    }
  };

  for await (const { rows, lines, broken } of table.batches()) {
    for (const [i, row] of rows.entries()) {
      if (lines[i] > header.line)
        readRow(row, lines[i], broken?.get(i) ?? widthFault(row, header.cells.length, leastWidth));
    }
    yield;
  }
}

function cellsOf(row: Cell[], line: number, columns: SideColumn[], { evidence }: FileReport): Record<string, Cell> {
  const cells: Record<string, Cell> = {};
  for (const { name, index, type, complete, dates } of columns) {
    if (smallWholeNumber(row[index]) < 0 && isMissing(row[index])) continue;
    const written = typeof row[index] === 'string' ? textOf(row[index]).slice(0, 200) : row[index];
    const cell = complete ? complete(written, row) : written;
    if (cell === undefined) continue;
    cells[name] = cell;
    if (type === 'date') sight(evidence.dates, parseDate(cell, dates ?? 'date'), line, cell);
    if (dates !== undefined) cells.dateCode = parseDate(cell, dates);
    if (type !== 'number' || smallWholeNumber(cell) >= 0) continue;
    const form = parseNumber(splitUnit(cell).number)?.form ?? Form.plain;
    if (form !== Form.plain) sight(evidence.forms, form, line, cell);
  }
  return cells;
}
