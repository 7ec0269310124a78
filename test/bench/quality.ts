import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { STANDARD } from '../support/parameters.ts';
import { flagsFor, measureCommand } from './measure.ts';

// npm run bench:quality -- FILE[:WARM-UP]…; see docs/figures.md.

const out = mkdtempSync(join(tmpdir(), 'basesurge-bench-'));
function resultOf(name, ...args) {
  measureCommand([...args, '--out', out, ...flagsFor(STANDARD)]);
  return readFileSync(join(out, name), 'utf8');
}

const percent = (share) => `${(100 * share).toFixed(1)}%`;
const rows = {};
try {
  for (const argument of process.argv.slice(2)) {
    const [file, warmUp = '24'] = argument.split(':');
    const records = resultOf('recommendations.jsonl', 'run', file).trim().split('\n').map(JSON.parse);
    const gaps = records.flatMap((record) => record.policy_gap_bound ?? []).sort((a, b) => a - b);
    const {
      recommended,
      forecast_off: off,
      erp,
    } = JSON.parse(resultOf('backtest.json', 'backtest', file, '--warm-up', warmUp)).totals;
    rows[basename(file)] = {
      scaled_cost: Math.round(recommended.scaled_cost),
      '/ no forecast': (recommended.scaled_cost / off.scaled_cost).toFixed(3),
      '/ ERP rule': (recommended.scaled_cost / erp.scaled_cost).toFixed(2),
      service: percent(recommended.service_level),
      'cost / expected': (recommended.cost / recommended.expected_cost).toFixed(2),
      'cost / model': (recommended.cost / recommended.predicted_cost).toFixed(2),
      'median gap': percent(gaps[gaps.length >> 1]),
      warned: percent(records.filter(({ warnings }) => warnings.length > 0).length / records.length),
    };
  }
} finally {
  rmSync(out, { recursive: true });
}
console.table(rows);
