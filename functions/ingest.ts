import type { Handler } from 'aws-lambda';
import { leavingReason, runIn } from '../lib/pipeline/hosts/bucket.ts';
import { ingest as ingestStage } from '../lib/pipeline/ingest/ingest-stage.ts';
import { type Host, parseEvent, taskSchema } from './host.ts';
import { onLambda } from './lambda.ts';

export async function ingest(event: unknown, host: Host): Promise<void> {
  const { runId, index } = parseEvent(taskSchema, event, host);
  await leavingReason(host.store, runIn(runId), () => ingestStage(host.store, runIn(runId), index));
}

export const handler: Handler<unknown, void> = onLambda('ingest', ingest);
