import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backtestSchema } from '../../../lib/output/files/backtest-file.ts';
import { recommend } from '../../../lib/recommend/recommend.ts';
import { REPLAYED, replay } from '../../../lib/recommend/replay/replay.ts';
import { Synthetic } from '../../../scripts/synthetic.ts';
import { parameters, timelineAt } from '../../support/parameters.ts';
import { basesurge, COST_FLAGS, folderWith, parseCsv, syntheticHistories, weekly } from '../../support/portfolio.ts';

const pastOf = (demand) => ({ grid: timelineAt(0), first: 0, demand });
const ordersIn = ({ warehouse }) => warehouse.periods.map(({ regular, express }) => [regular, express]);
const EVERY_PERIOD = { warmUp: 24, refitEvery: 1 };

test('changing later demand changes no earlier order', () => {
  const history = new Synthetic(1).history('drifting', 60);
  const changed = history.map((demand, t) => (t < 45 ? demand : 3 * demand + 7));
  const [plain, other] = [history, changed].map((demands) =>
    replay(pastOf(demands), parameters({ window: 'auto' }), EVERY_PERIOD),
  );
  // The orders of period 45 are placed before its demand is seen.
  const upToChange = 45 - 24 + 1;
  for (const name of REPLAYED) {
    expect(ordersIn(other[name]).slice(0, upToChange)).toEqual(ordersIn(plain[name]).slice(0, upToChange));
    expect(ordersIn(other[name])[upToChange]).not.toEqual(ordersIn(plain[name])[upToChange]);
  }
});

test('a replay that is worked out by hand', () => {
  // The fit is constant demand of 10. Then 14 comes: 4 are short for a period, and are bought by express.
  const given = parameters({ regular_lead_time: 1, express_lead_time: 0 });
  const { tbs, regular_only } = replay(pastOf([10, 10, 10, 14, 10, 7]), given, { warmUp: 2, refitEvery: 99 });
  expect(tbs.warehouse.outcome).toMatchObject({
    periods: 3,
    cost: 19 * 4 + 8 * 4 + 3,
    covered: 2,
    filled: 27,
    demand: 31,
    express: 4,
    stock: 3,
  });
  expect(regular_only.warehouse.outcome).toMatchObject({ cost: 2 * 19 * 4 + 3, covered: 1, express: 0 });
});

test('on independent demand, each policy costs what the run predicts', () => {
  const random = new Synthetic(8);
  const history = Array.from({ length: 120_000 }, () => random.poisson(30));
  const outcomes = replay(pastOf(history), parameters(), { warmUp: 20_000, refitEvery: 1e9 });
  const { record } = recommend({ sku: 'A', location: null, demand: history.slice(0, 20_000) }, parameters());
  expect(outcomes.recommended.said.predicted / outcomes.recommended.warehouse.outcome.periods).toBeCloseTo(
    record.policy_cost,
    6,
  );
  for (const name of REPLAYED)
    expect(Math.abs(outcomes[name].warehouse.outcome.cost / outcomes[name].said.predicted - 1), name).toBeLessThan(
      0.03,
    );
});

test('basesurge backtest prints a table, and writes every SKU and the totals', () => {
  const histories = syntheticHistories(20, 40);
  const folder = folderWith({ 'a.csv': `${weekly(histories)}NEW,2024-09-30,4\n` });
  const { stdout, status } = basesurge(['backtest', 'a.csv', '--out', 'out', '--refit-every', '4', ...COST_FLAGS], {
    cwd: folder,
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Replayed 20 of 21 SKUs[\s\S]*recommended[\s\S]*usual ERP rule/);
  const read = (name) => readFileSync(join(folder, 'out', name), 'utf8');
  const { totals } = backtestSchema.parse(JSON.parse(read('backtest.json')));
  const rows = parseCsv(read('backtest.csv'));
  expect(rows[0]).toMatchObject({ sku: 'NEW', status: 'skipped', reason: expect.stringContaining('--warm-up') });
  for (const name of REPLAYED) {
    const costs = rows.filter(({ policy }) => policy === name).map(({ cost }) => Number(cost));
    expect([costs.length, costs.reduce((a, b) => a + b) / totals[name].cost]).toEqual([20, expect.closeTo(1, 6)]);
  }
});
