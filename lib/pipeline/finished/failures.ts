import { readBytes, type Store } from '../../storage/store.ts';
import { FAILURE, type Latest } from './latest.ts';

/** A run that failed on its input. One of the first release says no time. */
export interface Failure {
  runId: string;
  time: string | undefined;
  reason: string;
}

/** The failures in a bucket's folder that came after its latest run, the last one last. */
export async function failuresSince(store: Store, root: string, latest: Latest | undefined): Promise<Failure[]> {
  const [since, failures] = [latest?.listed_at ?? '', [] as Failure[]];
  for await (const { key } of store.list(`${root}runs/`)) {
    const [runId, name] = key.slice(`${root}runs/`.length).split('/');
    if (name !== FAILURE || runId === latest?.run_id) continue;
    const [first, ...rest] = (await readBytes(store, key)).toString().split('\n');
    const time = /\d{4}-\S+Z/.exec(first)?.[0];
    if (time === undefined ? runId >= since.slice(0, 10) : time > since)
      failures.push({ runId, time, reason: rest.join(' ').trim() });
  }
  return failures.sort((a, b) => ((a.time ?? a.runId) < (b.time ?? b.runId) ? -1 : 1));
}
