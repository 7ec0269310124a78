import { quoted } from '../../messages/words.ts';
import type { Part, Source } from '../formats/source.ts';
import { openTable } from '../formats/table.ts';
import { type DemandLayout, findDemandLayout, isDemandHeader } from '../layout/demand-layout.ts';
import type { Settings } from '../settings/settings.ts';
import { didYouMean } from '../values/names.ts';
import { DemandRows, type DemandSink } from './demand-rows.ts';
import type { FileReport } from './file-report.ts';

/** Reads a part of a demand file into `sink`. It yields between batches, so that the caller can make room. */
export async function* readDemand(
  source: Source,
  part: Part,
  settings: Settings,
  report: FileReport,
  sink: DemandSink,
): AsyncIterable<void> {
  const { columns, encoding, sheet, time_zone: timeZone } = settings;
  const table = await openTable(source, { encoding, sheet, timeZone, isHeader: (row) => isDemandHeader(row, columns) });
  const layout = findDemandLayout(source.name, table.head, columns);
  report.info = table.info;
  describe(layout, report, part.start === 0);
  const rows = new DemandRows(layout, settings, report, sink);
  for await (const batch of table.batches(part)) {
    rows.read(batch, part.start === 0 ? layout.header.line : 0);
    yield;
  }
}

function describe(layout: DemandLayout, report: FileReport, warn: boolean): void {
  const { header, quantities, date } = layout;
  const single = { sku: layout.sku, location: layout.location, in_stock: layout.inStock, promo: layout.promo };
  const [first, last] = [quantities[0], quantities[quantities.length - 1]].map(({ index }) => header.texts[index]);
  report.layout = layout.name;
  report.period = layout.period;
  report.weekEnding =
    date?.indexes.length === 1 && /^(weekend(ing)?|endofweek)(date)?$/.test(header.keys[date.indexes[0]]);
  for (const [name, index] of Object.entries(single))
    if (index !== undefined) report.columns[name] = header.texts[index];
  if (date !== undefined) report.columns.date = date.indexes.map((index) => header.texts[index]).join('+');
  report.columns.quantity = quantities.length === 1 ? first : `${quantities.length} columns, ${first} to ${last}`;
  if (!warn) return;

  const used = new Set([...Object.values(single), ...(date?.indexes ?? []), ...quantities.map(({ index }) => index)]);
  const locations = layout.location === undefined ? layout.parting : [];
  for (const [index, text] of header.texts.entries()) {
    if (used.has(index) || text === '') continue;
    const slip = didYouMean(
      text,
      ['location', 'in_stock'].filter((name) => !(name in report.columns)),
    );
    if (locations.includes(index)) {
      report.warn(
        'possible_location',
        header.line,
        `rows that differ in ${quoted(text)} are added up; to plan them apart, give --columns location=${quoted(text)}`,
      );
    } else if (slip !== '') report.warn('unknown_name', header.line, `the column ${quoted(text)} was ignored${slip}`);
  }
}
