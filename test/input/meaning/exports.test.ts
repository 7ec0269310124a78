import { describe, expect, test } from 'vitest';
import { xlsx } from '../../support/dialects.ts';
import { adviceIn, doubtsIn, lines, monday, run } from '../../support/portfolio.ts';

// Columns and rows that change what an export's numbers mean.

const WEEKS = [0, 1, 2, 3].map(monday);
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const FISCAL = [...MONTHS.slice(3), ...MONTHS.slice(0, 3)];
const count = (from, length = 12) => Array.from({ length }, (_, i) => from + i);

/** Each week has these rows of the SKU A. Rows are parted by a bar. */
const long = (columns, rows) =>
  lines(
    `sku,date,${columns}`,
    WEEKS.flatMap((date) => rows.split('|').map((row) => `A,${date},${row}`)),
  );
/** Each row ends with what it has in every week. */
const wide = (columns, rows) =>
  lines(
    `${columns},${WEEKS}`,
    rows.split('|').map((row) => row.replace(/,\d+$/, (units) => units.repeat(WEEKS.length))),
  );
const ofA = (columns, rows) =>
  lines(
    `sku,${columns}`,
    rows.split('|').map((row) => `A,${row}`),
  );
const read = (files, settings = {}) =>
  run(
    {
      'demand/a.csv': long('quantity', '10'),
      'items.csv': ofA('on_hand', '20'),
      'open_orders.csv': 'sku,quantity,due_in\n',
      ...files,
    },
    { policies: 'tbs', ...settings },
  );
const said = ({ problems }) =>
  doubtsIn(problems)
    .filter(({ code }) => !['short_history', 'filled_labels', 'rows_removed', 'ignored_row'].includes(code))
    .map(({ message }) => message)
    .join('\n');
/** With nothing `named`, there must be no doubt at all. */
const expectDoubt = (result, named) =>
  named === undefined ? expect(said(result)).toBe('') : expect(said(result)).toContain(named);

describe('open orders', () => {
  const orders = (columns, rows) => ({ 'open_orders.csv': ofA(`due_in,${columns}`, rows.replace(/^|\|/g, '$&1,')) });

  test.each([
    ...[
      'Still to be delivered (qty)',
      'To be delivered',
      'Qty Not Received',
      'Qty to be received',
      'Deliver remainder',
      'Noch zu liefern',
      'Undelivered',
      'Not yet delivered',
      'Qty Due',
      'Reste à livrer',
      'Awaiting delivery',
    ].map((name) => [`Quantity,${name}`, '100,30', 30]),
    [
      'Quantity,Still to be delivered (qty),Still to be delivered (value),Still to be invoiced (qty)',
      '100,30,300,90',
      30,
    ],
    ['Quantity,Qty. to Receive,Quantity Received', '100,0,70', 30],
    ['Quantity,Qty Received to Date', '100,70', 30],
    ['Quantity,Quantity Received,Quantity Billed', '100,70,50', 30],
    ['Quantity,Quantity Received,Quantity Cancelled', '100,20,50', 30],
    ['qty,% Received', '200,85', 30],
    ['qty,Received', '200,85%', 30],
    ['qty,Received', '30,No|50,Yes', 30],
    ['qty,Fully Received', '30,0|50,1', 30],
    ['qty,Deletion Indicator,Delivery Completed', '30,,|50,L,|70,,X', 30],
    ['qty,Document Type', '30,Order|500,Blanket Order|50,Sales Order', 30],
    ['qty,Status,Billing Status', '30,Order received by supplier,Fully Billed', 30],
    ['qty,Line,Unit Price,Supplier,PO Number', '30,1,2.50,Acme,77', 30],
    ['qty,Type', '30,Service Order', 30, 'Service Order'],
    ['qty,Last Received', '30,5', 25, 'Last Received'],
    ['qty,Qty Shipped', '30,5', 30, 'Qty Shipped'],
    ['qty,uom', '10,Case', 10, '"Case"'],
  ])('%s with %s leaves %i open', async (columns, rows, open, named = undefined) => {
    const result = await read(orders(columns, rows));
    expect(result.history.A.open_orders.reduce((total, { quantity }) => total + quantity, 0)).toBe(open);
    expectDoubt(result, named);
  });

  test.each([
    ['Quantity,Quantity Received,Quantity Cancelled', '100,20,50', 'Quantity'],
    ['Bestellmenge,Gelieferte Menge', '100,70', 'Bestellmenge'],
    ['Quantity,Received,Open', '100,60,30', 'Open'],
  ])('of %s, naming a column keeps its meaning', async (columns, rows, name) => {
    expect((await read(orders(columns, rows), { columns: `open_quantity=${name}` })).record.A.on_order).toBe(30);
  });

  test('a balance above what was ordered is not advised', () =>
    expect(read(orders('Qty,Balance', '30,900'))).rejects.toThrow('open_quantity="Qty"'));
});

describe('demand', () => {
  test.each([
    [long('qty,Status', '8,Shipped|2,Credit Hold'), 10],
    [long('qty,Type', '10,Sale|2,Vendor Credit'), 10],
    [long('qty,Type', '6,Cash|3,Credit Card|1,Bank Transfer'), 10],
    [long('qty,Type', '6,Cash|4,Credit'), 10, '"Credit"'],
    [long('qty,Type', '6,New|4,Returning'), 10, 'Returning'],
    [long('qty,Type', '10,Heat Transfer Vinyl'), 10, 'Vinyl'],
    [long('qty,Type', '10,Sale|4,Stock Transfer'), 10],
    [long('qty,Sale Type', '6,Rental|4,Purchase'), 10, 'Purchase'],
    [long('qty,Billing Type', '12,Invoice|2,Credit Memo'), 10],
    [long('qty,Move Type', '12,out_invoice|2,out_refund|30,in_invoice'), 10],
    [long('qty,Billing Type', '8,F2|2,RE'), 10, '"RE"'],
    [long('qty,Sales Document Type', '8,OR|2,RE'), 10, '"RE"'],
    [long('qty,MvT', '8,601|2,101'), 10, '"101"'],
    [long('qty,Debit/Credit Ind.', '8,H|2,S'), 10, '"S"'],
    [long('qty,Reason for Rejection', '10,|5,Too dear'), 10],
    [long('qty,Stato', '10,Spedito|5,Annullato'), 10],
    [long('qty,Stage', '10,Shipped|5,Cancelled'), 10],
    [long('qty,Cancelled at', '10,|5,2024-02-01 12:00:00 -0500'), 10],
    [long('qty,Cancel Date', '10,2024-03-01'), 10],
    [long('qty,Return Status', '6,|4,Cancelled'), 10, 'Return Status'],
    [long('qty,Customer Status,Payment Type,Order No,Price', '6,Cancelled,Cash,1,2.5|4,Closed,Credit,2,2.5'), 10],
    [long('qty,Returned', '10,2'), 10, 'Returned'],
    [long('qty,Customer', '7,X|3,Y|10,Total'), 10],
    [long('qty,Customer', '5,X|3,Y|2,Total'), 10],
    [long('qty,Customer', '5,X|5,Total'), 10, 'Customer!=Total'],
    [wide('sku,Values', 'A,Sum of Qty,10|,Sum of Amount,120'), 10],
    [wide('sku,Werte', 'A,Summe von Umsatz,120|,Summe von Menge,10'), 10],
    [wide('sku,Measure', 'A,Units,10|A,Revenue,120'), 10],
    [wide('sku,Line', 'A,Qty,10|A,Net Value,120'), 10],
    [wide('sku,Key Figure', 'A,Actual Sales,10|A,Forecast,12|A,Stock,50'), 10],
    [wide('sku,Customer', 'A,X,7|,Y,3|,Result,10|Overall Result,,10'), 10, 'Customer'],
    [wide('sku,Kunde', 'A,X,7|A,Y,3|A,Ergebnis,10'), 10, 'Kunde'],
    [wide('Row Labels', 'Bolts,13|A,10|B,3'), 10, 'Row Labels!=Bolts'],
  ])('export %#', async (file, units, named = undefined) => {
    const result = await read({ 'demand/a.csv': file });
    expect(result.demand.A).toEqual(WEEKS.map(() => units));
    expectDoubt(result, named);
  });

  test('cancelled units beside the chosen quantity are warned of', async () => {
    const file = long('Quantity,Cancelled Qty', '15,5');
    expectDoubt(await read({ 'demand/a.csv': file }, { columns: 'quantity=Quantity' }), 'Cancelled Qty');
  });

  test('a total below the first rows is warned of', async () => {
    const file = long(
      'qty,Customer',
      count(0, 60)
        .map((i) => `1,C${i}`)
        .join('|'),
    );
    expectDoubt(await read({ 'demand/a.csv': `${file}A,${WEEKS[0]},60,Total\n` }), 'Customer!=Total');
  });

  test('between two measures in units it asks, and its advice works', async () => {
    const files = { 'demand/a.csv': wide('sku,Measure', 'A,Qty Ordered,10|A,Qty Shipped,9') };
    await expect(read(files)).rejects.toThrow('--rows "Measure=Qty Ordered"');
    expect((await read(files, { rows: 'Measure=Qty Ordered' })).demand.A[0]).toBe(10);
  });

  test("the advice names the product, not the document's number", () =>
    expect(run(lines('Date,Num,Product/Service,Qty', `${WEEKS[0]},10,A,1`, `${WEEKS[0]},11,A,1`))).rejects.toThrow(
      '--columns sku="Product/Service"',
    ));

  const sheets = (names, months) =>
    xlsx(
      Object.fromEntries(
        names.map((name, i) => [
          name,
          [
            ['sku', ...months],
            ['A', ...count(1 + 12 * i)],
          ],
        ]),
      ),
    );
  const yearRows = (name, months, first, second) =>
    lines(`sku,${name},${months}`, `${first},${count(1)}`, `${second},${count(13)}`);

  test.each([
    ['a SKU that is written once', yearRows('Year', MONTHS, 'A,2024', ',2025'), '2024-01-01', 0],
    ['years under any name', yearRows('Season', MONTHS, 'A,2024', 'A,2025'), '2024-01-01', 0],
    ['fiscal years', yearRows('Fiscal Year', FISCAL, 'A,2024', 'A,2025'), '2024-04-01', 1],
    ['years that name both ends', yearRows('FY', FISCAL, 'A,2024/25', 'A,2025/26'), '2024-04-01', 0],
    ['short years on sheets', sheets(['FY24', 'FY25'], MONTHS), '2024-01-01', 0],
    ['fiscal years on sheets', sheets(['FY2024', 'FY2025'], FISCAL), '2024-04-01', 2],
  ])('with %s, the months follow each other', async (_, file, first, doubts) => {
    const { demand, summary } = await run({ 'demand/a': await file }, { policies: 'tbs', sheet: 'all' });
    expect([demand.A, summary.first_period, summary.problems.assumed_year ?? 0]).toEqual([count(1, 24), first, doubts]);
  });

  test('sheets that are years without a number are not added up', async () => {
    const file = await sheets(['Last year', 'This year'], MONTHS);
    await expect(run({ 'demand/a': file }, { sheet: 'all' })).rejects.toThrow('name each sheet with its year');
  });
});

describe('items', () => {
  test.each([
    ...['Lot/Serial Number', 'Inventory Number', 'LPN', 'Bin Location'].map((name) => [
      `${name},on_hand`,
      'X,20|Y,20',
      40,
    ]),
    ['Receipt Date,on_hand', '2023-11-10,20|2023-12-10,20', 40],
    ['Vendor,on_hand', 'X,20|Y,20', 20, '--columns lot="Vendor"'],
    ['bin,on_hand', 'X,10|Y,30|Total,40', 40],
    ['bin,on_hand', ',40|X,10|Y,30', 40],
    ['bin,on_hand', ',5|X,5|Y,30', 40],
    ['Warehouse,on_hand', 'Total,40', 40],
    ['lot,on_hand,Blocked', 'X,40,No|Y,30,Yes', 40],
    ['on_hand,Blocked', '40,Yes', 40, 'Blocked'],
    ['lot,on_hand,Quality Status', 'X,40,Released|Y,30,Rejected', 40],
    ['lot,on_hand,Stock Type', 'X,40,Unrestricted|Y,30,Blocked', 40],
    ['lot,on_hand,SLED/BBD', 'X,30,2027-01-15|Y,30,2023-12-15|Z,10,00.00.0000', 40, 'expiry'],
    ['on_hand,Unavailable', '50,10', 40],
    ['on_hand,Purchasing Status', '40,Blocked', 40, 'Purchasing Status'],
  ])('%s with %s is a stock of %i', async (columns, rows, stock, named = undefined) => {
    const result = await read({ 'items.csv': ofA(columns, rows) });
    expect(result.record.A.on_hand).toBe(stock);
    expectDoubt(result, named);
  });

  test.each([
    ['on_hand,Blocked Stock,Quality Inspection', '50,20,10', { on_hand: 20 }],
    ['on_hand,Tag', '20,X|20,Y', { on_hand: 40 }],
    ['regular_cost,express_cost,Price Unit', '1000,1100,100', { regular_cost: 10, express_cost: 11 }],
  ])('the advice on %s works', async (columns, rows, right) => {
    const files = { 'items.csv': ofA(columns, rows) };
    const [[, advice]] = adviceIn(said(await read(files)));
    const result = await read(files, { columns: advice });
    expect(result.record.A).toMatchObject(right);
    expectDoubt(result, undefined);
  });

  test('currencies in the headers must agree', () =>
    expect(read({ 'items.csv': ofA('regular_cost (USD),express_cost (EUR)', '10,11') })).rejects.toThrow(
      'USD and EUR',
    ));
});

test.each([
  ['booked,Shipped', '100,70', 30],
  ['booked,Status', '30,Open|50,Closed|70,Delivered', 30],
  ['forecast,Status', '30,Closed', 30],
  ['booked,Not shipped', '30,20', 30, 'Not shipped'],
  ['booked,uom', '30,Case of 12', 30, 'Case of 12'],
  ['forecast,Customer', '15,X|15,Y|30,Total', 30, 'added up'],
  ['forecast,Planner', '30,X|30,Y', 30, 'count once'],
  ['forecast,booked,Customer', '30,1,X|30,2,Y', 30, 'whole SKU'],
])('in future, %s with %s is %i', async (columns, rows, units, named = undefined) => {
  const result = await read({ 'future.csv': ofA(`date,${columns}`, rows.replace(/^|\|/g, `$&${monday(4)},`)) });
  expect(result.history.A.forecast[0]).toBe(units);
  expectDoubt(result, named);
});
