import * as z from 'zod';
import { InputError } from '../lib/messages/errors.ts';
import type { Cause } from '../lib/pipeline/hosts/bucket.ts';
import type { Store } from '../lib/storage/store.ts';

/** What a handler needs of its surroundings, which are Lambda or `basesurge invoke`. */
export interface Host {
  /** The bucket, below `prefix`. */
  store: Store;
  prefix: string;
  timeZone: string;
  waitForMarker: boolean;
  /** Adds fields to every later log line of this call. */
  tag(fields: Record<string, string | number>): void;
  measure(name: string, value: number, unit: 'Count' | 'Percent' | 'Seconds'): void;
}

export type StageHandler<Result> = (event: unknown, host: Host) => Promise<Result>;

/** Starts the state machine. A name that was used before starts nothing. */
export type Starter = (name: string, cause: Cause) => Promise<void>;

export const timeSchema = z.iso.datetime({ offset: true });
export const runSchema = z.object({ runId: z.string().regex(/^[\w-]+$/) });
export const taskSchema = runSchema.extend({ index: z.int().min(0) });

/** The event, checked. Its run id and index go into the log. */
export function parseEvent<T extends object>(schema: z.ZodType<T>, event: unknown, host: Host): T {
  const { data, error } = schema.safeParse(event);
  if (error !== undefined)
    throw new InputError(`the event is malformed: ${z.prettifyError(error).replace(/\s+/g, ' ')}`);
  if ('runId' in data) host.tag({ run_id: String(data.runId) });
  if ('index' in data) host.tag({ index: Number(data.index) });
  return data;
}
