import { InputError } from '../../messages/errors.ts';

const MB = 2 ** 20;

/** Each keeps one task within a Lambda function's default memory and its time. docs/formats.md states them. */
export const LIMITS = {
  files: 100_000,
  textBytes: 100_000 * MB,
  /** Text that one task must read alone: gzip once unpacked, UTF-16, items and open orders. */
  unsplitTextBytes: 4000 * MB,
  jsonLinesBytes: 2000 * MB,
  workbookBytes: 100 * MB,
  workbookUnpackedBytes: 400 * MB,
  workbookCells: 20_000_000,
  oldWorkbookBytes: 30 * MB,
  oldWorkbookCells: 3_000_000,
  /** No table packs this well. Small files are let through, however they pack. */
  gzipRatio: 200,
  gzipFreeBytes: 32 * MB,
  parquetBytes: 20_000 * MB,
  parquetGroupBytes: 400 * MB,
  parquetGroupCells: 30_000_000,
  settingsBytes: MB,
  lineBytes: 2 * MB,
  columns: 50_000,
  titleRows: 50,
  nameLength: 200,
  periods: 20_000,
};

export function checkColumns(where: string, count: number): void {
  if (count <= LIMITS.columns) return;
  throw new InputError(
    `${where}: ${count} columns are over the limit of ${LIMITS.columns}; export one row for each SKU and period instead`,
  );
}

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MB).toLocaleString('en-US')} MB`;
}
