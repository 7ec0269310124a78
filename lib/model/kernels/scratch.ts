import { zeros } from '../numbers/arrays.ts';
import { SCRATCH, SCRATCH_BYTES } from './machine.ts';

// Short-lived arrays, laid where the kernels can use them without a copy.

/** An array that is wiped when the `withScratch` around its making returns. Copy out whatever must last. */
type Scratch<Numbers> = Numbers;

const LENGTH = SCRATCH_BYTES / 8;
const whole = new Float64Array(SCRATCH, 0, LENGTH);
let used = LENGTH;
let isOpen = false;

/** Zeroed. Outside `withScratch`, or once the scratch is full, it is an ordinary array. */
export function scratchDoubles(length: number): Scratch<Float64Array> {
  if (used + length >= LENGTH) return zeros(length);
  used += length;
  return new Float64Array(SCRATCH, 8 * (used - length), length);
}

export function scratchIntegers(length: number): Scratch<Int32Array> {
  const { buffer, byteOffset } = scratchDoubles(Math.ceil(length / 2));
  return new Int32Array(buffer, byteOffset, length);
}

export function scratchSingles(length: number): Scratch<Float32Array> {
  const { buffer, byteOffset } = scratchIntegers(length);
  return new Float32Array(buffer, byteOffset, length);
}

/** Runs `work` with the scratch open, and wipes it afterwards. */
export function withScratch<Result>(work: () => Result): Result {
  if (isOpen) return work();
  [isOpen, used] = [true, 0];
  try {
    return work();
  } finally {
    whole.fill(0, 0, used);
    [isOpen, used] = [false, LENGTH];
  }
}
