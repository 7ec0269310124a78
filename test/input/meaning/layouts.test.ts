import { expect, test } from 'vitest';
import { Synthetic } from '../../../scripts/synthetic.ts';
import { xlsx } from '../../support/dialects.ts';
import { lines, run } from '../../support/portfolio.ts';

const SKUS = ['A-1', 'B-2', 'C-3'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const PERIODS = [2024, 2025].flatMap((year) =>
  MONTHS.map((name, i) => ({ year, name, iso: `${year}-${String(i + 1).padStart(2, '0')}` })),
);
const text = (rows) => lines(rows.map((row) => row.join(',')));
const perRow = (demand, rowsOf) =>
  SKUS.flatMap((sku) => PERIODS.flatMap(({ iso }, t) => rowsOf(sku, `${iso}-01`, demand[sku][t], t)));

/** Each writes the same demand. */
const DEMAND_LAYOUTS = {
  statuses: (demand, random) =>
    text([
      ['Item No.', 'Note', 'Date', 'Qty', 'Order Status'],
      ...perRow(demand, (sku, date, units) => [
        [sku, 'x', date, units, random.pick(['Shipped', 'closed', ''])],
        [sku, 'x', date, 77, random.pick(['CANCELED', 'Void', 'Quotation', 'storniert'])],
      ]),
    ]),
  ledger: (demand, random) =>
    text([
      ['Posting Date', 'Movement Type', 'SKU', 'Quantity'],
      ...perRow(demand, (sku, date, units) => [
        [date, 'Sale', sku, -units - 3],
        [date, random.pick(['Sales Return', 'Credit Memo']), sku, random.pick([3, -3])],
        [date, random.pick(['Purchase', 'Transfer', 'Negative Adjmt.']), sku, random.pick([40, -9])],
      ]),
    ]),
  units: (demand, random) =>
    text([
      ['sku', 'date', 'quantity', 'UoM', 'Amount'],
      ...perRow(demand, (sku, date, units) => [
        [sku, date, units % 6, random.pick(['EA', 'pcs']), '$1.50'],
        [sku, date, Math.floor(units / 6), random.pick(['Box of 6', '6-pack', 'CS6']), '$9.00'],
      ]),
    ]),
  pivot: (demand) =>
    text([
      ['sku', 'date', 'quantity'],
      ...perRow(demand, (sku, date, units, t) => [[t === 0 ? sku : '', date, units]]),
    ]),
  index: (demand) => text([['', 'sku', 'quantity'], ...perRow(demand, (sku, date, units) => [[date, sku, units]])]),
  yearsAbove: (demand) =>
    text([
      ['Sales report'],
      ['', ...PERIODS.map(({ year, name }) => (name === 'Jan' ? year : ''))],
      ['Product', ...PERIODS.map(({ name }) => name)],
      ...SKUS.map((sku) => [sku, ...demand[sku]]),
    ]),
  measuresAbove: (demand) =>
    text([
      ['sku', ...['Revenue', 'Units'].flatMap((name) => PERIODS.map((_, t) => (t === 0 ? name : '')))],
      ['', ...[0, 1].flatMap(() => PERIODS.map(({ iso }) => iso))],
      ...SKUS.map((sku) => [sku, ...demand[sku].map((units) => 9.5 * units), ...demand[sku]]),
    ]),
  pairs: (demand) =>
    text([
      ['sku', ...PERIODS.flatMap(({ year, name }) => [`${name} ${year} Value`, `${name} ${year} Qty`])],
      ...SKUS.map((sku) => [sku, ...demand[sku].flatMap((units) => [9.5 * units, units])]),
    ]),
  yearRows: (demand) =>
    text([
      ['sku', 'Year', ...MONTHS],
      ...SKUS.flatMap((sku) =>
        [0, 1].map((i) => [i === 0 ? sku : '', 2024 + i, ...demand[sku].slice(12 * i, 12 * i + 12)]),
      ),
    ]),
  subtotals: (demand) =>
    text([
      ['sku', ...PERIODS.map(({ iso }) => iso)],
      ...SKUS.slice(0, 2).map((sku) => [sku, ...demand[sku]]),
      ['Bolts Total', ...demand['A-1'].map((units, t) => units + demand['B-2'][t])],
      ['C-3', ...demand['C-3']],
    ]),
  sheets: (demand) =>
    xlsx(
      Object.fromEntries(
        [0, 1].map((i) => [
          `Sales ${2024 + i}`,
          [['sku', ...MONTHS], ...SKUS.map((sku) => [sku, ...demand[sku].slice(12 * i, 12 * i + 12)])],
        ]),
      ),
    ),
};

/** Each gives a stock of 30. */
const STOCK_LAYOUTS = [
  (sku) => [
    ['sku', 'on_hand', 'Colour'],
    [sku, 30, 'red'],
  ],
  (sku) => [
    ['sku', 'Batch No', 'on_hand'],
    [sku, 'L1', 15],
    [sku, 'L2', 15],
  ],
  (sku) => [
    ['sku', 'Bin', 'Best before', 'Stock Status', 'on_hand'],
    [sku, 'X', '2027-01-01', '', 30],
    [sku, 'Y', '2025-06-30', '', 8],
    [sku, 'Z', '', 'Quarantine', 5],
  ],
];
/** Each leaves 24 open. */
const ORDER_LAYOUTS = [
  (sku) => [
    ['sku', 'Qty Ordered', 'Qty Received', 'due_date'],
    [sku, 30, 6, '2026-02-01'],
    [sku, 10, 12, '2026-02-01'],
  ],
  (sku) => [
    ['sku', 'quantity', 'due_date', 'State'],
    [sku, 24, '2026-02-01', 'Partially Received'],
    [sku, 50, '', 'Closed'],
    [sku, 9, '2026-02-01', 'RFQ Sent'],
  ],
  (sku) => [
    ['sku', 'Quantity', 'Outstanding Qty', 'due_date'],
    [sku, 99, 24, '2026-02-01'],
  ],
];
const forAllSkus = (layout) => text([layout('')[0], ...SKUS.flatMap((sku) => layout(sku).slice(1))]);

test.each(Object.keys(DEMAND_LAYOUTS).flatMap((name, i) => [0, 1].map((round) => [name, 2 * i + round])))(
  'one portfolio reads the same as %s, with seed %i',
  async (name, seed) => {
    const random = new Synthetic(seed);
    const demand = Object.fromEntries(SKUS.map((sku) => [sku, PERIODS.map(() => 1 + random.poisson(20))]));
    const read = await run({
      'demand/export': await DEMAND_LAYOUTS[name](demand, random),
      'items.csv': forAllSkus(random.pick(STOCK_LAYOUTS)),
      'open_orders.csv': forAllSkus(random.pick(ORDER_LAYOUTS)),
    });
    expect([read.demand, read.summary.first_period]).toEqual([demand, '2024-01-01']);
    expect(read.records).toMatchObject(
      SKUS.map(() => ({ on_hand: 30, on_order: 24, order_regular: expect.any(Number) })),
    );
  },
);
