import { zeros } from '../model/numbers/arrays.ts';

// Seasonal indices. A series is an array by period, with NaN where it is unknown.

/** An earlier year counts this much of the one after it. */
const YEAR_DISCOUNT = 0.75;
/** A level is demand over its index, so an index is never quite 0. */
export const LEAST_INDEX = 0.02;

/** Each demand over the mean of the year that ends `lead` periods after it. The first `firstYear` periods share one mean. */
export function yearlyRatios(
  demand: ArrayLike<number>,
  year: number,
  firstYear = Math.round(year),
  lead = 0,
): Float64Array {
  const ratios = zeros(demand.length).fill(Number.NaN);
  if (demand.length < firstYear) return ratios;
  let [from, to, total, count] = [0, 0, 0, 0];
  for (let t = 0; t < demand.length; t++) {
    for (; to < Math.min(demand.length, Math.max(firstYear, t + 1 + lead)); to++) {
      if (Number.isNaN(demand[to])) continue;
      total += demand[to];
      count++;
    }
    for (; from < to - Math.round(year); from++) {
      if (Number.isNaN(demand[from])) continue;
      total -= demand[from];
      count--;
    }
    if (total > 1e-9 && 2 * count > year) ratios[t] = (demand[t] * count) / total;
  }
  return ratios;
}

/** A triangular mean over `width` periods on each side. */
export function smoothed(ratios: Float64Array, width: number): Float64Array {
  if (width === 0) return ratios;
  const result = zeros(ratios.length);
  for (let t = 0; t < ratios.length; t++) {
    let [total, weights] = [0, 0];
    for (let s = Math.max(0, t - width); s <= Math.min(ratios.length - 1, t + width); s++) {
      if (Number.isNaN(ratios[s])) continue;
      total += (width + 1 - Math.abs(s - t)) * ratios[s];
      weights += width + 1 - Math.abs(s - t);
    }
    result[t] = total / weights;
  }
  return result;
}

/**
 * The index of `length` periods from the ratio `offset` on: the mean ratio of the same period in earlier years. A
 * period of the first year has none, and gets NaN.
 */
export function indexFrom(ratios: Float64Array, year: number, offset: number, length: number): Float64Array {
  const index = zeros(length);
  for (let t = 0; t < length; t++) {
    let [total, weights, weight] = [0, 0, 1];
    for (
      let years = 1, s = t + offset - Math.round(year);
      s >= 0 && weight > 0.05;
      s = t + offset - Math.round(++years * year)
    ) {
      if (!(ratios[s] >= 0)) continue;
      total += weight * ratios[s];
      weights += weight;
      weight *= YEAR_DISCOUNT;
    }
    index[t] = Math.max(LEAST_INDEX, total / weights);
  }
  return index;
}
