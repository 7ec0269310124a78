import { randomUUID } from 'node:crypto';
import { SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
import type { Handler, SQSBatchResponse } from 'aws-lambda';
import { INPUT, noteUpload } from '../lib/pipeline/hosts/bucket.ts';
import { isClutter } from '../lib/pipeline/plan/listing.ts';
import { parseJson } from '../lib/storage/json.ts';
import { batchSchema, type Change, changesSchema } from './events.ts';
import { type Host, parseEvent, type Starter } from './host.ts';
import { onLambda } from './lambda.ts';

/** Starts the state machine for a schedule or an upload. A malformed message fails alone, and ends as a dead letter. */
export async function trigger(event: unknown, host: Host, start: Starter): Promise<SQSBatchResponse> {
  const messages = batchSchema
    .safeParse(event)
    .data?.Records.map(({ messageId, body }) => ({ messageId, changes: parseJson(body, changesSchema).data }));
  const changes = messages?.flatMap(({ changes }) => changes ?? []) ?? parseEvent(changesSchema, event, host);

  const timed = changes.map((change) => ({ ...change, time: new Date(change.time).toISOString() }));
  const stamp = (time: string): string => time.replace(/\W/g, '').slice(0, 15);
  for (const { time } of timed.filter(({ kind }) => kind === 'schedule'))
    await start(`nightly-${stamp(time)}`, { time });
  const time = timed
    .flatMap((change) => (startsRun(change, host) ? change.time : []))
    .sort()
    .at(-1);
  if (time !== undefined) {
    const cause = { time, upload: randomUUID() };
    await noteUpload(host.store, cause);
    await start(`upload-${stamp(time)}-${cause.upload}`, cause);
  }
  const malformed = messages?.filter(({ changes }) => changes === undefined) ?? [];
  return { batchItemFailures: malformed.map(({ messageId }) => ({ itemIdentifier: messageId })) };
}

function startsRun(change: Change, { prefix, waitForMarker }: Host): boolean {
  if (change.kind === 'schedule' || !change.key.startsWith(prefix + INPUT)) return false;
  const isMarker = change.kind === 'created' && change.key.endsWith('/_SUCCESS');
  const isData = !change.key.endsWith('/') && !isClutter(change.key.slice(prefix.length));
  return isMarker || (isData && !waitForMarker);
}

let client: SFNClient | undefined;

const startExecution: Starter = async (name, cause) => {
  client ??= new SFNClient({});
  const stateMachineArn = process.env.BASESURGE_STATE_MACHINE;
  try {
    await client.send(new StartExecutionCommand({ stateMachineArn, name, input: JSON.stringify(cause) }));
  } catch (error) {
    if ((error as Error).name !== 'ExecutionAlreadyExists') throw error;
  }
};

export const handler: Handler<unknown, SQSBatchResponse> = onLambda('trigger', (event, host) =>
  trigger(event, host, startExecution),
);
