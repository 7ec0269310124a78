import { quoted } from '../../messages/words.ts';
import type { Table } from '../formats/source.ts';
import type { ColumnMap, Header } from '../layout/header.ts';
import type { RepeatedLabels } from '../layout/repeated-labels.ts';
import type { Settings } from '../settings/settings.ts';
import { didYouMean } from '../values/names.ts';
import type { FileReport } from './file-report.ts';

// What all tables share: the options that are theirs, and an account of their columns.

/** Of `columns`, the names that this table reads. Another table's name must not take one of its columns away. */
export function mapFor({ columns = {} }: Settings, names: readonly string[], takesPlaces: boolean): ColumnMap {
  // A place is that of the demand's column, unless the name is this table's alone.
  const isOwn = ([name, title]: [string, string]): boolean =>
    names.includes(name) && (takesPlaces || !/^#\d+$/.test(title) || !DEMAND_NAMES.includes(name));
  return Object.fromEntries(Object.entries(columns).filter(isOwn));
}

export const DEMAND_NAMES = [
  'sku',
  'location',
  'date',
  'period',
  'quantity',
  'in_stock',
  'promo',
  'unit',
  'conversion',
];

/** Columns that change what a table's numbers mean, where their values differ. */
const TELLING =
  /^(.*currency(code)?|wahrung|devise|moneda|(fiscal|calendar)?year|(base|sales|order)?(uom|unitofmeasure)|version|scenario)$/;

/** Notes the columns that were passed over, and warns of those that may matter. `absent` are the names that no column has. */
export function accountFor(
  header: Header,
  used: Set<number | undefined>,
  absent: string[],
  report: FileReport,
  harmless?: RegExp,
): void {
  for (const [name, title] of Object.entries(header.map))
    if (title.split('+').every((part) => header.titled(part).length > 0) || header.titled(title).length > 0)
      report.mapped.push(name);
  for (const [index, text] of header.texts.entries()) {
    if (used.has(index) || text === '' || report.ignored.includes(text)) continue;
    if (report.ignored.length < 100) report.ignored.push(text);
    const slip = didYouMean(text, absent);
    if (TELLING.test(header.keys[index]) && !harmless?.test(header.keys[index]) && header.sample(index).length > 1)
      report.warn(
        'unused_column',
        header.line,
        `the column ${header.describe(index)} was passed over, so its rows count alike`,
      );
    else if (slip !== '') report.warn('unknown_name', header.line, `the column ${quoted(text)} was ignored${slip}`);
  }
}

export function warnOfLabels(header: Header, { columns }: RepeatedLabels, report: FileReport): void {
  for (const column of columns)
    report.warn(
      'filled_labels',
      header.line,
      `${quoted(header.texts[column])} is written once for each group, so its blanks were taken from the heading or row above`,
    );
}

/** A number that a merged cell gives to several rows would be added up for each. */
export function mergeFault(
  table: Pick<Table, 'copies'>,
  line: number,
  isSummed: (column: number) => boolean,
): string | undefined {
  return table.copies?.get(line)?.some(isSummed)
    ? 'its quantity is a merged cell, shared with another; give each its own'
    : undefined;
}
