import type { Handler } from 'aws-lambda';
import { calendar as calendarStage } from '../lib/pipeline/calendar/calendar-stage.ts';
import { leavingReason, runIn } from '../lib/pipeline/hosts/bucket.ts';
import { workKeys } from '../lib/pipeline/work/work-keys.ts';
import { type Host, parseEvent, runSchema } from './host.ts';
import { onLambda } from './lambda.ts';

interface Tasks {
  shards: number;
  tasks: number;
  tasksKey: string;
}

export async function calendar(event: unknown, host: Host): Promise<Tasks> {
  const run = runIn(parseEvent(runSchema, event, host).runId);
  const { shards, tasks } = await leavingReason(host.store, run, () => calendarStage(host.store, run));
  return { shards, tasks, tasksKey: host.prefix + workKeys.profileTasks(run) };
}

export const handler: Handler<unknown, Tasks> = onLambda('calendar', calendar);
