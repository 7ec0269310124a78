import type { Handler } from 'aws-lambda';
import { runIn } from '../lib/pipeline/hosts/bucket.ts';
import { profile as profileStage } from '../lib/pipeline/profile/profile-stage.ts';
import { type Host, parseEvent, taskSchema } from './host.ts';
import { onLambda } from './lambda.ts';

export function profile(event: unknown, host: Host): Promise<void> {
  const { runId, index } = parseEvent(taskSchema, event, host);
  return profileStage(host.store, runIn(runId), index);
}

export const handler: Handler<unknown, void> = onLambda('profile', profile);
