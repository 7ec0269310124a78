import { InputError } from '../../messages/errors.ts';
import type { Summary } from '../../output/files/summary-file.ts';
import { readJson, type Store, write, writeJson } from '../../storage/store.ts';
import { dateIn } from '../../time/periods.ts';
import { isIntact, openResults, type Results } from '../finished/finished-run.ts';
import { advanceLatest, FAILURE, readLatest } from '../finished/latest.ts';
import { plan, runIdOf } from '../plan/plan-stage.ts';
import { publish, RUN_OUTPUTS } from '../publish/publish-stage.ts';
import { type Run, workKeys } from '../work/work-keys.ts';

// What running in a bucket adds to the stages: its layout, the quiet time, reasons for failure and latest.json.

export const INPUT = 'input/';
const LAST_UPLOAD = 'work/last-upload.json';

/** Why a run starts: the time of the event and, for an upload, a token that no other delivery has. */
export interface Cause {
  time: string;
  upload?: string | undefined;
}

/** What the stages after plan are told. */
export interface Ticket {
  runId: string;
  eventDate: string;
  listedAt: string;
}

export function runIn(runId: string): Run {
  return { runId, work: `work/${runId}/`, out: `runs/${runId}/` };
}

/** Of the uploads that wait out their quiet time, only the one that was noted last goes on. */
export function noteUpload(store: Store, cause: Cause): Promise<void> {
  return writeJson(store, LAST_UPLOAD, cause);
}

export async function isSuperseded(store: Store, { time, upload }: Cause, timeZone: string): Promise<boolean> {
  if (upload === undefined || (await store.stat(LAST_UPLOAD)) === undefined) return false;
  const last = await readJson<Cause>(store, LAST_UPLOAD);
  // A late copy of yesterday's event must not take the place of today's.
  return last.upload !== upload && dateIn(timeZone, last.time) >= dateIn(timeZone, time);
}

export async function planInBucket(
  store: Store,
  time: string,
  timeZone: string,
): Promise<Ticket & { published: boolean; tasks: number }> {
  const listedAt = new Date().toISOString();
  // Input that fails this early has no run id, so the reason itself names the folder.
  const failedRun = ({ message }: InputError): Run => runIn(runIdOf(dateIn(timeZone, time), message));
  const request = { inputs: [INPUT], flags: {}, event: { time, timeZone }, solving: true };
  const { run, tasks, eventDate = '' } = await leavingReason(store, failedRun, () => plan(store, request, runIn));
  return { runId: run.runId, eventDate, listedAt, tasks, published: await isPublished(store, run) };
}

/** Publishes, unless an earlier attempt did, and then moves latest.json. */
export async function publishInBucket(store: Store, { runId, eventDate, listedAt }: Ticket): Promise<Summary> {
  const run = runIn(runId);
  const summary = (await isPublished(store, run))
    ? await readJson<Summary>(store, run.out + RUN_OUTPUTS.manifest)
    : await publish(store, run, { shared: false, previous: await previousRun(store, run) });
  if (summary.counts.solved === 0) throw new InputError(`no SKU could be solved; ${run.out}problems.csv says why`);
  const day = typeof summary.as_of === 'string' ? summary.as_of : eventDate;
  await advanceLatest(store, { run_id: runId, day_of_planning: day, listed_at: listedAt });
  return summary;
}

/** Where a step fails on its input, the reason is left for planners, who cannot read the logs. */
export async function leavingReason<T>(
  store: Store,
  run: Run | ((error: InputError) => Run),
  step: () => Promise<T>,
): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const key = (typeof run === 'function' ? run(error) : run).out + FAILURE;
    await write(store, key, [
      Buffer.from(
        `This run failed at ${new Date().toISOString()}, and latest.json was not moved.\n\n${error.message}\n`,
      ),
    ]);
    throw new InputError(`${error.message} (also in ${key})`);
  }
}

/** The run that latest.json named at the first attempt, so that all attempts write the same bytes. */
async function previousRun(store: Store, run: Run): Promise<Results | undefined> {
  const { latest } = await readLatest(store);
  await store.swap(workKeys.previous(run), JSON.stringify(latest?.run_id ?? null), undefined);
  const runId = await readJson<string | null>(store, workKeys.previous(run));
  try {
    const results = runId === null ? undefined : await openResults(store, runIn(runId).out);
    return results && (await isIntact(store, results, 'recommendations.jsonl')) ? results : undefined;
  } catch (error) {
    // An earlier run that was removed or damaged must not stop this one.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function isPublished(store: Store, run: Run): Promise<boolean> {
  return (await store.stat(run.out + RUN_OUTPUTS.manifest)) !== undefined;
}
