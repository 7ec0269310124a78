import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  basesurge,
  COST_FLAGS,
  folderWith,
  lines,
  resultsIn,
  syntheticHistories,
  weekly,
} from '../support/portfolio.ts';

const folder = folderWith({
  'in/demand/a.csv': weekly({
    ...syntheticHistories(80, 20),
    'BRG-020': [4, 9, 2, 7, 5, 8, 3, 6, 5, 7, 4, 6, 9, 2, 5, 6, 7, 3, 8, 5],
  }),
  'in/items.csv': lines('sku,on_hand,holding_cost,express_cost', 'BRG-020,3,2,26', 'S0079,,oops,'),
  'in/open_orders.csv': lines('sku,quantity,due_in', 'BRG-020,4,1', 'BRG-020,6,3'),
});
basesurge(['run', 'in', '--out', 'runs/r1', '--forecast', 'off', ...COST_FLAGS], { cwd: folder });
rmSync(join(folder, 'in'), { recursive: true });
const { record, text, out } = resultsIn(join(folder, 'runs/r1'));
const explain = (sku, from = out) => {
  const { stdout, stderr, status } = basesurge(['explain', sku, '--from', from]);
  return { said: (stdout + stderr).replace(/\s+/g, ' '), status };
};

test("tells the data, the sources, the arithmetic, what would change and the proof, from the run's files alone", () => {
  const { said, status } = explain('BRG-020');
  const { policy_express_level: level, order_express: express, order_regular: regular } = record['BRG-020'];
  expect(status).toBe(0);
  for (const part of [
    '4 9 2 7 5',
    'holding_cost 2 from items.csv line 2',
    'backorder_cost 19 from a flag',
    `3 in stock and 4 arriving within 1 week make 7, against a level of ${level}. Order ${level - 7}.`,
    `make ${13 + express}, against`,
    `Order ${regular}. Open orders`,
    'checked again, and holds',
    'not for a future',
  ])
    expect(said).toContain(part);
  const cost = (change) => Number(new RegExp(`${change} [a-z -]+(?:(?:none|[\\d.]+) ){3}([\\d.]+)`).exec(said)[1]);
  for (const [cheaper, dearer] of [
    ['Express costs 18', 'Express costs 42'],
    ['Regular takes 3 weeks', 'Regular takes 5 weeks'],
    ['Service level 81.0%', 'Service level 95.2%'],
  ])
    expect([cost(cheaper) < cost('As it is'), cost('As it is') < cost(dearer)]).toEqual([true, true]);
});

test('says why a SKU was skipped, through latest.json', () => {
  writeFileSync(join(folder, 'latest.json'), '{"run_id": "r1"}');
  expect(explain('S0079', folder).said).toContain('Skipped bad_parameter: items.csv line 3');
});

test('suggests a name for a mistyped SKU', () => {
  expect(explain('brg020')).toEqual({ status: 1, said: expect.stringContaining('did you mean "BRG-020"') });
});

test('notices a bound that its certificate does not prove', () => {
  const copy = folderWith();
  cpSync(out, copy, { recursive: true });
  writeFileSync(
    join(copy, 'recommendations.jsonl'),
    text('recommendations.jsonl').replace(/"lower_bound":\d/, '"lower_bound":9'),
  );
  expect(explain('BRG-020', copy)).toEqual({ status: 1, said: expect.stringContaining('proves only') });
});
