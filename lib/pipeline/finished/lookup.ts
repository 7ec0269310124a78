import { distance } from 'fastest-levenshtein';
import { InputError } from '../../messages/errors.ts';
import { listOf, quoted } from '../../messages/words.ts';
import { historySchema, type SkuHistory } from '../../output/files/histories-file.ts';
import type { Summary } from '../../output/files/summary-file.ts';
import { Top } from '../../output/files/top.ts';
import { recordSchema, type SkuRecord } from '../../recommend/record.ts';
import { openAnywhere } from '../../storage/anywhere.ts';
import { linesOfResult, openResults } from './finished-run.ts';

export interface Found {
  summary: Summary;
  /** One for each location. */
  skus: { record: SkuRecord; history: SkuHistory }[];
}

/** One SKU in a finished run. A name that is not there fails with the likeliest ones. */
export async function lookUp(place: string, typed: string): Promise<Found> {
  const store = openAnywhere();
  const results = await openResults(store, place);
  const sku = typed.trim().normalize();
  // Both files start each line with the SKU, and hold the same SKUs in the same order.
  const start = `{"sku":${JSON.stringify(sku)},`;
  async function linesFor(name: string): Promise<unknown[]> {
    const found: string[] = [];
    for await (const lines of linesOfResult(store, results, name)) {
      const some = lines.filter((line) => line.startsWith(start));
      if (found.length > 0 && some.length === 0 && lines.length > 0) break;
      found.push(...some);
    }
    return found.map((line) => JSON.parse(line));
  }
  const records = await linesFor('recommendations.jsonl');
  if (records.length === 0) {
    const likely = await likelySkus(linesOfResult(store, results, 'recommendations.jsonl'), sku);
    const mend =
      likely.length > 0 ? `did you mean ${listOf(likely.map(quoted), 'or')}?` : 'recommendations.csv lists them all';
    throw new InputError(`${results.place} has no SKU ${quoted(sku)}; ${mend}`);
  }
  const histories = await linesFor('histories.jsonl.gz');
  const skus = records.map((record, i) => ({
    record: recordSchema.parse(record),
    history: historySchema.parse(histories[i]),
  }));
  return { summary: results.summary, skus };
}

async function likelySkus(batches: AsyncIterable<string[]>, typed: string): Promise<string[]> {
  const fold = (name: string): string => name.toUpperCase().replace(/^0+/, '');
  const wanted = fold(typed);
  const likeliest = new Top<string>(3);
  let last = '';
  for await (const lines of batches) {
    for (const line of lines) {
      const sku: string = JSON.parse(line.slice('{"sku":'.length, line.indexOf(',"location":')));
      const edits = distance(wanted, fold(sku));
      if (sku !== last && (edits <= 1 + wanted.length / 3 || fold(sku).includes(wanted))) likeliest.add(sku, -edits);
      last = sku;
    }
  }
  return likeliest.items();
}
