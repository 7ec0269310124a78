import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { STANDARD } from './support/parameters.ts';
import { basesurge, folderWith, resultsIn } from './support/portfolio.ts';

// Small synthetic inputs, each a situation from a planner's day. cases.json has what is right for each.
const FOLDER = resolve('test/fixtures/cases');
const CASES = JSON.parse(readFileSync(join(FOLDER, 'cases.json'), 'utf8'));
const STANDARD_FLAGS = Object.entries({ ...STANDARD, policies: 'tbs', window: 'all' }).flatMap(([name, value]) => [
  `--${name.replaceAll('_', '-')}`,
  String(value),
]);
const RANGES = {
  regular: (record) => record.order_regular,
  express: (record) => record.order_express,
  ordered: (record) => record.order_regular + record.order_express,
  level: (record) => record.policy_regular_level,
};

test.each(Object.entries(CASES))('%s', (name, right) => {
  const out = folderWith();
  const args = ['run', join(FOLDER, name, right.input), '--out', out, '--workers', '1', ...(right.flags ?? [])];
  const { status, stdout, stderr } = basesurge([...args, ...(right.standard ? STANDARD_FLAGS : [])]);
  expect(status, stderr).toBe(0);
  const { record, text } = resultsIn(out);
  for (const [key, valueIn] of Object.entries(RANGES)) {
    for (const [sku, [low, high]] of Object.entries(right[key] ?? {})) {
      expect(valueIn(record[sku]), `${key} of ${sku}`).toBeGreaterThanOrEqual(low);
      expect(valueIn(record[sku]), `${key} of ${sku}`).toBeLessThanOrEqual(high);
    }
  }
  expect(record).toMatchObject(right.fields ?? {});
  if (right.names) expect(stdout + stderr + text('problems.csv')).toMatch(new RegExp(right.names, 'i'));
});
