import { closedLoop, SCENARIOS } from '../support/closed-loop.ts';

// npm run bench:loop -- [PERIODS [PATTERN]]; see docs/figures.md.
const [periods = '4000', pattern = ''] = process.argv.slice(2);

const rows = {};
for (const [name, scenario] of Object.entries(SCENARIOS)) {
  if (!new RegExp(pattern).test(name)) continue;
  const start = performance.now();
  const { cost, predicted, yardstick } = closedLoop(scenario, Number(periods));
  rows[name] = {
    'cost / yardstick': (cost / yardstick).toFixed(3),
    'cost / policy_cost': (cost / predicted).toFixed(3),
    'ms a period': ((performance.now() - start) / Number(periods)).toFixed(1),
  };
}
console.table(rows);
