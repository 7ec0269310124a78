import { type Demand, meanOf } from '../distribution/demand.ts';
import type { Problem } from '../distribution/problem.ts';
import { slide, type Taps, tapsOf } from '../kernels/convolution.ts';
import { scratchDoubles } from '../kernels/scratch.ts';
import { sum } from '../numbers/arrays.ts';

/**
 * A convex function, held from below: one line intercept + slope · y for each lattice cell from `first` on, the end
 * lines serving all cells beyond. Every line lies under the whole function, so no choice of step or of cells can
 * make the bound false. With whole-number demand and step 1 the lines are the function's own pieces.
 */
interface Lines {
  first: number;
  intercepts: Float64Array;
  slopes: Float64Array;
}

/** Demand by the nearest lattice point: the probability there, and the probability times the exact value. */
interface Rounded {
  probabilities: Taps;
  moments: Taps;
  widest: number;
  mean: number;
  variance: number;
}

/**
 * The lower bound on the optimal cost that the prices λ₁ … λₖ prove, for any prices ≥ 0 and k ≤ n:
 *
 *     Jₖ = ℓ,   Vⱼ = Jⱼ with its slope floored at −λⱼ,   Jⱼ₋₁(y) = E Vⱼ(y − D),   OPT ≥ min J₀ − μ (Σλ − c)⁺
 */
export function certifiedBound(problem: Problem, prices: readonly number[], step: number): number {
  const { demand, costs } = problem;
  const { holding, backorder } = costs;
  const rounded = roundDemand(demand, step);
  const periods = problem.expressLeadTime + 1 + prices.length;
  // By Cantelli's inequality J₀ rises from here on, and no lower cell depends on a higher one.
  const lastCell =
    Math.ceil(periods * rounded.mean + Math.sqrt((periods * rounded.variance * backorder) / holding)) + 1;
  const flat = (2e-4 * Math.min(holding, backorder)) / periods;

  let lines: Lines = { first: -1, intercepts: scratchDoubles(2), slopes: Float64Array.of(-backorder, holding) };
  for (let period = periods - 1; period >= 0; period--) {
    lines = expectAfterDemand(lines, rounded, lastCell, flat);
    const price = period === 0 ? 0 : (prices[period - 1] ?? backorder);
    // A slightly lower price is still valid, and drops the cells where the slope has all but settled.
    lines = floorSlope(lines, -Math.min(price, Math.max(0, -lines.slopes[0] - flat)));
  }
  const overcharge = Math.max(0, sum(prices) - costs.expressPremium);
  // The last factor covers floating-point error.
  return (lines.intercepts[0] - (meanOf(demand) / demand.unit) * overcharge) * (1 - 1e-10);
}

function roundDemand({ values, probabilities, range }: Demand, step: number): Rounded {
  const widest = Math.round(range / step);
  const mass = scratchDoubles(widest + 1);
  const moments = scratchDoubles(widest + 1);
  let mean = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const cell = Math.round(values[i] / step);
    mass[cell] += probabilities[i];
    moments[cell] += probabilities[i] * values[i];
    mean += probabilities[i] * cell;
    squares += probabilities[i] * cell * cell;
  }
  const variance = Math.max(0, squares - mean * mean);
  return { probabilities: tapsOf(mass, -1), moments: tapsOf(moments, -1), widest, mean, variance };
}

/** y ↦ E f(y − D): for each observation, the line of the cell that it lands in, shifted by its exact value. */
function expectAfterDemand(lines: Lines, demand: Rounded, lastCell: number, flat: number): Lines {
  let count = Math.max(1, Math.min(lines.slopes.length + demand.widest, lastCell - lines.first + 1));
  const slopes = slide(lines.slopes, demand.probabilities, 0, count, 'repeat');
  const settled = Math.max(slopes[count - 1] - flat, 0);
  while (count > 1 && slopes[count - 2] > settled) count--;
  const intercepts = slide(lines.intercepts, demand.probabilities, 0, count, 'repeat');
  const shifts = slide(lines.slopes, demand.moments, 0, count, 'repeat');
  for (let i = 0; i < count; i++) intercepts[i] -= shifts[i];
  return { first: lines.first, intercepts, slopes: slopes.subarray(0, count) };
}

/** Replaces the lines steeper than `floor` with the mixture of two neighbours that has just that slope. */
function floorSlope(lines: Lines, floor: number): Lines {
  const { intercepts, slopes } = lines;
  let steep = -1;
  while (steep + 1 < slopes.length && slopes[steep + 1] < floor) steep++;
  if (steep < 0) return lines;
  // With no flatter line there is nothing to mix, but costs are never negative: the line 0 holds.
  if (steep === slopes.length - 1)
    return { first: lines.first, intercepts: scratchDoubles(1), slopes: scratchDoubles(1) };
  const share = (floor - slopes[steep]) / (slopes[steep + 1] - slopes[steep]);
  intercepts[steep] += share * (intercepts[steep + 1] - intercepts[steep]);
  slopes[steep] = floor;
  return { first: lines.first + steep, intercepts: intercepts.subarray(steep), slopes: slopes.subarray(steep) };
}
