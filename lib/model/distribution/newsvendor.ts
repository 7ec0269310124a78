import { scratchDoubles } from '../kernels/scratch.ts';
import type { Lattice } from './lattice.ts';
import { type Costs, shortageChance } from './problem.ts';

/** The upper tail of a demand X, from which ℓ(y) = E[h (y − X)⁺ + b (X − y)⁺] follows at any y. */
export class Tail {
  readonly step: number;
  readonly mean: number;
  /** The least and the greatest value of X. */
  readonly low: number;
  readonly high: number;
  private readonly first: number;
  /** P(X > y) and E(X − y)⁺ at the lattice points. */
  private readonly chances: Float64Array;
  private readonly shortages: Float64Array;

  constructor({ step, first, mass, mean }: Lattice) {
    this.step = step;
    this.mean = mean;
    this.first = first;
    this.low = first * step;
    this.high = (first + mass.length - 1) * step;
    const chances = scratchDoubles(mass.length);
    const shortages = scratchDoubles(mass.length);
    for (let i = mass.length - 2; i >= 0; i--) {
      chances[i] = chances[i + 1] + mass[i + 1];
      shortages[i] = shortages[i + 1] + step * chances[i];
    }
    this.chances = chances;
    this.shortages = shortages;
  }

  /** P(X > level + Z), for an independent Z. */
  chanceAbove(level: number, offset: Lattice): number {
    const { mass } = offset;
    const { chances } = this;
    const stride = offset.step / this.step;
    // The nudge keeps a level that equals a value of X from falling just under it.
    const start = level / this.step + offset.first * stride - this.first + 1e-7;
    let chance = 0;
    let j = 0;
    for (; j < mass.length && start + j * stride < 0; j++) chance += mass[j];
    // The last of `chances` is 0, so the loop may stop just short of it.
    const end = Math.min(mass.length, Math.ceil((chances.length - 1 - start) / stride)) | 0;
    for (; j < end; j++) chance += mass[j] * chances[(start + j * stride) | 0];
    return chance;
  }

  /** E(X − level)⁺. */
  shortageAt(level: number): number {
    if (level >= this.high) return 0;
    const position = level / this.step - this.first;
    if (position < 0) return this.shortages[0] - position * this.step;
    const cell = position | 0;
    return this.shortages[cell] - (position - cell) * this.step * this.chances[cell];
  }

  /** E(X − level − Z)⁺. */
  shortage(level: number, { step, first, mass }: Lattice): number {
    let shortage = 0;
    for (let j = 0; j < mass.length; j++) {
      const position = level + (first + j) * step;
      if (position >= this.high) break;
      shortage += mass[j] * this.shortageAt(position);
    }
    return shortage;
  }

  /** E(level + Z − X)⁺. */
  leftover(level: number, offset: Lattice): number {
    return Math.max(0, level + offset.mean - this.mean + this.shortage(level, offset));
  }

  /** ℓ(level). */
  costAt(level: number, { holding, backorder }: Costs): number {
    return holding * (level - this.mean) + (holding + backorder) * this.shortageAt(level);
  }

  /** E ℓ(level + Z). */
  cost(level: number, offset: Lattice, { holding, backorder }: Costs): number {
    return holding * (level + offset.mean - this.mean) + (holding + backorder) * this.shortage(level, offset);
  }
}

export interface PricedLevel {
  level: number;
  cost: number;
}

/**
 * The level that minimises E ℓ(level + Z): the b/(b+h) quantile of X − Z, by bisection on the finer lattice. A `guess`
 * only saves work.
 */
export function newsvendor(demand: Tail, offset: Lattice, costs: Costs, guess?: number): PricedLevel {
  const grid = offset.mass.length === 1 ? demand.step : Math.min(demand.step, offset.step);
  const allowed = shortageChance(costs) * (1 + 1e-10);
  let tooLow = Math.floor((demand.low - (offset.first + offset.mass.length) * offset.step) / grid) - 1;
  let enough = Math.ceil((demand.high - offset.first * offset.step) / grid);
  // Steps away from the guess double, until one passes the answer.
  let next = guess === undefined ? Number.NaN : Math.round(guess / grid);
  for (let stride = 1; enough - tooLow > 1; stride *= 2) {
    const middle = next > tooLow && next < enough ? next : Math.floor((enough + tooLow) / 2);
    const isEnough = demand.chanceAbove(middle * grid, offset) <= allowed;
    if (isEnough) enough = middle;
    else tooLow = middle;
    next = middle === next ? middle + (isEnough ? -stride : stride) : Number.NaN;
  }
  return { level: enough * grid, cost: demand.cost(enough * grid, offset, costs) };
}

/**
 * How much of the cost at `level` may come from splitting X, which added `variance` steps squared. Where X is smooth
 * that is half the variance times the cost's curvature. A lone value, split between two points, costs more.
 */
export function splitError(demand: Tail, offset: Lattice, level: number, variance: number, costs: Costs): number {
  if (variance === 0) return 0;
  const above = [-3, -2, -1, 0, 1, 2].map((cells) => demand.chanceAbove(level + cells * demand.step, offset));
  const [farBelow, below, at, over, farOver] = above.slice(1).map((chance, i) => above[i] - chance);
  const smooth = 0.5 * variance * Math.max(at, (below + at + over) / 3);
  const background = Math.min(farBelow, farOver, at);
  const [here, beside] = [at - background, Math.max(below, over, background) - background];
  const lone = here + beside > 0 ? (here * beside) / (here + beside) : 0;
  return demand.step * (costs.holding + costs.backorder) * Math.max(smooth, 2 * lone);
}
