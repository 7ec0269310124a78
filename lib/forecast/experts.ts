import { runningTotals, sum, zeros } from '../model/numbers/arrays.ts';

/** The rates at which the levels forget, a week or a month. */
const RATES = [0.01, 0.07, 0.2, 0.5];
/** A level that is given a slope: its rate, and the faster and the slower one whose difference is the slope. */
// biome-ignore format: a row is a trend
const TRENDS = [[2, 1, 0], [3, 2, 1]];
const EXPERTS = RATES.length + TRENDS.length;
const TREND_PRIOR = 0.3;
const DAMPING = 0.95;
const LEAST_FOR_TREND = 6;
const LOSS_DISCOUNT = 0.98;
/** A weight is (loss / least loss) to the power of minus this share of the discounted count. */
const SHARPNESS = 0.25;
/** The weights move slowly, and powers are dear. */
const WEIGHING_EVERY = 4;

/** One account of how demand moves about its level, for the periods seen and those to come. */
export interface View {
  index: Float64Array;
  prior: number;
  /** The index of earlier periods was filled in from later ones, so it foretold nothing. The first view stands in there. */
  knownFrom: number;
}

/**
 * Levels and trends for each view, weighed by how well they have foretold. Everything is worked out period by period,
 * so what it says from an earlier origin is what could have been said then.
 */
export class Experts {
  private readonly views: View[];
  private readonly pace: number;
  /** How many slopes lie between the last period seen and each one ahead. */
  private readonly damped: Float64Array;
  /** By origin and view, the weighed level and slope. */
  private readonly levels: Float64Array;
  private readonly slopes: Float64Array;
  /** For each view, the sum of its index before each period. */
  private readonly totals: Float64Array[];
  private readonly weights: Float64Array;

  /** `pace` is how many periods make a step of the rates. Origins before `firstOrigin` are not kept. */
  constructor(demand: readonly number[], views: View[], pace: number, firstOrigin: number) {
    const { length } = views[0].index;
    this.views = views;
    this.pace = pace;
    this.damped = zeros(length + 1);
    for (let h = 1, power = 1; h <= length; h++) {
      power *= 1 - (1 - DAMPING) / pace;
      this.damped[h] = this.damped[h - 1] + power;
    }
    this.totals = views.map(({ index }) => runningTotals(index));
    [this.levels, this.slopes] = [0, 1].map(() => zeros((demand.length + 1) * views.length));
    this.weights = zeros(EXPERTS * views.length);
    this.learn(demand, firstOrigin);
  }

  /** The forecast of the periods `from` up to `to`, made just before the period `origin`. */
  over(origin: number, from: number, to: number): number {
    const { views, totals, damped } = this;
    const slopes = (damped[from - origin + 1] + damped[to - origin]) / 2;
    let total = 0;
    for (let s = 0, at = origin * views.length; s < views.length; s++, at++) {
      const index = totals[origin >= views[s].knownFrom ? s : 0];
      total += (this.levels[at] + this.slopes[at] * slopes) * (index[to] - index[from]);
    }
    return Math.max(0, total);
  }

  /** The last weight of all experts of one view. */
  weightOf(view: number): number {
    return sum(this.weights.subarray(EXPERTS * view, EXPERTS * (view + 1)));
  }

  /** The share by which the trend moves the level within so many periods of an origin. */
  growth(origin: number, periods: number): number {
    return (this.summed(this.slopes, origin) * this.damped[periods]) / this.levelAt(origin);
  }

  levelAt(origin: number): number {
    return this.summed(this.levels, origin);
  }

  private summed(values: Float64Array, origin: number): number {
    let total = 0;
    for (let s = 0; s < this.views.length; s++) total += values[origin * this.views.length + s];
    return total;
  }

  private learn(demand: readonly number[], firstOrigin: number): void {
    const { views, pace, weights, damped } = this;
    const lines = views.map(({ index }) => linesOf(demand, index, pace));
    const horizons = [1, 2 * pace, 5 * pace];
    const discount = 1 - (1 - LOSS_DISCOUNT) / pace;
    const losses = zeros(weights.length);
    for (let t = 0, count = 0; t < demand.length; t++) {
      if (t >= 2 && !Number.isNaN(demand[t])) {
        count = discount * count + 1;
        for (let i = 0; i < losses.length; i++) losses[i] *= discount;
        for (const horizon of horizons) {
          const origin = t + 1 - horizon;
          for (let s = 0; s < views.length && origin >= 2; s++) {
            const known = origin >= views[s].knownFrom ? s : 0;
            const [line, index] = [lines[known], views[known].index[t]];
            for (let e = 0, at = 2 * EXPERTS * origin; e < EXPERTS; e++, at += 2) {
              const error = demand[t] - Math.max(0, line[at] + line[at + 1] * damped[horizon]) * index;
              losses[EXPERTS * s + e] += error * error;
            }
          }
        }
      }
      const origin = t + 1;
      if (origin < firstOrigin) continue;
      if ((origin - firstOrigin) % WEIGHING_EVERY === 0 || origin === demand.length) this.weigh(losses, count);
      for (let s = 0; s < views.length; s++) {
        const line = lines[origin >= views[s].knownFrom ? s : 0];
        for (let e = 0, at = 2 * EXPERTS * origin; e < EXPERTS; e++, at += 2) {
          this.levels[origin * views.length + s] += weights[EXPERTS * s + e] * line[at];
          this.slopes[origin * views.length + s] += weights[EXPERTS * s + e] * line[at + 1];
        }
      }
    }
  }

  private weigh(losses: Float64Array, count: number): void {
    const { weights, views } = this;
    let least = Number.POSITIVE_INFINITY;
    for (let i = 0; i < losses.length; i++) least = Math.min(least, losses[i]);
    for (let i = 0; i < losses.length; i++) {
      const prior = views[Math.floor(i / EXPERTS)].prior * (i % EXPERTS < RATES.length ? 1 : TREND_PRIOR);
      weights[i] = losses[i] === least ? prior : prior * Math.exp(SHARPNESS * count * Math.log(least / losses[i]));
    }
    const total = sum(weights);
    for (let i = 0; i < weights.length; i++) weights[i] /= total;
  }
}

/** Each expert's level and slope at each origin. A level is discounted Σ demand / discounted Σ index, which zeros cannot upset. */
function linesOf(demand: readonly number[], index: Float64Array, pace: number): Float64Array {
  const lines = zeros(2 * EXPERTS * (demand.length + 1));
  const [sold, usual, aged, ages] = [0, 1, 2, 3].map(() => zeros(RATES.length));
  for (let t = 0, seen = 0; t < demand.length; t++) {
    const at = 2 * EXPERTS * (t + 1);
    if (Number.isNaN(demand[t])) {
      lines.copyWithin(at, at - 2 * EXPERTS, at);
      continue;
    }
    for (let k = 0; k < RATES.length; k++) {
      const kept = 1 - RATES[k] / pace;
      aged[k] = kept * (aged[k] + usual[k]);
      sold[k] = kept * sold[k] + demand[t];
      usual[k] = kept * usual[k] + index[t];
      if (usual[k] === 0) continue;
      lines[at + 2 * k] = sold[k] / usual[k];
      ages[k] = aged[k] / usual[k];
    }
    seen++;
    for (let j = 0; j < TRENDS.length; j++) {
      const trend = TRENDS[j];
      // Each level is that of its mean age ago, so two of them give a slope.
      const rise = lines[at + 2 * trend[1]] - lines[at + 2 * trend[2]];
      const slope = seen > LEAST_FOR_TREND * pace ? rise / (Math.abs(ages[trend[2]] - ages[trend[1]]) + pace) : 0;
      lines[at + 2 * (RATES.length + j)] = lines[at + 2 * trend[0]] + slope * ages[trend[0]];
      lines[at + 2 * (RATES.length + j) + 1] = slope;
    }
  }
  return lines;
}
