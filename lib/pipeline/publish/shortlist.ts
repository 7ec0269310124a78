import { gunzipSync } from 'node:zlib';
import { pMapIterable } from 'p-map';
import type { SkuHistory } from '../../output/files/histories-file.ts';
import { Top } from '../../output/files/top.ts';
import { embedded } from '../../output/html/html.ts';
import type { PageSku } from '../../output/html/page-data.ts';
import { CSV_FIELDS, type SkuRecord } from '../../recommend/record.ts';
import { readBytes, type Store } from '../../storage/store.ts';
import type { Listed } from '../optimize/optimize-stage.ts';
import { type Run, workKeys } from '../work/work-keys.ts';

const MOST_SKUS = 5000;
/** Places that skipped SKUs and withheld orders get, however little they have at stake. */
const MOST_URGENT = 500;
const MOST_BYTES = 4.4e6;

interface Pick {
  shard: number;
  index: number;
  stake: number;
  periods: number;
}

/** Chooses the SKUs that the report holds, in memory that does not grow with the portfolio. */
export class Shortlist {
  private readonly largest = new Top<Pick>(MOST_SKUS);
  private readonly urgent = new Top<Pick>(MOST_URGENT);

  add(shard: number, listed: Listed[]): void {
    for (const [index, [stake, periods, isUrgent]] of listed.entries()) {
      const pick = { shard, index, stake, periods };
      this.largest.add(pick, stake);
      if (isUrgent) this.urgent.add(pick, stake);
    }
  }

  /** The chosen SKUs, as many as fit the page. */
  async load(store: Store, run: Run): Promise<PageSku[]> {
    const ranked = [...new Set([...this.urgent.items(), ...this.largest.items()])].slice(0, MOST_SKUS);
    // A period takes two bytes at least, so those beyond this could never fit.
    const picks = withinBudget(ranked, ({ periods }) => 2 * periods);
    const byShard = new Map<number, Pick[]>();
    for (const pick of picks) byShard.set(pick.shard, [...(byShard.get(pick.shard) ?? []), pick]);
    const read = async ([shard, some]: [number, Pick[]]): Promise<[Pick, PageSku][]> => {
      const part = (name: string): Promise<Buffer> => readBytes(store, workKeys.result(run, shard, name));
      const [records, histories] = [
        await part('recommendations.jsonl'),
        gunzipSync(await part('histories.jsonl.gz')),
      ].map(lineReader);
      return some.map((pick) => [
        pick,
        pageSku(records(pick.index) as SkuRecord, histories(pick.index) as SkuHistory, pick.stake),
      ]);
    };
    const loaded = new Map<Pick, PageSku>();
    for await (const some of pMapIterable(byShard, read, { concurrency: 4 }))
      for (const [pick, sku] of some) loaded.set(pick, sku);
    const skus = picks.map((pick) => loaded.get(pick) as PageSku);
    return withinBudget(skus, (sku) => Buffer.byteLength(embedded(sku)) + 1);
  }
}

function withinBudget<Item>(items: Item[], bytesOf: (item: Item) => number): Item[] {
  let left = MOST_BYTES;
  return items.filter((item) => {
    left -= bytesOf(item);
    return left >= 0;
  });
}

function lineReader(bytes: Buffer): (index: number) => unknown {
  const starts = [0];
  for (let end = bytes.indexOf(10); end >= 0; end = bytes.indexOf(10, end + 1)) starts.push(end + 1);
  return (index) => JSON.parse(bytes.toString('utf8', starts[index], starts[index + 1]));
}

function pageSku(record: SkuRecord, history: SkuHistory, stake: number): PageSku {
  const { first_period, demand, on_hand, findings, capped_dual_index, ordering, reserved, model, forecast } = history;
  return {
    values: CSV_FIELDS.map((field) => record[field]),
    stake,
    first_period,
    demand,
    on_hand,
    findings,
    capped_dual_index,
    ordering,
    reserved,
    forecast,
    model: model && { ...model, proof: model.proof && { ...model.proof, certificate: [] } },
  };
}
