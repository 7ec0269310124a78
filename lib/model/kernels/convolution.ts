import { machineFor } from './machine.ts';
import { scratchDoubles } from './scratch.ts';

/** The non-zero terms of a weighted sum over neighbours: pairs of an offset and a weight. Offsets ascend. */
export type Taps = Float64Array;

/** The taps that read a sequence at +j, or with `direction` −1 at −j, with the weight `weights[j]`. */
export function tapsOf(weights: Float64Array, direction: 1 | -1): Taps {
  let count = 0;
  for (let j = 0; j < weights.length; j++) if (weights[j] !== 0) count++;
  const taps = scratchDoubles(2 * count);
  for (let k = 0, at = 0; k < weights.length; k++) {
    const j = direction === 1 ? k : weights.length - 1 - k;
    if (weights[j] === 0) continue;
    taps[at++] = direction * j;
    taps[at++] = weights[j];
  }
  return taps;
}

/** result[i] = Σ weight · input[from + i + offset], for i below `count`. Past its ends the input is 0, or repeats its end values. */
export function slide(
  input: Float64Array,
  taps: Taps,
  from: number,
  count: number,
  ends: 'zero' | 'repeat',
): Float64Array {
  const result = scratchDoubles(count);
  if (taps.length === 0) return result;
  const machine = machineFor(8 * (input.length + 2 * taps.length + 2 * count + taps[taps.length - 2] - taps[0]));
  const below = ends === 'zero' ? 0 : input[0];
  const above = ends === 'zero' ? 0 : input[input.length - 1];
  const to = machine.addressOf(result);
  machine.run.slide(
    machine.addressOf(input),
    input.length,
    machine.addressOf(taps),
    taps.length / 2,
    from,
    below,
    above,
    to,
    count,
    machine.free,
  );
  machine.retrieve(result, to);
  return result;
}

/** In place, for j from `from` up to `to`: values[j] += weights[1] · values[j − 1] + weights[2] · values[j − 2] + … */
export function recur(values: Float64Array, from: number, to: number, weights: Float64Array): void {
  const machine = machineFor(8 * (2 * values.length + 3 * weights.length));
  const address = machine.addressOf(values);
  machine.run.recur(address, from, to, machine.addressOf(weights), weights.length, machine.free);
  machine.retrieve(values, address);
}

/** The full convolution of two sequences. Zeros cost nothing, so a fine lattice with few points is cheap. */
export function convolve(long: Float64Array, short: Float64Array): Float64Array {
  const length = long.length + short.length - 1;
  const taps = tapsOf(short, -1);
  let filled = 0;
  for (let i = 0; i < long.length; i++) if (long[i] !== 0) filled++;
  if (8 * filled > length) return slide(long, taps, 0, length, 'zero');

  const result = scratchDoubles(length);
  for (let i = 0; i < long.length; i++) {
    if (long[i] === 0) continue;
    for (let t = 0; t < taps.length; t += 2) result[i - (taps[t] | 0)] += long[i] * taps[t + 1];
  }
  return result;
}
