import * as z from 'zod';
import { InputChangedError } from '../../messages/errors.ts';
import { parseJson } from '../../storage/json.ts';
import { readBytes, type Store } from '../../storage/store.ts';

export const LATEST = 'latest.json';
const MOST_ATTEMPTS = 20;

const latestSchema = z.object({
  run_id: z.string().regex(/^[\w-]+$/),
  day_of_planning: z.string().default(''),
  listed_at: z.string().default(''),
});

export type Latest = z.infer<typeof latestSchema>;

/** What latest.json says, and its version. A damaged file names no run, and so gets replaced. */
export async function readLatest(store: Store, key = LATEST): Promise<{ latest?: Latest; version?: string }> {
  for (let attempt = 1; ; attempt++) {
    const version = (await store.stat(key))?.version;
    if (version === undefined) return {};
    try {
      return { latest: parseJson(await readBytes(store, key, { version }), latestSchema).data, version };
    } catch (error) {
      if (!(error instanceof InputChangedError)) throw error;
      if (attempt === MOST_ATTEMPTS) throw new Error(`${key} keeps changing`);
    }
  }
}

/** Points latest.json at a complete run, unless it names a later one already. */
export async function advanceLatest(store: Store, candidate: Latest): Promise<void> {
  const rank = ({ day_of_planning, listed_at }: Latest): string => `${day_of_planning} ${listed_at}`;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const { latest, version } = await readLatest(store);
    if (latest !== undefined && rank(latest) > rank(candidate)) return;
    if (await store.swap(LATEST, `${JSON.stringify(candidate)}\n`, version)) return;
  }
  throw new Error(`${LATEST} keeps changing`);
}

/** The reason that a failed run leaves in its folder. */
export const FAILURE = 'error.txt';
