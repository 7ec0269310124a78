import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { asText, csv, DATE_STYLES, day, jsonLines, NUMBER_STYLES, parquet, xlsx } from '../../support/dialects.ts';
import { NO_COSTS, run } from '../../support/portfolio.ts';

const WEEKS = ['2024-02-26', '2024-03-04', '2024-03-11', '2024-03-18'].map(day);
const SALES = { '0017': [3, 1250, 0, 7], '12E3': [1.5, 2, 4, 12345.25], 'Größe é': [9, 8, 6, 5] };
const TABLES = {
  'demand/sales': [
    ['sku', 'date', 'quantity'],
    ...Object.entries(SALES).flatMap(([sku, sales]) => sales.map((quantity, week) => [sku, WEEKS[week], quantity])),
    ['0017', WEEKS[1], -50],
  ],
  items: [
    ['sku', 'regular_cost', 'express_cost', 'regular_lead_time', 'holding_cost'],
    ['0017', 1200.5, 1300, '8w', 2.25],
    ['12E3', 3, 4.75, '5', null],
    ['Größe é', 7, 9, '30d', 0.5],
  ],
  open_orders: [
    ['sku', 'quantity', 'due_date'],
    ['0017', 1500, day('2024-04-02')],
    ['Größe é', 2.5, day('2024-04-17')],
  ],
  settings: [
    ['setting', 'value'],
    ['express_lead_time', '1'],
    ['holding_cost', 0.75],
    ['backorder_cost', 19],
    ['policies', 'tbs'],
  ],
};

/** All four files, each saved in the same way. */
async function runSaved(save, extension = 'csv', only = /./) {
  const files = Object.entries(TABLES).map(async ([name, table]) =>
    only.test(name) ? [`${name}.${extension}`, await save(table)] : [`${name}.csv`, csv(table)],
  );
  return run(Object.fromEntries(await Promise.all(files)), NO_COSTS);
}

const reference = await runSaved(csv);
const understood = ({ records, history, summary }) => ({
  records,
  series: Object.values(history).map(({ demand, open_orders }) => [demand, open_orders]),
  rejected: summary.counts.rejected_rows,
});
const expectTheSame = async (...how) => expect(understood(await runSaved(...how))).toEqual(understood(reference));

test('the clean files are read as they were meant', () => {
  expect(reference.demand).toEqual({ ...SALES, '0017': [3, 1200, 0, 7] });
  expect(reference.record['0017']).toMatchObject({ regular_cost: 1200.5, regular_lead_time: 8, holding_cost: 2.25 });
  expect(reference.record['12E3']).toMatchObject({ express_lead_time: 1, holding_cost: 0.75 });
  expect(reference.history['Größe é'].open_orders).toMatchObject([{ quantity: 2.5, due_in: 3 }]);
});

describe('the same result comes from', () => {
  test.each(
    Object.entries({
      'UTF-8 with a mark': { bom: true },
      'UTF-16 LE, as Excel saves Unicode text': { encoding: 'utf16le', bom: true, delimiter: '\t', newline: '\r\n' },
      'UTF-16 BE': { encoding: 'utf16be', bom: true },
      'UTF-16 with no mark': { encoding: 'utf16le' },
      'Windows-1252': { encoding: 'win1252' },
      semicolons: { delimiter: ';' },
      tabs: { delimiter: '\t' },
      bars: { delimiter: '|' },
      'a sep= line': { delimiter: ';', above: 'sep=;\n' },
      'Windows line ends': { newline: '\r\n' },
      'old Mac line ends': { newline: '\r' },
      'no last line end': { end: '' },
      'quotes everywhere': { quotes: true },
      gzip: { gzip: true },
      ...Object.fromEntries(
        ['NA', 'N/A', 'null', '#N/A', '-', 'NaN'].map((blank) => [`${blank} for blanks`, { blank }]),
      ),
      ...Object.fromEntries(Object.entries(DATE_STYLES).map(([name, date]) => [`dates: ${name}`, { date }])),
      ...Object.fromEntries(Object.entries(NUMBER_STYLES).map(([name, number]) => [`numbers: ${name}`, { number }])),
    }),
  )('%s', (_, dialect) => expectTheSame((table) => csv(table, dialect)));

  const reshaped = {
    'title lines': (table) => [['Export from ERP'], ['Printed', '2024-03-25'], [], ...table],
    'empty rows': (table) => table.flatMap((row) => [row, row.map(() => null)]),
    'a repeated header': (table) => [...table.slice(0, 2), table[0], ...table.slice(2)],
    'a total row': (table) => [
      ...table,
      table[0].map((_, i) => (i === 0 ? 'Total' : i === table[0].length - 1 ? 99 : null)),
    ],
    'an extra column with line breaks': (table) => table.map((row, i) => [...row, i === 0 ? 'remark' : 'one,\n"two"']),
    'headers in another case and spacing': ([names, ...rows]) => [
      names.map((name) => ` ${name.toUpperCase().replaceAll('_', ' ')}`),
      ...rows,
    ],
    'padded and decomposed names': (table) =>
      table.map(([name, ...rest]) => [` ${name.normalize('NFD')}\u00a0`, ...rest]),
  };
  test.each(Object.entries(reshaped))('CSV with %s', (_, reshape) => expectTheSame((table) => csv(reshape(table))));
  test.each(Object.entries(reshaped))('xlsx with %s', (_, reshape) =>
    expectTheSame((table) => xlsx(reshape(table)), 'xlsx'),
  );

  const tables = /^(?!settings)/;
  test.each([
    ['xlsx', 'xlsx', xlsx],
    ['xlsx with every cell as text', 'xlsx', (table) => xlsx(asText(table))],
    ['xlsx with a cover sheet', 'xlsx', (table) => xlsx({ Cover: [['Sales'], ['by week']], Data: table })],
    ['a workbook named .csv', 'csv', xlsx],
    ['JSON Lines', 'jsonl', jsonLines, tables],
    ['JSON Lines in gzip', 'jsonl.gz', (table) => gzipSync(jsonLines(table)), tables],
    ...['SNAPPY', 'GZIP', 'ZSTD'].map((codec) => [
      `Parquet with ${codec}`,
      'parquet',
      (table) => parquet(table, { codec, rowGroupSize: 5 }),
      tables,
    ]),
  ])('%s', (_, extension, save, only) => expectTheSame(save, extension, only));

  const skus = Object.keys(SALES);
  const net = (sku) => reference.demand[sku];
  const wide = {
    'a column a period': [['Item', 'Name', ...WEEKS, 'Total'], ...skus.map((sku) => [sku, 'thing', ...net(sku), 77])],
    'a column an ISO week': [
      ['sku', '2024-W09', '2024-W10', '2024-W11', '2024-W12'],
      ...skus.map((sku) => [sku, ...net(sku)]),
    ],
    'a column a SKU': [
      ['Week', ...skus, 'Total'],
      ...WEEKS.map((week, i) => [week, ...skus.map((sku) => net(sku)[i]), 77]),
    ],
  };
  test.each(Object.entries(wide))('%s', async (_, table) => {
    await expectTheSame(() => csv(table), 'csv', /demand/);
    await expectTheSame(() => xlsx(table), 'xlsx', /demand/);
  });

  test.each([
    ['item', 'week', 'qty'],
    ['product_code', 'Order Date', 'Units'],
    ['StockCode', 'InvoiceDate', 'Quantity'],
    ['unique_id', 'ds', 'y'],
  ])('the headers %s, %s and %s', (...names) =>
    expectTheSame((table) => csv([names, ...table.slice(1)]), 'csv', /demand/),
  );

  test('settings.json as editors save it', async () => {
    const text =
      '\ufeff{ // for all SKUs\r\n"Express Lead Time": 1, "holding_cost": "0,75", "backorder_cost": 19, "policies": "TBS", }';
    await expectTheSame(() => text, 'json', /settings/);
    await expectTheSame(() => Buffer.from(text, 'utf16le'), 'json', /settings/);
  });
});
