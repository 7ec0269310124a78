import { isLandmark, landmarkSpacing, type RunIndex } from './spill.ts';

/** A shard of few SKUs with very many rows must still fit in memory. */
const MOST_SHARD_BYTES = 32 * 2 ** 20;

/** The SKUs from `from` up to `to`, and the byte ranges of the spills that hold them. */
export interface Shard {
  from: string;
  to: string | null;
  /** Three numbers each: a task, a start and an end. */
  reads: number[];
}

/** Cuts the SKUs into ranges. Ranges keep the results in order, so that publishing only has to join them. */
export class ShardCutter {
  private readonly skusPerShard: number;
  private readonly bytesFrom = new Map<string, number>();

  constructor(skusPerShard: number) {
    this.skusPerShard = skusPerShard;
  }

  weigh({ skus, offsets }: RunIndex): void {
    for (const [i, sku] of skus.entries())
      this.bytesFrom.set(sku, (this.bytesFrom.get(sku) ?? 0) + offsets[i + 1] - offsets[i]);
  }

  cut(): Shard[] {
    const spacing = landmarkSpacing(this.skusPerShard);
    const starts = [''];
    let [skus, bytes] = [0, 0];
    for (const sku of [...this.bytesFrom.keys()].sort()) {
      const landmark = isLandmark(sku, spacing);
      if ((landmark && skus >= this.skusPerShard) || bytes >= MOST_SHARD_BYTES) {
        starts.push(sku);
        [skus, bytes] = [0, 0];
      }
      if (landmark) skus += spacing;
      bytes += this.bytesFrom.get(sku) ?? 0;
    }
    return starts.map((from, i) => ({ from, to: starts[i + 1] ?? null, reads: [] }));
  }
}

/** Gives each shard the blocks of this run that may hold its SKUs. */
export function assignReads(shards: Shard[], task: number, { skus, offsets, lastSku }: RunIndex): void {
  let first = 0;
  for (const { from, to, reads } of shards) {
    if (from > lastSku) return;
    while (first + 1 < skus.length && skus[first + 1] <= from) first++;
    let end = first;
    while (end < skus.length && (to === null || skus[end] < to)) end++;
    if (end > first) reads.push(task, offsets[first], offsets[end]);
  }
}
