import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import { PublishCommand, SNSClient } from '@aws-sdk/client-sns';
import type { Handler } from 'aws-lambda';
import { z } from 'zod';
import { counted } from '../lib/messages/words.ts';
import { briefing, isOld } from '../lib/output/explain/run-words.ts';
import { openResults } from '../lib/pipeline/finished/finished-run.ts';
import { readLatest } from '../lib/pipeline/finished/latest.ts';
import { runIn } from '../lib/pipeline/hosts/bucket.ts';
import { type Host, parseEvent } from './host.ts';
import { onLambda } from './lambda.ts';

/** Where announcements go. */
export interface Outlets {
  /** The address of the bucket's folder. */
  root: string;
  event(detail: object): Promise<void>;
  email(subject: string, body: string): Promise<void>;
}

/** Sends the morning email, or else the event for the run that latest.json names. */
export async function announce(event: unknown, host: Host, { root, ...send }: Outlets): Promise<void> {
  const { email } = parseEvent(z.object({ email: z.boolean().optional() }), event, host);
  const { latest } = await readLatest(host.store);
  if (latest === undefined) {
    if (!email) throw new Error('latest.json has moved, but names no run');
    return send.email('basesurge: no plan yet', `No run has been published in ${root}.`);
  }
  const { out } = runIn(latest.run_id);
  const { summary } = await openResults(host.store, out);
  const { run_id, as_of, counts, totals } = summary;
  if (!email) return send.event({ run_id, as_of, place: root + out, counts, totals });
  const now = Date.now();
  const news = isOld(latest.listed_at, now)
    ? 'the plan is out of date'
    : `${counted(counts.orders, 'order')} and ${counted(counts.alerts ?? 0, 'alert')} for ${as_of}`;
  return send.email(`basesurge: ${news}`, briefing(summary, root + out, latest.listed_at, now).join('\n'));
}

export const handler: Handler<unknown, void> = onLambda('announce', (event, host) =>
  announce(event, host, {
    root: `s3://${process.env.BASESURGE_BUCKET}/${host.prefix}`,
    async event(detail) {
      const entry = { Source: 'basesurge', DetailType: 'Run Published', Detail: JSON.stringify(detail) };
      const { FailedEntryCount, Entries } = await new EventBridgeClient({}).send(
        new PutEventsCommand({ Entries: [entry] }),
      );
      // A refused entry comes back as a success.
      if (FailedEntryCount) throw new Error(`EventBridge refused the event: ${Entries?.[0].ErrorCode}`);
    },
    async email(Subject, Message) {
      await new SNSClient({}).send(
        new PublishCommand({ TopicArn: process.env.BASESURGE_EMAIL_TOPIC, Subject, Message }),
      );
    },
  }),
);
