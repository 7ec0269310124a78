// AssemblyScript. Four simulations of overshoot-paths.ts run side by side, one in each lane of a vector.
// A state is a row of vectors: cap, span, overshoot, what is on order, random state, and then the ring of orders.

import { gather, indexesBelow, mixed } from './draws';

const CAP = 0;
const SPAN = 16;
const OVERSHOOT = 32;
const ON_ORDER = 48;
const RANDOM = 64;
const RING = 80;

/** One period of the policy: it places the regular order, and returns O + qₜ₋ₙ − D, whose positive part is the new overshoot. */
function step(state: usize, slot: i32, overshoot: v128, demand: v128): v128 {
  const entering = v128.load(state + (slot << 4), RING);
  const surplus = i32x4.add(overshoot, i32x4.sub(entering, demand));
  const onOrder = i32x4.sub(v128.load(state, ON_ORDER), entering);
  const room = i32x4.sub(i32x4.sub(v128.load(state, SPAN), onOrder), i32x4.max_s(surplus, i32x4.splat(0)));
  const order = i32x4.min_s(v128.load(state, CAP), room);
  v128.store(state + (slot << 4), order, RING);
  v128.store(state, i32x4.add(onOrder, order), ON_ORDER);
  return surplus;
}

/**
 * Takes all lanes through the same demands, and counts each lane's overshoots by bin: `counts[4 · bin + lane]`.
 * `slot` is the ring's oldest order. `sums` gets each lane's express units.
 */
export function countOvershoots(
  state: usize,
  ringLength: i32,
  slot: i32,
  demands: usize,
  periods: i32,
  shift: i32,
  counts: usize,
  sums: usize,
): void {
  const zero = i32x4.splat(0);
  const half = i32x4.splat((1 << shift) >> 1);
  const firstBins = i32x4.add(i32x4.splat(i32(counts)), i32x4(0, 4, 8, 12));
  let overshoot = v128.load(state, OVERSHOOT);
  let express = f32x4.splat(0);
  for (let t = 0; t < periods; t++) {
    const surplus = inline.always(step(state, slot, overshoot, v128.load_splat<i32>(demands + (t << 2))));
    overshoot = i32x4.max_s(surplus, zero);
    express = f32x4.add(express, f32x4.convert_i32x4_s(i32x4.sub(overshoot, surplus)));
    slot = slot + 1 === ringLength ? 0 : slot + 1;

    const bins = i32x4.add(firstBins, i32x4.shl(i32x4.shr_s(i32x4.add(overshoot, half), shift), 4));
    increment(i32x4.extract_lane(bins, 0));
    increment(i32x4.extract_lane(bins, 1));
    increment(i32x4.extract_lane(bins, 2));
    increment(i32x4.extract_lane(bins, 3));
  }
  v128.store(state, overshoot, OVERSHOOT);
  v128.store(sums, express);
}

function increment(address: usize): void {
  store<i32>(address, load<i32>(address) + 1);
}

/**
 * Takes each lane through demands of its own, drawn from `history`. `sums` gets six vectors of floats: express units,
 * overshoot, the table `shortages` at the overshoot, and with s = demand − mean: s, s², and s times the overshoot before.
 */
export function sumCosts(
  state: usize,
  ringLength: i32,
  slot: i32,
  history: usize,
  historyLength: i32,
  mean: f32,
  periods: i32,
  shortages: usize,
  reach: i32,
  sums: usize,
): void {
  const zero = i32x4.splat(0);
  let overshoot = v128.load(state, OVERSHOOT);
  let random = v128.load(state, RANDOM);
  let stock = f32x4.convert_i32x4_s(overshoot);
  for (let k = 0; k < 96; k += 16) v128.store(sums + k, zero);
  for (let t = 0; t < periods; t++) {
    random = i32x4.add(random, i32x4.splat(0x9e3779b9));
    const demand = gather(history, indexesBelow(historyLength, mixed(random)));
    const surplus = inline.always(step(state, slot, overshoot, demand));
    overshoot = i32x4.max_s(surplus, zero);
    slot = slot + 1 === ringLength ? 0 : slot + 1;

    const surprise = f32x4.sub(f32x4.convert_i32x4_s(demand), f32x4.splat(mean));
    addTo(sums + 80, f32x4.mul(surprise, stock));
    stock = f32x4.convert_i32x4_s(overshoot);
    addTo(sums, f32x4.convert_i32x4_s(i32x4.sub(overshoot, surplus)));
    addTo(sums + 16, stock);
    addTo(sums + 32, gather(shortages, i32x4.min_s(overshoot, i32x4.splat(reach))));
    addTo(sums + 48, surprise);
    addTo(sums + 64, f32x4.mul(surprise, surprise));
  }
  v128.store(state, overshoot, OVERSHOOT);
  v128.store(state, random, RANDOM);
}

function addTo(address: usize, values: v128): void {
  v128.store(address, f32x4.add(v128.load(address), values));
}
