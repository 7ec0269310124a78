import { recur } from './sequences';

// AssemblyScript. See `ladderHeights` in overshoot.ts.

/**
 * Solves for the descending and the ascending heights in turn, until a sweep moves the latter by less than `tolerance`.
 * `mass` has `up` entries for rises, one for no move and `down` for falls. Returns 1 if that was reached, else 0.
 */
export function factorise(
  mass: usize,
  up: i32,
  down: i32,
  growth: f64,
  ascending: usize,
  tolerance: f64,
  mostSweeps: i32,
  work: usize,
): i32 {
  // Each side's heights follow from the largest down, so `ordered` holds them in that order.
  const ordered = work;
  const descending = ordered + (max(up, down) << 3);
  const free = descending + ((down + 1) << 3);
  memory.copy(ordered, mass, up << 3);
  adopt(ordered, ascending, up, 1 / valueAt(ordered, up, growth));
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    for (let k = 0; k < down; k++) store<f64>(ordered + (k << 3), load<f64>(mass + ((up + down - k) << 3)));
    recur(ordered, 0, down, ascending, up + 1, free);
    adopt(ordered, descending, down, 1 / valueAt(ordered, down, 1));
    memory.copy(ordered, mass, up << 3);
    recur(ordered, 0, up, descending, down + 1, free);
    if (adopt(ordered, ascending, up, 1 / valueAt(ordered, up, growth)) < tolerance) return 1;
  }
  return 0;
}

/** Σ height · point^size. It takes two terms a step, since each step waits for the last. */
function valueAt(ordered: usize, count: i32, point: f64): f64 {
  let value = count & 1 ? load<f64>(ordered) : 0;
  for (let k = count & 1; k < count; k += 2) {
    value = value * (point * point) + (load<f64>(ordered + (k << 3)) * point + load<f64>(ordered + (k << 3), 8));
  }
  return value * point;
}

/** Writes the scaled heights by their size, and says how far that moved them. */
function adopt(ordered: usize, heights: usize, count: i32, scale: f64): f64 {
  let change: f64 = 0;
  for (let k = 0; k < count; k++) {
    const height = scale * load<f64>(ordered + (k << 3));
    change += abs(height - load<f64>(heights + ((count - k) << 3)));
    store<f64>(heights + ((count - k) << 3), height);
  }
  return change;
}
