import type { Handler } from 'aws-lambda';
import * as z from 'zod';
import { isSuperseded, planInBucket, runIn, type Ticket } from '../lib/pipeline/hosts/bucket.ts';
import { workKeys } from '../lib/pipeline/work/work-keys.ts';
import { type Host, parseEvent, timeSchema } from './host.ts';
import { onLambda } from './lambda.ts';

/** An execution that is started by hand needs no input, and plans for today. */
const causeSchema = z.object({
  time: timeSchema.default(() => new Date().toISOString()),
  upload: z.string().optional(),
});

export type Planned =
  { next: 'stop' } | (Ticket & { next: 'ingest' | 'publish'; tasks: number; tasksKey: string; resultsPrefix: string });

export async function plan(event: unknown, host: Host): Promise<Planned> {
  const cause = parseEvent(causeSchema, event, host);
  if (await isSuperseded(host.store, cause, host.timeZone)) return { next: 'stop' };
  const { published, ...ticket } = await planInBucket(host.store, cause.time, host.timeZone);
  host.tag({ run_id: ticket.runId });
  const run = runIn(ticket.runId);
  return {
    ...ticket,
    next: published ? 'publish' : 'ingest',
    tasksKey: host.prefix + workKeys.ingestTasks(run),
    resultsPrefix: `${host.prefix}${run.work}maps`,
  };
}

export const handler: Handler<unknown, Planned> = onLambda('plan', plan);
