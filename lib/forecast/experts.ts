import { machineFor } from '../model/kernels/machine.ts';
import { scratchDoubles, withScratch } from '../model/kernels/scratch.ts';
import { runningTotals, sum, zeros } from '../model/numbers/arrays.ts';

/** The rates at which the levels forget, a week or a month. */
const RATES = [0.01, 0.07, 0.2, 0.5];
/** The two fastest levels are experts once more, with a slope. */
const TRENDS = 2;
const EXPERTS = RATES.length + TRENDS;
/** Each expert's level, and then the slopes. */
const ROW = EXPERTS + TRENDS;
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
    withScratch(() => this.learn(demand, firstOrigin));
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
    const { views, weights, levels, slopes } = this;
    const discount = 1 - (1 - LOSS_DISCOUNT) / this.pace;
    const { lines, losses } = this.records(demand, discount);
    for (let origin = 1, count = 0; origin <= demand.length; origin++) {
      if (origin > 2 && demand[origin - 1] >= 0) count = discount * count + 1;
      if (origin < firstOrigin) continue;
      if ((origin - firstOrigin) % WEIGHING_EVERY === 0 || origin === demand.length)
        this.weigh(losses, origin * weights.length, count);
      for (let s = 0; s < views.length; s++) {
        const row = ROW * ((demand.length + 1) * s + origin);
        let level = 0;
        let slope = 0;
        for (let e = 0; e < EXPERTS; e++) level += weights[EXPERTS * s + e] * lines[row + e];
        for (let e = RATES.length; e < EXPERTS; e++) slope += weights[EXPERTS * s + e] * lines[row + TRENDS + e];
        levels[origin * views.length + s] = level;
        slopes[origin * views.length + s] = slope;
      }
    }
  }

  /** A row of lines by view and origin, and every expert's loss by origin. assembly/smoothing.ts has the loops. */
  private records(demand: readonly number[], discount: number): Record<'lines' | 'losses', Float64Array> {
    const { views, pace, weights, damped } = this;
    const [periods, size] = [demand.length, ROW * (demand.length + 1)];
    const [lines, losses] = [scratchDoubles(size * views.length), scratchDoubles((periods + 1) * weights.length)];
    const machine = machineFor(lines.byteLength + losses.byteLength + 8 * (views.length + 1) * (damped.length + 2));
    const placed = (values: ArrayLike<number>): number => {
      const copy = scratchDoubles(values.length);
      copy.set(values);
      return machine.addressOf(copy);
    };
    const [sold, kept] = [placed(demand), placed(RATES.map((rate) => 1 - rate / pace))];
    const horizons = placed([1, damped[1], 2 * pace, damped[2 * pace], 5 * pace, damped[5 * pace]]);
    const [first, to, indexes] = [
      machine.addressOf(lines),
      machine.addressOf(losses),
      views.map(({ index }) => placed(index)),
    ];
    for (const [s, { knownFrom }] of views.entries()) {
      const own = first + 8 * size * s;
      machine.run.drawLines(sold, indexes[s], periods, kept, pace, LEAST_FOR_TREND * pace, own);
      new Uint8Array(machine.buffer).copyWithin(own, first, first + 8 * ROW * knownFrom);
      const at = to + 8 * EXPERTS * s;
      machine.run.addUpLosses(
        sold,
        periods,
        own,
        indexes[s],
        indexes[0],
        knownFrom,
        horizons,
        discount,
        at,
        8 * weights.length,
      );
    }
    machine.retrieve(lines, first);
    machine.retrieve(losses, to);
    return { lines, losses };
  }

  /** By the losses from the index `from` on. */
  private weigh(losses: Float64Array, from: number, count: number): void {
    const { weights, views } = this;
    let least = Number.POSITIVE_INFINITY;
    for (let i = 0; i < weights.length; i++) if (losses[from + i] < least) least = losses[from + i];
    let total = 0;
    for (let i = 0; i < weights.length; i++) {
      const loss = losses[from + i];
      const prior = views[Math.floor(i / EXPERTS)].prior * (i % EXPERTS < RATES.length ? 1 : TREND_PRIOR);
      weights[i] = loss === least ? prior : prior * Math.exp(SHARPNESS * count * Math.log(least / loss));
      total += weights[i];
    }
    for (let i = 0; i < weights.length; i++) weights[i] /= total;
  }
}
