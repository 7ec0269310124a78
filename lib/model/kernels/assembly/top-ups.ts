import { slide } from './sequences';

// AssemblyScript. The two passes of relaxation.ts, in cells of its lattice. `extents` holds, for each period, the
// first cell of the position's law and its length, as doubles. `work` has two arrays of `room` doubles, then free memory.

/**
 * The law of the position after each demand and top-up. A top-up is max(position, s), for the level s at which its
 * mean is `amount`. The last law is left at the start of `work`.
 */
export function spread(
  taps: usize,
  tapCount: i32,
  horizon: i32,
  start: f64,
  meanDemand: f64,
  amount: f64,
  negligible: f64,
  extents: usize,
  room: i32,
  work: usize,
): void {
  const widest = i32(load<f64>(taps + ((tapCount - 1) << 4)));
  const next = work + (room << 3);
  pointAt(start, work, extents);
  for (let k = 1; k <= horizon; k++) {
    const extent = extents + (k << 4);
    const length = i32(load<f64>(extent - 8));
    const count = length + widest + 1;
    slide(work, length, taps, tapCount, -widest, 0, 0, next, count, next + (room << 3));
    let remaining = amount;
    let raised = load<f64>(next);
    let low = 0;
    while (low < count - 2 && remaining >= raised) {
      remaining -= raised;
      raised += load<f64>(next + (++low << 3));
    }
    if (remaining >= raised) {
      pointAt(start + k * (amount - meanDemand), work, extent);
      continue;
    }
    store<f64>(next + (low << 3), raised - remaining);
    store<f64>(next + (low << 3), load<f64>(next + (low << 3), 8) + remaining, 8);
    let high = count - 1;
    for (; high > low + 1 && load<f64>(next + (high << 3)) < negligible; high--) {
      store<f64>(next + ((high - 1) << 3), load<f64>(next + ((high - 1) << 3)) + load<f64>(next + (high << 3)));
    }
    for (let i = low; i <= high; i++) store<f64>(work + ((i - low) << 3), load<f64>(next + (i << 3)));
    store<f64>(extent, load<f64>(extent - 16) - widest + low);
    store<f64>(extent, high + 1 - low, 8);
  }
}

/** One position, split between the two cells beside it. */
function pointAt(cells: f64, mass: usize, extent: usize): void {
  store<f64>(mass, 1 - (cells - floor(cells)));
  store<f64>(mass, cells - floor(cells), 8);
  store<f64>(extent, floor(cells));
  store<f64>(extent, 2, 8);
}

/** Carries the cost's slopes back from the last period. A price is the slope at that period's top-up level, negated. */
export function carryBack(
  taps: usize,
  tapCount: i32,
  horizon: i32,
  slopes: usize,
  prices: usize,
  extents: usize,
  room: i32,
  work: usize,
): f64 {
  let current = slopes;
  for (let k = horizon; k >= 1; k--) {
    const extent = extents + (k << 4);
    const length = i32(load<f64>(extent, 8));
    const next = work + (((k & 1) * room) << 3);
    const lowest = load<f64>(current);
    const highest = load<f64>(current + ((length - 1) << 3));
    const shift = i32(max(-1e9, min(1e9, load<f64>(extent - 16) - load<f64>(extent))));
    store<f64>(prices + ((k - 1) << 3), -lowest);
    slide(
      current,
      length,
      taps,
      tapCount,
      shift,
      lowest,
      highest,
      next,
      i32(load<f64>(extent - 8)),
      work + (room << 4),
    );
    current = next;
  }
  return load<f64>(current);
}
