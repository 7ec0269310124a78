import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import * as z from 'zod';
import { InputError } from '../../messages/errors.ts';
import { FORMAT_VERSION, type Summary, summarySchema } from '../../output/files/summary-file.ts';
import { parseJson } from '../../storage/json.ts';
import { asPrefix, type Body, readBytes, type Store } from '../../storage/store.ts';
import { LATEST, readLatest } from './latest.ts';

// Reading a finished run.

export interface Results {
  /** The prefix of its files. */
  place: string;
  summary: Summary;
}

/** The run in a folder or, where that is a bucket's root, the one that latest.json names. */
export async function openResults(store: Store, given: string): Promise<Results> {
  let place = asPrefix(given);
  if ((await store.stat(`${place}summary.json`)) === undefined) {
    const { latest } = await readLatest(store, place + LATEST);
    if (latest !== undefined) place += `runs/${latest.run_id}/`;
    if (latest === undefined || (await store.stat(`${place}summary.json`)) === undefined)
      throw new InputError(`${place} holds no finished run; give the folder that has summary.json or latest.json`);
  }
  const bytes = await readBytes(store, `${place}summary.json`);
  const version = parseJson(bytes, z.object({ format_version: z.number() })).data?.format_version ?? 0;
  if (version > FORMAT_VERSION) throw new InputError(`${place} is from a newer basesurge; upgrade to read it`);
  const summary = parseJson(bytes, summarySchema).data;
  if (summary === undefined)
    throw new InputError(`${place}summary.json is damaged, or is not from basesurge; run again`);
  return { place, summary };
}

/** A file that is not the size it was written with would give wrong answers. */
export async function isIntact(store: Store, { place, summary }: Results, name: string): Promise<boolean> {
  return (await store.stat(place + name))?.size === (summary.outputs[name]?.size ?? -1);
}

/** The lines of one of a run's files. */
export async function* linesOfResult(store: Store, results: Results, name: string): AsyncIterable<string[]> {
  const { place } = results;
  if (!(await isIntact(store, results, name)))
    throw new InputError(`${place}${name} is missing or has been edited; restore it, or run again`);
  const bytes = store.read(place + name);
  yield* linesOf(name.endsWith('.gz') ? pipeline(bytes, createGunzip({ chunkSize: 1 << 18 }), () => {}) : bytes);
}

/** Whole lines, a batch for each chunk. */
export async function* linesOf(chunks: Body): AsyncIterable<string[]> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const chunk of chunks) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
    rest = lines.pop() ?? '';
    yield lines;
  }
}
