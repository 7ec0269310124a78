import { expect, test } from 'vitest';
import { csv } from '../../support/dialects.ts';
import { basesurge, COST_FLAGS, folderWith, parseCsv, resultsIn, run, weekly } from '../../support/portfolio.ts';

const NAMES = ['=1+1', '+A', '-5', '@SUM(A1)', 'Größe', 'bell\u0007\u001b[2J'];
const folder = folderWith({
  'in/demand/=a.csv': csv([
    ['sku', 'location', 'period', 'quantity'],
    ...NAMES.flatMap((name) => [0, 0, 1, 'x', 9].map((value, t) => [name, name, t, value])),
  ]),
  'in/items.csv': csv([
    ['sku', 'location', 'on_hand', 'backorder_cost', 'express_cost'],
    ...NAMES.map((name) => [name, name, -90, 0.2, 19]),
  ]),
  'in/open_orders.csv': 'sku,quantity,due_in\n',
});
const previous = (await run(weekly({ OLD: [1] }))).out;
const call = (...args) => basesurge(args, { cwd: folder });
const calls = [
  call('run', 'in', '--out', 'out', '--previous', previous, ...COST_FLAGS),
  call('backtest', 'in', '--out', 'out', '--warm-up', '1', ...COST_FLAGS, '--regular-lead-time', '2'),
  call('check', 'in'),
  call('explain', NAMES[5], '--from', 'out'),
  call('explain', 'bell', '--from', 'out'),
];
const { text, records } = resultsIn(`${folder}/out`);

test('the JSON keeps every name exactly', () => {
  expect(records.map(({ sku, location }) => [sku, location])).toEqual(NAMES.toSorted().map((name) => [name, name]));
});

test.each(['recommendations', 'orders', 'problems', 'changes', 'backtest', 'backtest-problems'])(
  '%s.csv is marked as UTF-8, and has no formula',
  (name) => {
    const content = text(`${name}.csv`);
    expect(content.startsWith('\ufeff')).toBe(true);
    const rows = parseCsv(content);
    expect(rows.map(({ sku }) => sku)).toEqual(expect.arrayContaining(["'=1+1", "'+A", "'-5", "'@SUM(A1)", 'Größe']));
    expect(rows.flatMap(Object.values).filter((cell) => /^[=+@-]/.test(cell) && Number.isNaN(Number(cell)))).toEqual(
      [],
    );
  },
);

test('a negative number stays a number', () => {
  expect(records[0].express_level).toBeLessThan(0);
  expect(parseCsv(text('recommendations.csv'))[0].express_level).toBe(String(records[0].express_level));
});

test('no control character reaches the terminal', () => {
  expect(calls.map(({ status }) => status)).toEqual([0, 0, 0, 0, 1]);
  for (const { stdout, stderr } of calls) expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  for (const { stdout, stderr } of calls.slice(3)) expect(stdout + stderr).toContain('bell\\u0007');
});
