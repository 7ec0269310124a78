// AssemblyScript, which the build compiles to WebAssembly SIMD. A `usize` is the address of an array of doubles.

/** See `slide` in convolution.ts. `taps` holds pairs of an offset and a weight, and `work` is free memory. */
export function slide(
  input: usize,
  length: i32,
  taps: usize,
  tapCount: i32,
  from: i32,
  below: f64,
  above: f64,
  result: usize,
  count: i32,
  work: usize,
): void {
  const lowest = i32(load<f64>(taps));
  const lastBlock = work;
  const prepared = work + 64;
  const preparedEnd = prepared + (tapCount << 4);
  for (let t = 0; t < tapCount; t++) {
    store<i32>(prepared + (t << 4), (i32(load<f64>(taps + (t << 4))) - lowest) << 3);
    store<f64>(prepared + (t << 4), load<f64>(taps + (t << 4), 8), 8);
  }
  const padded = preparedEnd;
  const start = from + lowest;
  const paddedLength = count + 7 + (load<i32>(preparedEnd - 16) >> 3);
  let i = 0;
  for (const end = min(paddedLength, -start); i < end; i++) store<f64>(padded + (i << 3), below);
  for (const end = min(paddedLength, length - start); i < end; i++)
    store<f64>(padded + (i << 3), load<f64>(input + ((start + i) << 3)));
  for (; i < paddedLength; i++) store<f64>(padded + (i << 3), above);

  for (i = 0; i < count; i += 8) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    const block = padded + (i << 3);
    for (let tap = prepared; tap < preparedEnd; tap += 16) {
      const at = block + load<i32>(tap);
      const weight = v128.load_splat<f64>(tap, 8);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(at)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(at, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(at, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(at, 48)));
    }
    const to = i + 8 <= count ? result + (i << 3) : lastBlock;
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
  for (i = count & ~7; i < count; i++) store<f64>(result + (i << 3), load<f64>(lastBlock + ((i & 7) << 3)));
}

/** See `recur` in convolution.ts. `work` is free memory. */
export function recur(values: usize, from: i32, to: i32, weights: usize, weightCount: i32, work: usize): void {
  // The weights from the fourth on are reversed, so that both arrays are read forward, and padded to fours. The three
  // newest values stay in registers, since a vector cannot be loaded quickly from values that were just stored.
  const far = (max(0, weightCount - 4) + 3) & ~3;
  for (let k = 0; k < far; k++) store<f64>(work + (k << 3), elementOf(weights, weightCount, far + 3 - k));
  const history = work + (far << 3);
  for (let k = 0; k < far + 3; k++) store<f64>(history + (k << 3), elementOf(values, from, from - far - 3 + k));
  const first = elementOf(weights, weightCount, 1);
  const second = elementOf(weights, weightCount, 2);
  const third = elementOf(weights, weightCount, 3);
  let back1 = elementOf(values, from, from - 1);
  let back2 = elementOf(values, from, from - 2);
  let back3 = elementOf(values, from, from - 3);
  for (let j = from; j < to; j++) {
    const window = history + ((j - from) << 3);
    let a = f64x2.splat(0);
    let b = a;
    for (let k = (max(0, far + 3 - j) & ~3) << 3; k < far << 3; k += 32) {
      a = f64x2.add(a, f64x2.mul(v128.load(work + k), v128.load(window + k)));
      b = f64x2.add(b, f64x2.mul(v128.load(work + k, 16), v128.load(window + k, 16)));
    }
    a = f64x2.add(a, b);
    const older = f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
    const value = load<f64>(values + (j << 3)) + older + third * back3 + second * back2 + first * back1;
    store<f64>(values + (j << 3), value);
    store<f64>(window + ((far + 3) << 3), value);
    back3 = back2;
    back2 = back1;
    back1 = value;
  }
}

function elementOf(array: usize, length: i32, index: i32): f64 {
  return index >= 0 && index < length ? load<f64>(array + (index << 3)) : 0;
}
