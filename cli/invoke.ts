import { cp, mkdtemp, readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../lib/messages/errors.ts';
import type { Summary } from '../lib/output/files/summary-file.ts';
import { runIn } from '../lib/pipeline/hosts/bucket.ts';
import { FolderStore } from '../lib/storage/folder.ts';
import { parseJson } from '../lib/storage/json.ts';
import { readJson } from '../lib/storage/store.ts';
import { handleEvent, localHost } from './execution.ts';
import { printSummary } from './run.ts';
import { print, warn } from './terminal.ts';

const SAMPLE_BUCKET = new URL('../events/bucket', import.meta.url);

export async function invoke(eventFile: string, { bucketDir }: { bucketDir?: string }): Promise<void> {
  const event = parseJson(await readFile(eventFile), z.looseObject({})).data;
  if (event === undefined) throw new InputError(`${eventFile} is not a JSON object; events/nightly.json is an example`);
  const bucket = bucketDir ?? (await copyOfSample());
  const store = new FolderStore(bucket);
  const runIds = await handleEvent(event, localHost(store));
  if (runIds.length === 0) print('This event starts no run: it tells of no change to a file under input/.');
  for (const { out } of runIds.map(runIn)) {
    printSummary(await readJson<Summary>(store, `${out}summary.json`), join(bucket, out));
  }
}

async function copyOfSample(): Promise<string> {
  const copy = await mkdtemp(join(tmpdir(), 'basesurge-bucket-'));
  await cp(SAMPLE_BUCKET, copy, { recursive: true });
  warn(`The bucket is a copy of the sample, in ${copy}.`);
  return copy;
}
