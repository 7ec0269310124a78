import { nameOf } from '../../output/explain/explanation.ts';
import { BACKTEST_FIELDS, type Backtest, type BacktestLine, measuresOf } from '../../output/files/backtest-file.ts';
import { csvHeader } from '../../output/files/csv.ts';
import { problemsAsCsv } from '../../output/files/problems-file.ts';
import { addSums, type Sums } from '../../output/files/tally.ts';
import { Top } from '../../output/files/top.ts';
import { pageAsHtml } from '../../output/html/html.ts';
import { REPLAYED, type ReplayOptions } from '../../recommend/replay/replay.ts';
import type { Store } from '../../storage/store.ts';
import { linesOf } from '../finished/finished-run.ts';
import type { ReplayResult } from '../optimize/replay-stage.ts';
import type { Run } from '../work/work-keys.ts';
import { checkInputsUnchanged, collect, joinedParts } from './collect.ts';
import { nothingSolved } from './publish-stage.ts';
import { type OutputSet, writeOutputs } from './write-outputs.ts';

const MOST_SKUS_SHOWN = 5000;

/** No name is one of a run's, so both can share a folder. */
export const BACKTEST_OUTPUTS: OutputSet = {
  manifest: 'backtest.json',
  names: ['backtest.jsonl', 'backtest.csv', 'backtest-problems.csv', 'backtest.html'],
};

export async function publishBacktest(
  store: Store,
  run: Run,
  options: ReplayOptions,
  signal?: AbortSignal,
): Promise<Backtest> {
  const counts = { skus: 0, replayed: 0, skipped: 0 };
  const sums = Object.fromEntries(REPLAYED.map((name): [string, Sums] => [name, {}]));
  const { shards, problems, reading } = await collect<ReplayResult>(store, run, (result) => {
    addSums(counts, result.counts);
    for (const name of REPLAYED) addSums(sums[name], result.totals[name]);
  });
  if (counts.replayed === 0) throw nothingSolved(problems, 'Nothing was written.');
  const totals = Object.fromEntries(REPLAYED.map((name) => [name, measuresOf(sums[name], name)]));
  const backtest = { ...reading, warm_up: options.warmUp, refit_every: options.refitEvery, counts, totals };
  const joined = (name: string, header?: string) => joinedParts(store, run, shards, name, header);
  async function* page(): AsyncIterable<Uint8Array> {
    const costliest = new Top<BacktestLine[]>(MOST_SKUS_SHOWN);
    let sku: BacktestLine[] = [];
    for await (const lines of linesOf(joined('backtest.jsonl'))) {
      for (const line of lines.map((text): BacktestLine => JSON.parse(text))) {
        if (line.status !== 'ok' || sku.push(line) < REPLAYED.length) continue;
        costliest.add(sku, sku[0].cost ?? 0);
        sku = [];
      }
    }
    const skus = costliest.items().map((lines) => ({
      name: nameOf(lines[0]),
      predicted: lines[0].expected_cost ?? 0,
      costs: lines.map(({ cost }) => cost ?? 0),
    }));
    const { settings: _, inputs: __, ...summary } = backtest;
    yield Buffer.from(pageAsHtml({ kind: 'backtest', summary, skus }));
  }
  return writeOutputs(store, run.out, {
    set: BACKTEST_OUTPUTS,
    shared: true,
    signal,
    bodies: {
      'backtest.jsonl': () => joined('backtest.jsonl'),
      'backtest.csv': () => joined('backtest.csv', csvHeader(BACKTEST_FIELDS)),
      'backtest-problems.csv': () => [Buffer.from(problemsAsCsv(problems))],
      'backtest.html': page,
    },
    manifest: (outputs) => ({ ...backtest, outputs }),
    beforeCommit: () => checkInputsUnchanged(store, run),
  });
}
