import { Tinypool } from 'tinypool';
import { InputError } from '../../messages/errors.ts';
import type { Store } from '../../storage/store.ts';
import type { TaskRunner } from './tasks.ts';

export interface Threads {
  run: TaskRunner;
  close(): Promise<void>;
}

// In the source and in the built package alike, the workers' file lies beside this one.
const WORKER_FILE = new URL(import.meta.url.endsWith('.ts') ? './tasks.ts' : './tasks.js', import.meta.url);

/** With one worker the tasks run in this thread, which spares starting another. */
export function startThreads(workers: number, store: Store): Threads {
  if (workers === 1) {
    return { run: async (task) => (await import('./tasks.ts')).runTask(store, task), close: async () => {} };
  }
  const pool = new Tinypool({
    filename: WORKER_FILE.href,
    minThreads: 2,
    maxThreads: workers,
    idleTimeout: 60_000,
    execArgv: [],
    // Rows and arrays die young. The default would let each thread fill 200 MB with them first. The
    // other limit is about a Lambda function's, and under it V8 also lets less garbage pile up.
    resourceLimits: { maxYoungGenerationSizeMb: 48, maxOldGenerationSizeMb: 1500 },
  });
  return {
    async run(task) {
      const refusal: string | undefined = await pool.run(task);
      if (refusal !== undefined) throw new InputError(refusal);
    },
    close: () => pool.destroy(),
  };
}
