import { zeros } from '../numbers/arrays.ts';
import { SCRATCH, SCRATCH_BYTES } from './machine.ts';

// Short-lived arrays, laid where the kernels can use them without a copy.

/** An array that is wiped when the `withScratch` around its making returns. Copy out whatever must last. */
type Scratch<Numbers> = Numbers;

const LENGTH = SCRATCH_BYTES / 8;
const whole = new Float64Array(SCRATCH, 0, LENGTH);
let used = LENGTH;
let isOpen = false;

/** The address of room for so many doubles, or −1. */
function reserved(doubles: number): number {
  if (used + doubles >= LENGTH) return -1;
  used += doubles;
  return 8 * (used - doubles);
}

/** Zeroed. Outside `withScratch`, or once the scratch is full, it is an ordinary array. */
export function scratchDoubles(length: number): Scratch<Float64Array> {
  const at = reserved(length);
  return at < 0 ? zeros(length) : new Float64Array(SCRATCH, at, length);
}

export function scratchIntegers(length: number): Scratch<Int32Array> {
  const at = reserved(Math.ceil(length / 2));
  return at < 0 ? new Int32Array(length) : new Int32Array(SCRATCH, at, length);
}

export function scratchSingles(length: number): Scratch<Float32Array> {
  const at = reserved(Math.ceil(length / 2));
  return at < 0 ? new Float32Array(length) : new Float32Array(SCRATCH, at, length);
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
