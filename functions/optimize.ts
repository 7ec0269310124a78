import type { Handler } from 'aws-lambda';
import type { Sums } from '../lib/output/files/tally.ts';
import { runIn } from '../lib/pipeline/hosts/bucket.ts';
import { optimize as optimizeStage } from '../lib/pipeline/optimize/optimize-stage.ts';
import { type Host, parseEvent, taskSchema } from './host.ts';
import { onLambda } from './lambda.ts';

export function optimize(event: unknown, host: Host): Promise<Sums> {
  const { runId, index } = parseEvent(taskSchema, event, host);
  return optimizeStage(host.store, runIn(runId), index);
}

export const handler: Handler<unknown, Sums> = onLambda('optimize', optimize);
