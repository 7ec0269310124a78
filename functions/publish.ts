import type { Handler } from 'aws-lambda';
import * as z from 'zod';
import type { Summary } from '../lib/output/files/summary-file.ts';
import { leavingReason, publishInBucket, runIn } from '../lib/pipeline/hosts/bucket.ts';
import { type Host, parseEvent, runSchema, timeSchema } from './host.ts';
import { onLambda } from './lambda.ts';

const ticketSchema = runSchema.extend({ eventDate: z.iso.date(), listedAt: timeSchema });

type Published = Pick<Summary, 'run_id' | 'counts'>;

export async function publish(event: unknown, host: Host): Promise<Published> {
  const ticket = parseEvent(ticketSchema, event, host);
  const { run_id, counts, problems } = await leavingReason(host.store, runIn(ticket.runId), () =>
    publishInBucket(host.store, ticket),
  );
  // SKUs that were marked as not active are skipped on purpose, and are no cause for alarm.
  const inactive = problems.inactive ?? 0;
  host.measure('RunsFinished', 1, 'Count');
  host.measure('SkusSolved', counts.solved, 'Count');
  host.measure('SkusSkipped', counts.skipped, 'Count');
  host.measure('SkippedShare', (100 * (counts.skipped - inactive)) / (counts.skus - inactive), 'Percent');
  host.measure('RunDuration', (Date.now() - Date.parse(ticket.listedAt)) / 1000, 'Seconds');
  return { run_id, counts };
}

export const handler: Handler<unknown, Published> = onLambda('publish', publish);
