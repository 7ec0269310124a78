// AssemblyScript. Four simulations of terms/term-paths.ts run side by side. Quantities are single floats.

// A state is a row of vectors, and then the ring of what is due in each period after the known ones.
const CAP = 0;
const SPAN = 16;
const POSITION = 32;
const EXPRESS = 48;
const SURPRISE = 64;
const SQUARED_SURPRISE = 80;
const SURPRISE_BY_POSITION = 96;
const SURPRISE_BY_ON_ORDER = 112;
const RING = 128;

// A row of the schedule is one period's aim. Its express levels follow these fields.
const DEMAND_SHIFT = 0;
const POSITION_SHIFT = 4;
const REGULAR_SHIFT = 8;
const CAP_SHIFT = 12;
const IS_REGULAR_OPEN = 16;
const EXPRESS_COVER = 20;
const LEVELS = 24;

/** `lots` holds a pack, its reciprocal, the least order and the residue. */
function roundedUp(need: v128, lots: usize): v128 {
  const net = f32x4.sub(need, v128.load_splat<f32>(lots, 12));
  const packs = f32x4.ceil(f32x4.mul(net, v128.load_splat<f32>(lots, 4)));
  const order = f32x4.pmax(f32x4.mul(packs, v128.load_splat<f32>(lots)), v128.load_splat<f32>(lots, 8));
  return v128.and(order, f32x4.gt(net, f32x4.splat(0)));
}

function capInLots(cap: v128, lots: usize): v128 {
  const packs = f32x4.floor(f32x4.add(f32x4.mul(cap, v128.load_splat<f32>(lots, 4)), f32x4.splat(0.5001)));
  const order = f32x4.pmax(f32x4.mul(packs, v128.load_splat<f32>(lots)), v128.load_splat<f32>(lots, 8));
  return v128.and(order, f32x4.gt(cap, f32x4.splat(0)));
}

function addTo(address: usize, values: v128): void {
  v128.store(address, f32x4.add(v128.load(address), values));
}

/**
 * Follows the rule through `periods` vectors of demands, from the byte `row` of the schedule, and returns the next row.
 * `delays` has a vector for each period, or is 0 for the fixed `delay`. Each period's position goes to `positions`.
 */
export function follow(
  state: usize,
  ringMask: i32,
  slot: i32,
  schedule: usize,
  scheduleBytes: i32,
  row: i32,
  lots: usize,
  mean: f32,
  demands: usize,
  delays: usize,
  delay: i32,
  periods: i32,
  positions: usize,
): i32 {
  const ring = state + RING;
  const zero = f32x4.splat(0);
  let position = v128.load(state, POSITION);
  // Added up anew for each call, so that rounding cannot pile up.
  let onOrder = zero;
  for (let k = 0; k <= ringMask; k++) onOrder = f32x4.add(onOrder, v128.load(ring + (k << 4)));
  for (let field = EXPRESS; field < RING; field += 16) v128.store(state + field, zero);

  for (let t = 0; t < periods; t++) {
    const aim = schedule + row;
    const cover = i32(load<f32>(aim, EXPRESS_COVER));
    const entering = ring + (slot << 4);
    if (cover > 0) {
      let due = v128.load(entering);
      let level = f32x4.sub(v128.load_splat<f32>(aim, LEVELS), due);
      for (let k = 1; k < cover; k++) {
        due = f32x4.add(due, v128.load(ring + (((slot + k) & ringMask) << 4)));
        level = f32x4.pmax(level, f32x4.sub(v128.load_splat<f32>(aim + (k << 2), LEVELS), due));
      }
      const express = inline.always(roundedUp(f32x4.sub(level, position), lots + 16));
      position = f32x4.add(position, express);
      inline.always(addTo(state + EXPRESS, express));
    }
    if (load<f32>(aim, IS_REGULAR_OPEN) > 0) {
      const level = f32x4.add(v128.load(state, SPAN), v128.load_splat<f32>(aim, REGULAR_SHIFT));
      const order = f32x4.pmin(
        inline.always(roundedUp(f32x4.sub(f32x4.sub(level, position), onOrder), lots)),
        inline.always(capInLots(f32x4.add(v128.load(state, CAP), v128.load_splat<f32>(aim, CAP_SHIFT)), lots)),
      );
      onOrder = f32x4.add(onOrder, order);
      if (delays === 0) inline.always(addTo(ring + (((slot + delay) & ringMask) << 4), order));
      else scatter(ring, ringMask, slot, delays + (t << 4), order);
    }
    const arrival = v128.load(entering);
    v128.store(entering, zero);
    onOrder = f32x4.sub(onOrder, arrival);
    position = f32x4.add(position, arrival);
    const known = f32x4.sub(position, v128.load_splat<f32>(aim, POSITION_SHIFT));
    v128.store(positions + (t << 4), known);

    const demand = v128.load(demands + (t << 4));
    const surprise = f32x4.sub(demand, f32x4.splat(mean));
    inline.always(addTo(state + SURPRISE, surprise));
    inline.always(addTo(state + SQUARED_SURPRISE, f32x4.mul(surprise, surprise)));
    inline.always(addTo(state + SURPRISE_BY_POSITION, f32x4.mul(surprise, known)));
    inline.always(addTo(state + SURPRISE_BY_ON_ORDER, f32x4.mul(surprise, onOrder)));
    position = f32x4.sub(position, f32x4.add(demand, v128.load_splat<f32>(aim, DEMAND_SHIFT)));
    slot = (slot + 1) & ringMask;
    row += LEVELS + (cover << 2);
    if (row === scheduleBytes) row = 0;
  }
  v128.store(state, position, POSITION);
  return row;
}

/** Each lane's order goes to a period of its own. */
function scatter(ring: usize, ringMask: i32, slot: i32, delays: usize, orders: v128): void {
  const lanes = i32x4(0, 1, 2, 3);
  for (let lane = 0; lane < 4; lane++) {
    const own = v128.and(orders, i32x4.eq(lanes, i32x4.splat(lane)));
    inline.always(addTo(ring + (((slot + load<i32>(delays + (lane << 2))) & ringMask) << 4), own));
  }
}

/**
 * The law of each lane's positions, in `bins` doubles a lane at `masses`. The step is `finest`, doubled until the bins
 * suffice, and is returned. `extents` gets three vectors: the lowest position, the last bin, and the sum of the bins.
 */
export function tally(positions: usize, periods: i32, finest: f32, bins: i32, masses: usize, extents: usize): f32 {
  let low = v128.load(positions);
  let high = low;
  for (let t = 1; t < periods; t++) {
    low = f32x4.pmin(low, v128.load(positions + (t << 4)));
    high = f32x4.pmax(high, v128.load(positions + (t << 4)));
  }
  let step = finest;
  while (v128.any_true(f32x4.gt(f32x4.sub(high, low), f32x4.splat(step * f32(bins - 2))))) step *= 2;
  const scale = f32x4.splat(1 / step);
  v128.store(extents, low);
  v128.store(extents, f32x4.nearest(f32x4.mul(f32x4.sub(high, low), scale)), 16);
  for (let lane = 0; lane < 4; lane++)
    memory.fill(masses + ((lane * bins) << 3), 0, (i32(load<f32>(extents + (lane << 2), 16)) + 1) << 3);

  const share = 1 / f64(periods);
  const firsts = i32x4.add(i32x4.splat(i32(masses)), i32x4.mul(i32x4(0, 8, 16, 24), i32x4.splat(bins)));
  // Adding 2²³ rounds a float to a whole number, which is then its last bits.
  const magic = f32x4.splat(8388608);
  let total = i32x4.splat(0);
  for (let t = 0; t < periods; t++) {
    const cells = f32x4.mul(f32x4.sub(v128.load(positions + (t << 4)), low), scale);
    const bin = i32x4.sub(f32x4.add(cells, magic), magic);
    total = i32x4.add(total, bin);
    const at = i32x4.add(firsts, i32x4.shl(bin, 3));
    inline.always(addMass(i32x4.extract_lane(at, 0), share));
    inline.always(addMass(i32x4.extract_lane(at, 1), share));
    inline.always(addMass(i32x4.extract_lane(at, 2), share));
    inline.always(addMass(i32x4.extract_lane(at, 3), share));
  }
  v128.store(extents, f32x4.convert_i32x4_s(total), 32);
  return step;
}

function addMass(address: usize, share: f64): void {
  store<f64>(address, load<f64>(address) + share);
}
