import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { handleEvent, localHost } from '../../cli/execution.ts';
import { announce } from '../../functions/announce.ts';
import { FolderStore } from '../../lib/storage/folder.ts';
import { readJson } from '../../lib/storage/store.ts';
import { nightly } from '../support/events.ts';
import { basesurge, COSTS, folderWith, monday, weekly, writeFiles } from '../support/portfolio.ts';

const FILES = {
  'input/demand/a.csv': weekly({ A: [3, 5, 4] }),
  'input/items.csv': 'sku,on_hand\nA,-20\n',
  'input/open_orders.csv': 'sku,quantity,due_date\n',
  'input/settings.json': JSON.stringify(COSTS),
};
const NIGHT = nightly(`${monday(3)}T04:00:00Z`);

test('status names the latest run and a later failure, and copies the files to open', async () => {
  const [bucket, copies] = [folderWith(FILES), folderWith()];
  const host = localHost(new FolderStore(bucket));
  const [runId] = await handleEvent(NIGHT, host);
  writeFiles(bucket, { 'input/demand/a.csv': 'sku,date\nA,2024-01-01\n' });
  await expect(handleEvent(NIGHT, host)).rejects.toThrow();
  const { stdout } = basesurge(['status', bucket, '--copy', copies]);
  expect(stdout.replace(/\s+/g, ' ')).toMatch(
    new RegExp(
      `latest run is ${runId}.*under an hour ago.*20 are on backorder.*1 later run failed.*no quantity column`,
    ),
  );
  expect(readdirSync(join(copies, runId))).toEqual(['plan.xlsx', 'report.html']);
});

test('status says that a run of the first release is old', () => {
  const bucket = folderWith();
  cpSync('test/fixtures/format-1', bucket, { recursive: true });
  const latest = JSON.parse(readFileSync(join(bucket, 'latest.json'), 'utf8'));
  writeFiles(bucket, { 'latest.json': JSON.stringify({ ...latest, listed_at: '2020-01-01T00:00:00Z' }) });
  expect(basesurge(['status', bucket]).stdout).toContain('over a day old');
});

test("the morning email has the orders' value, the top alerts and the place", async () => {
  const host = localHost(new FolderStore(folderWith(FILES)));
  const [runId] = await handleEvent(NIGHT, host);
  const { totals } = await readJson(host.store, `runs/${runId}/summary.json`);
  const sent = [];
  await announce({ email: true }, host, { root: 's3://ours/', email: async (...message) => sent.push(message) });
  expect(sent).toEqual([
    [expect.stringContaining('1 alert'), expect.stringContaining(`${totals.order_express_value} express`)],
  ]);
  expect(sent[0][1]).toMatch(new RegExp(`A: 20 are on backorder[^]*s3://ours/runs/${runId}/`));
});
