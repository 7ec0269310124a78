import { InputError } from '../lib/messages/errors.ts';
import { counted } from '../lib/messages/words.ts';
import { briefing, isOld } from '../lib/output/explain/run-words.ts';
import { failuresSince } from '../lib/pipeline/finished/failures.ts';
import { isIntact, openResults, type Results } from '../lib/pipeline/finished/finished-run.ts';
import { LATEST, readLatest } from '../lib/pipeline/finished/latest.ts';
import { openAnywhere } from '../lib/storage/anywhere.ts';
import { asPrefix, type Store, write } from '../lib/storage/store.ts';
import { paragraph, print } from './terminal.ts';

const MOST_FAILURES = 5;
const COPIED = ['report.html', 'plan.xlsx'];

export async function status(place: string, { copy }: { copy?: string }): Promise<void> {
  const [store, root] = [openAnywhere(), asPrefix(place)];
  const { latest } = await readLatest(store, root + LATEST);
  const failures = await failuresSince(store, root, latest);
  const reasons = failures
    .slice(-MOST_FAILURES)
    .flatMap(({ runId, time, reason }) => [
      `The run ${runId} failed${time ? ` at ${time}` : ''}:`,
      ...paragraph(reason),
    ]);
  if (latest === undefined && failures.length > 0) {
    print('No run has been published.', ...reasons);
    process.exitCode = 1;
    return;
  }

  const results = await openResults(store, root);
  const now = Date.now();
  print(...briefing(results.summary, results.place, latest?.listed_at, now));
  if (failures.length > 0) print('', `${counted(failures.length, 'later run')} failed.`, ...reasons);
  else if (latest && isOld(latest.listed_at, now))
    print('', "No later run left a reason, so the input was not at fault. Look at the state machine's executions.");
  if (copy !== undefined) await copyFiles(store, results, asPrefix(copy));
}

/** Into a folder named after the run, so that nothing of the user's is replaced. */
async function copyFiles(store: Store, results: Results, folder: string): Promise<void> {
  const to = `${folder}${results.summary.run_id.replace(/[^\w-]/g, '_')}/`;
  for (const name of COPIED.filter((one) => one in results.summary.outputs)) {
    if (!(await isIntact(store, results, name)))
      throw new InputError(`${results.place}${name} is missing or has been edited; restore it, or run again`);
    const isThere = (await store.stat(to + name)) !== undefined;
    if (!isThere) await write(store, to + name, store.read(results.place + name));
    print(isThere ? `${to}${name} is there already, and was left as it is.` : `Copied ${to}${name}`);
  }
}
