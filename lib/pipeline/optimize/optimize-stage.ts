import { gzipSync } from 'node:zlib';
import { recordAsCsv } from '../../output/files/csv.ts';
import { orderAsCsv } from '../../output/files/orders-file.ts';
import { addRecord, emptyTally, type Sums, type Tally } from '../../output/files/tally.ts';
import { TextFile } from '../../output/files/text-file.ts';
import { type Store, write, writeJson } from '../../storage/store.ts';
import { readShard, type ShardFindings } from '../shard/shard-inputs.ts';
import { type Run, workKeys } from '../work/work-keys.ts';
import { resultsOfSku, type SkuResults } from './sku-results.ts';

export interface ShardResult extends ShardFindings {
  tally: Tally;
  /** By code, the money at stake. */
  stakes: Sums;
  listed: Listed[];
}

/** What is needed of a SKU to choose those that the report holds. */
export type Listed = [stake: number, periods: number, isUrgent: boolean];

/** Fits, solves and bounds each SKU of one shard, and writes the shard's part of every output file. */
export async function optimize(store: Store, run: Run, shard: number): Promise<Tally['counts']> {
  const { survey, skus, findings } = await readShard(store, run, shard);
  const result: ShardResult = { ...findings, tally: emptyTally(), stakes: {}, listed: [] };
  const [records, table, orders, histories] = [new TextFile(), new TextFile(), new TextFile(), new TextFile()];
  for (const input of skus) {
    const planned = resultsOfSku(input, survey.calendar, result.problems);
    records.add(`${JSON.stringify(planned.record)}\n`);
    table.add(recordAsCsv(planned.record));
    histories.add(`${JSON.stringify(planned.history)}\n`);
    for (const order of planned.orders) orders.add(orderAsCsv(planned.record, order));
    count(result, planned);
  }
  const parts = {
    'recommendations.jsonl': records.chunks(),
    'recommendations.csv': table.chunks(),
    'orders.csv': orders.chunks(),
    'histories.jsonl.gz': [gzipSync(Buffer.concat(histories.chunks()), { level: 1, chunkSize: 1 << 17 })],
  };
  for (const [name, body] of Object.entries(parts)) await write(store, workKeys.result(run, shard, name), body);
  await writeJson(store, workKeys.result(run, shard, 'json'), result);
  return result.tally.counts;
}

function count({ tally, stakes, listed }: ShardResult, { record, history, stake }: SkuResults): void {
  addRecord(tally, record);
  for (const code in history.findings) stakes[code] = (stakes[code] ?? 0) + stake;
  const isLost = record.status === 'skipped' && !('inactive' in history.findings);
  listed.push([stake, history.demand.length, isLost || 'orders_withheld' in history.findings]);
}
