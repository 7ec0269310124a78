import { describe, expect, test } from 'vitest';
import { dayOf, isoDate } from '../../../lib/time/periods.ts';
import { lines, monday, run, weekly } from '../../support/portfolio.ts';

const long = (...rows) => lines('sku,date,quantity', ...rows);
const days = (from, count) => Array.from({ length: count }, (_, i) => `A,${isoDate(dayOf(2024, 1, from) + i)},1`);
const codes = ({ problems }) => problems.map(({ code }) => code);

describe('the period', () => {
  test.each([
    ['week', ['2024-01-03', '2024-01-10', '2024-01-24'], [1, 1, 0, 1], '2024-01-31'],
    ['month', ['2024-01-31', '2024-02-29', '2024-04-30'], [1, 1, 0, 1], '2024-05-01'],
    ['day', ['2024-01-01', '2024-01-02', '2024-01-04'], [1, 1, 0, 1], '2024-01-05'],
  ])('is a %s where the dates say so, and planning starts when the data ends', async (period, dates, series, asOf) => {
    const { summary, demand } = await run(long(dates.map((date) => `A,${date},1`)));
    expect(summary).toMatchObject({ period, as_of: asOf, order_period: asOf });
    expect(summary.notes[0]).toContain(`One period is a ${period}`);
    expect(demand.A).toEqual(series);
  });

  test.each([
    ['quarters', ['2023-01-01', '2023-04-01', '2023-07-01', '2023-10-01']],
    ['weeks with one slip', [...[0, 1, 2, 3, 4, 5, 6, 7].map(monday), '2024-02-27']],
  ])('is asked for with %s', async (_, dates) => {
    await expect(run(long(dates.map((date) => `A,${date},1`)))).rejects.toThrow('--period');
  });

  test('gathers days into weeks, and leaves out the incomplete ones at both ends', async () => {
    const { demand, summary } = await run(long(days(3, 22)), { period: 'week' });
    expect(demand.A).toEqual([7, 7]);
    expect(summary.first_period).toBe('2024-01-08');
    expect(summary.notes.filter((note) => note.includes('incomplete'))).toHaveLength(2);
  });

  test('starts weeks on the given day', async () => {
    const { demand } = await run(long(days(3, 22)), { period: 'week', week_start: 'wednesday' });
    expect(demand.A).toEqual([7, 7, 7]);
  });

  test('may be numbered', async () => {
    const { demand, summary } = await run(lines('sku,period,quantity', 'A,1,4', 'A,2,5', 'B,3,6'));
    expect(demand).toEqual({ A: [4, 5, 0], B: [6] });
    expect(summary).toMatchObject({ period: null, order_period: 4 });
  });
});

describe('a history', () => {
  const gappy = long(`A,${monday(0)},3`, `A,${monday(2)},4`, `B,${monday(1)},5`, `B,${monday(3)},6`);

  test("runs from the SKU's first row to the portfolio's last period, with zeros between", async () => {
    expect((await run(gappy)).demand).toEqual({ A: [3, 0, 4, 0], B: [5, 0, 6] });
  });

  test('leaves out periods with no row when told to', async () => {
    const { record } = await run(gappy, { missing: 'skip' });
    expect(record.A).toMatchObject({ periods: 2, mean_demand: 3.5 });
  });

  test('adds the rows of a period, and counts net returns as 0 with a warning', async () => {
    const rows = [`A,${monday(0)},3`, `A,${monday(0)},4`, `A,${monday(1)},2`, `A,${monday(1)},-5`];
    const { demand, record } = await run(long(rows));
    expect(demand.A).toEqual([7, 0]);
    expect(record.A.warnings).toContain('negative_demand');
  });

  test.each(['', 'twelve', '1e99', '5%'])('has an unknown period, not a zero, for the quantity "%s"', async (cell) => {
    const { demand, problems, record } = await run(weekly({ A: [5, cell, 7] }));
    expect(demand.A).toEqual([5, null, 7]);
    expect(record.A.mean_demand).toBe(6);
    expect(problems[0]).toMatchObject({ code: 'bad_quantity', file: 'demand/sales.csv', line: '3', sku: 'A' });
  });

  test('has no zero where a row with a bad date may belong', async () => {
    const { demand } = await run(weekly({ A: [5, 6, 7], B: [1, 2, 3] }).replace(monday(1), 'soon'));
    expect(demand).toEqual({ A: [5, null, 7], B: [1, 2, 3] });
  });

  test('has an unknown period while the SKU was out of stock', async () => {
    const rows = [`A,${monday(0)},5,true`, `A,${monday(1)},0,false`, `A,${monday(2)},7,`];
    expect((await run(lines('sku,date,quantity,in_stock', rows))).demand.A).toEqual([5, null, 7]);
  });

  test('is kept apart for each location', async () => {
    const { demand } = await run(lines('sku,location,period,quantity', 'A,N,1,2', 'A,S,1,3', 'A,N,2,4'));
    expect(demand).toEqual({ 'A@N': [2, 4], 'A@S': [3, 0] });
  });

  test('warns of a period in which no SKU has a row', async () => {
    expect(codes(await run(long([0, 1, 3].map((week) => `A,${monday(week)},1`))))).toContain('empty_period');
  });
});

describe('the day of planning', () => {
  const file = weekly({ A: [1, 2, 3, 4, 5, 6] });

  test('cuts off the period that has not ended, and rejects later rows', async () => {
    const result = await run(file, { as_of: '2024-01-24' });
    expect(result.demand.A).toEqual([1, 2, 3]);
    expect(codes(result).filter((code) => code === 'future_date')).toHaveLength(2);
  });

  test('warns of stale data from the third missing period on', async () => {
    expect((await run(file, { as_of: monday(8) })).record.A.warnings).not.toContain('stale_data');
    expect((await run(file, { as_of: monday(9) })).record.A.warnings).toContain('stale_data');
  });

  test('is not moved by a mistyped year', async () => {
    const result = await run(`${weekly({ A: [1, 2, 3, 4], B: [5, 6, 7, 8] })}B,2062-01-02,9\n`);
    expect(result.demand).toEqual({ A: [1, 2, 3, 4], B: [5, 6, 7, 8] });
    expect(result.problems[0]).toMatchObject({ code: 'stray_date', line: '10' });
  });
});

describe('two files with the same SKU and date', () => {
  const files = { 'demand/a.csv': weekly({ A: [1, 2], B: [7, 8] }), 'demand/b.csv': long(`A,${monday(1)},10`) };

  test('skip that SKU alone, naming both', async () => {
    const { record } = await run(files);
    expect(record.A.reason).toMatch(/demand\/a.csv and demand\/b.csv.*--overlap/);
    expect(record.B.status).toBe('ok');
  });

  test.each([
    ['add', [1, 12]],
    ['replace', [1, 10]],
  ])('can %s', async (overlap, series) => {
    expect((await run(files, { overlap })).demand.A).toEqual(series);
  });
});
