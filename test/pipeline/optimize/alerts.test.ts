import { expect, test } from 'vitest';
import { isoDate } from '../../../lib/time/periods.ts';
import { lines, monday, parseCsv, run, weekly } from '../../support/portfolio.ts';

const STEADY = [20, 24, 18, 22, 17, 21, 19, 23, 16, 20, 22, 18, 21, 19];
const week = (ahead) => monday(STEADY.length + ahead);

test('each alert names its date and its money', async () => {
  const stocks = { SHORT: 10, EARLY: 300, NEVER: 2000, SHUT: 30, SOUND: 30 };
  const usual = (sku) => [1, 2, 3].map((ahead) => `${sku},20,${week(ahead)}`);
  const { text, record } = await run(
    {
      'demand/a.csv': weekly(Object.fromEntries(Object.keys(stocks).map((sku) => [sku, STEADY]))),
      'items.csv': lines(
        'sku,on_hand,regular_supplier',
        Object.entries(stocks).map(([sku, stock]) => `${sku},${stock},${sku === 'SHUT' ? 'Mill' : ''}`),
      ),
      'open_orders.csv': lines(
        'sku,quantity,due_date',
        `SHORT,60,${week(3)}`,
        `EARLY,100,${week(2)}`,
        `NEVER,50,${week(2)}`,
        usual('SHUT'),
        usual('SOUND'),
      ),
      'closures.csv': lines('supplier,from,to', `Mill,${week(2)},${week(5)}`),
    },
    { express_cost: 30 },
  );
  const alerts = parseCsv(text('alerts.csv'));
  expect(alerts.map(({ sku, code, date }) => `${sku} ${code} ${date}`.trim())).toEqual([
    'EARLY excess_stock',
    `EARLY push_out ${week(14)}`,
    'NEVER excess_stock',
    'NEVER cancel_order',
    `SHORT stockout_ahead ${week(0)}`,
    `SHORT pull_in ${week(0)}`,
    `SHUT order_before_closure ${isoDate(Date.parse(week(2)) / 864e5 - 1)}`,
  ]);
  // 100 units held for 12 weeks; 50 at their price; 10 short for a week.
  expect([1, 3, 4].map((i) => Number(alerts[i].value))).toEqual([1200, 500, expect.closeTo(190, -1)]);
  expect(record.SHORT).toMatchObject({
    on_hand: 10,
    on_order: 60,
    cover: 0.5,
    stockout_period: week(0),
    stockout_chance: 1,
  });
  expect(record.SOUND).toMatchObject({ stockout_period: null, warnings: [] });
});
