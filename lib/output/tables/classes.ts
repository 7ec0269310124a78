import { runningTotals } from '../../model/numbers/arrays.ts';
import type { Sums } from '../files/tally.ts';

// ABC classes, from sums that take the same room for any number of SKUs.

const STEPS_A_DOUBLING = 16;
const SHARES = [0.8, 0.95];

const stepOf = (stake: number): number => Math.floor(STEPS_A_DOUBLING * Math.log2(stake));

/** Adds a SKU's money at stake to the sums by its size. */
export function addStake(bySize: Sums, stake: number): void {
  if (stake > 0) bySize[stepOf(stake)] = (bySize[stepOf(stake)] ?? 0) + stake;
}

/** A holds the largest SKUs that make 80% of the money at stake, and B the next 15%. */
export function classifier(bySize: Sums): (stake: number) => string {
  const steps = Object.keys(bySize)
    .map(Number)
    .sort((a, b) => b - a);
  const totals = runningTotals(steps.map((step) => bySize[step]));
  const [a, b] = SHARES.map((share) => steps.find((_, i) => totals[i + 1] >= share * totals[steps.length]) ?? 0);
  return (stake) => (stepOf(stake) >= a ? 'A' : stepOf(stake) >= b ? 'B' : 'C');
}
