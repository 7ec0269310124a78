#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputChangedError, InputError, messageOf, UsageError } from '../lib/messages/errors.ts';
import { buildProgram } from './program.ts';
import { warn } from './terminal.ts';

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await buildProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    const expected = error instanceof InputError || error instanceof InputChangedError;
    warn(`basesurge: ${expected ? error.message : describe(error)}`);
    process.exitCode ||= error instanceof UsageError ? 2 : 1;
  }
}

function describe(error: unknown): string {
  const { code, path, stack } = error as NodeJS.ErrnoException;
  if (code === 'ENOSPC') return 'the disk is full; free some space, or point TMPDIR at a larger disk';
  if (path !== undefined) return `cannot use ${path} (${code}); check that it exists and that you may read or write it`;
  return process.env.BASESURGE_DEBUG ? (stack ?? messageOf(error)) : messageOf(error);
}
