import type { Lattice } from '../distribution/lattice.ts';
import { recur } from '../kernels/convolution.ts';
import { machineFor } from '../kernels/machine.ts';
import { scratchDoubles } from '../kernels/scratch.ts';
import { clamp, sum } from '../numbers/arrays.ts';

const MOST_SWEEPS = 200;
const MOST_CELLS = 2 ** 21;
const NEGLIGIBLE_TAIL = 1e-10;

export interface Overshoot extends Lattice {
  accurate: boolean;
}

/**
 * The stationary law of O = (O − N)⁺, where N = D − r has a positive mean. O is the maximum of a random walk, and so
 * a geometric sum of its ascending ladder heights. The mass is listed up to `reach` past the given quantile.
 */
export function overshoot(netDemand: Lattice, quantile: number, reach: number): Overshoot {
  const { step } = netDemand;
  if (netDemand.first >= 0) return { step, first: 0, mass: Float64Array.of(1), mean: 0, accurate: true };
  const { heights, converged } = ladderHeights(netDemand);
  const atZero = 1 - sum(heights);
  let meanHeight = 0;
  for (let j = 1; j < heights.length; j++) meanHeight += j * heights[j];

  const reachCells = Math.ceil(Math.max(0, reach) / step) + 2;
  let mass = scratchDoubles(Math.min(2 * reachCells, 1024));
  mass[0] = atZero;
  let total = atZero;
  let end = Number.POSITIVE_INFINITY;
  let length = 1;
  for (let known = 1; length < end && length < MOST_CELLS && total < 1 - NEGLIGIBLE_TAIL; length++) {
    if (total >= quantile && end > MOST_CELLS) end = length + reachCells;
    if (length === mass.length) {
      const longer = scratchDoubles(2 * length);
      longer.set(mass);
      mass = longer;
    }
    if (length === known) {
      known = Math.min(mass.length, end, 2 * known + 64);
      recur(mass, length, known, heights);
    }
    total += mass[length];
  }
  const accurate = converged && length < MOST_CELLS;
  return { step, first: 0, mass: mass.subarray(0, length), mean: (step * meanHeight) / atZero, accurate };
}

/**
 * The Wiener–Hopf factorisation 1 − P = (1 − A)(1 − B) of the walk with steps −N, solved for the ascending heights
 * A and the descending heights B in turn. Scaling A so that A(e^θ) = 1 after each sweep stops it oscillating.
 */
function ladderHeights(netDemand: Lattice): { heights: Float64Array; converged: boolean } {
  const { mass } = netDemand;
  const up = -netDemand.first;
  const down = mass.length - 1 - up;
  const growth = Math.exp(decayRate(netDemand));
  const heights = scratchDoubles(up + 1);
  const machine = machineFor(64 * mass.length);
  const address = machine.addressOf(heights);
  const converged = machine.run.factorise(
    machine.addressOf(mass),
    up,
    down,
    growth,
    address,
    2e-6,
    MOST_SWEEPS,
    machine.free,
  );
  machine.retrieve(heights, address);
  return { heights, converged: converged === 1 };
}

/** The θ > 0, per step, with E e^(−θN) = 1, by Newton's method on the logarithm over θ, which is nearly straight. */
function decayRate({ step, first, mass, mean }: Lattice): number {
  let squares = 0;
  for (let i = 0; i < mass.length; i++) squares += mass[i] * (first + i) ** 2;
  const ceiling = Math.log(mass[0]) / first;
  let theta = Math.min((2 * mean) / step / squares, ceiling);
  for (let iteration = 0; iteration < 100; iteration++) {
    const ratio = Math.exp(-theta);
    let value = 0;
    let moment = 0;
    for (let i = 0, power = 1; i < mass.length; i++, power *= ratio) {
      value += mass[i] * power;
      moment += i * mass[i] * power;
    }
    const slope = -first - moment / value;
    const logarithm = Math.log(value) - theta * first;
    const bend = slope * theta - logarithm;
    const next = clamp(
      theta * (1 - logarithm / Math.max(bend, Number.MIN_VALUE)),
      theta / 4,
      Math.min(16 * theta, ceiling),
    );
    // The error left is the square of this step.
    if (Math.abs(next - theta) <= 1e-4 * theta) return next;
    theta = next;
  }
  return theta;
}
