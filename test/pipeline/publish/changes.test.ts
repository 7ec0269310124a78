import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { handleEvent, localHost } from '../../../cli/execution.ts';
import { FolderStore } from '../../../lib/storage/folder.ts';
import { nightly } from '../../support/events.ts';
import { COSTS, folderWith, parseCsv, resultsIn, run, weekly, writeFiles } from '../../support/portfolio.ts';

const steady = (level) => [level, level, level];
const BEFORE = weekly({
  A: steady(100),
  B: steady(100),
  GONE: steady(1),
  S: steady(1),
  W: [0, 9, 2],
  ZGONE: steady(1),
});
const AFTER = {
  'demand/a.csv': weekly({ A: steady(110), B: steady(80), NEW: steady(1), S: steady(1), W: [0, 9, 2] }),
  'items.csv': 'sku,active,policies\nS,no,\nW,,tbs\n',
};
const changesIn = ({ text }) =>
  parseCsv(text('changes.csv')).map((row) => Object.values(row).join(' ').replace(/ +/g, ' ').trim());

test('changes.csv lists new and dropped SKUs, switched policies, and levels that moved past the threshold', async () => {
  const { out } = await run(BEFORE);
  const result = await run(AFTER, {}, { previous: out, out });
  expect(changesIn(result).filter((line) => !line.startsWith('W level'))).toEqual([
    'B level policy_express_level 200 160',
    'B level policy_regular_cap 100 80',
    'B level base_order 100 80',
    'B level express_level 200 160',
    'GONE dropped',
    'NEW new',
    'S status status ok skipped',
    'W policy policy capped_dual_index tbs',
    'ZGONE dropped',
  ]);
  expect(result.summary.changes.counts).toMatchObject({ new: 1, dropped: 2, status: 1, policy: 1 });
  const alone = await run(AFTER);
  expect([changesIn(alone), alone.summary.changes]).toEqual([[], null]);
  expect(alone.text('recommendations.jsonl')).toBe(result.text('recommendations.jsonl'));
});

test('the threshold can be set, and a wrong place is refused', async () => {
  const { out } = await run(BEFORE);
  expect(changesIn(await run(AFTER, { change_threshold: '5%' }, { previous: out }))).toContain(
    'A level base_order 100 110',
  );
  await expect(run(AFTER, {}, { previous: folderWith() })).rejects.toThrow('holds no finished run');
});

test('in a bucket the earlier run is the one that latest.json named, and its loss stops nothing', async () => {
  const bucket = folderWith({ 'input/demand/a.csv': BEFORE, 'input/settings.json': JSON.stringify(COSTS) });
  const night = async (day) => {
    const [runId] = await handleEvent(nightly(`2024-01-${day}T04:00:00Z`), localHost(new FolderStore(bucket)));
    return resultsIn(join(bucket, 'runs', runId));
  };
  const first = await night(22);
  writeFiles(join(bucket, 'input'), AFTER);
  const second = await night(23);
  expect(second.summary.changes.previous_run_id).toBe(first.summary.run_id);
  expect(changesIn(second)).toContain('NEW new');
  rmSync(join(second.out, 'recommendations.jsonl'));
  expect((await night(24)).summary.changes).toBeNull();
});
