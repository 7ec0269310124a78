import { gzipSync } from 'node:zlib';
import { Zstd } from '@hpcc-js/wasm-zstd';
import { unzipSync, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import writeXlsxFile from 'write-excel-file/node';

const zstd = await Zstd.load();

// Tables are rows of typed cells: text, numbers, dates and null. These functions save them as people do.

export const day = (iso) => new Date(`${iso}T00:00:00Z`);
const iso = (date) => date.toISOString().slice(0, 10);
const inLocale = (locale, options) => (date) => date.toLocaleDateString(locale, { timeZone: 'UTC', ...options });
const named = (locale, month) => inLocale(locale, { day: 'numeric', month, year: 'numeric' });

export const DATE_STYLES = {
  ISO: iso,
  'day first': inLocale('en-GB'),
  'month first': inLocale('en-US'),
  dotted: inLocale('de-DE'),
  'two-digit years': inLocale('en-US', { dateStyle: 'short' }),
  compact: (date) => iso(date).replaceAll('-', ''),
  'Excel serials': (date) => String(date / 86_400_000 + 25_569),
  'timestamps with a zone': (date) => `${iso(date)}T23:30:00-08:00`,
  'timestamps in the afternoon': (date) => `${inLocale('en-US')(date)} 4:05 PM`,
  ...Object.fromEntries(
    ['en-US', 'en-GB', 'de', 'fr', 'es', 'pt-BR', 'it', 'nl'].flatMap((locale) =>
      ['long', 'short'].map((month) => [`${month} month names in ${locale}`, named(locale, month)]),
    ),
  ),
};

export const NUMBER_STYLES = {
  plain: String,
  ...Object.fromEntries(
    ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN'].map((locale) => [locale, (value) => value.toLocaleString(locale)]),
  ),
  'two decimals': (value) => value.toLocaleString('de-DE', { minimumFractionDigits: 2 }),
  accounting: (value) =>
    value.toLocaleString('en-US', { style: 'currency', currency: 'USD', currencySign: 'accounting' }),
  euros: (value) => value.toLocaleString('de-DE', { style: 'currency', currency: 'EUR' }),
  'trailing minus': (value) => (value < 0 ? `${-value}-` : String(value)),
};

export function asText(table, { date = iso, number = String, blank = '' } = {}) {
  const write = (cell) =>
    cell instanceof Date ? date(cell) : typeof cell === 'number' ? number(cell) : (cell ?? blank);
  return table.map((row) => row.map(write));
}

export function csv(table, dialect = {}) {
  const { delimiter = ',', newline = '\n', quotes = false, encoding = 'utf8', bom = false, above = '', gzip } = dialect;
  const text = above + Papa.unparse(asText(table, dialect), { delimiter, newline, quotes }) + (dialect.end ?? newline);
  const bytes = iconv.encode(encoding === 'win1252' ? text.replaceAll('\u202f', '\u00a0') : text, encoding, {
    addBOM: bom,
  });
  return gzip ? gzipSync(bytes) : bytes;
}

export const jsonLines = ([names, ...rows]) =>
  rows
    .map(
      (row) =>
        `${JSON.stringify(Object.fromEntries(row.flatMap((cell, i) => (cell === null ? [] : [[names[i], cell]]))))}\n`,
    )
    .join('');

/** A workbook from one table, or from tables by the name of their sheet. */
export function xlsx(tables) {
  const sheets = Object.entries(Array.isArray(tables) ? { Sheet1: tables } : tables).map(([sheet, table]) => ({
    sheet,
    data: table.map((row) =>
      row.map((value) => (value instanceof Date ? { value, type: Date, format: 'dd/mm/yyyy' } : value)),
    ),
  }));
  return writeXlsxFile(sheets).toBuffer();
}

/** A workbook whose sheet's XML has been edited. */
export async function editedXlsx(table, edit) {
  const parts = unzipSync(await xlsx(table));
  const name = 'xl/worksheets/sheet1.xml';
  return zipSync({ ...parts, [name]: Buffer.from(edit(Buffer.from(parts[name]).toString())) }, { level: 1 });
}

export function parquet([names, ...rows], options = {}) {
  const columnData = names.map((name, i) => {
    const data = rows.map((row) => row[i]);
    const type = options.schema ? undefined : data.some((cell) => typeof cell === 'number') ? 'DOUBLE' : undefined;
    return { name, data, type };
  });
  const compressors = { GZIP: gzipSync, ZSTD: (bytes) => zstd.compress(bytes) };
  return Buffer.from(parquetWriteBuffer({ columnData, compressors, ...options }));
}
