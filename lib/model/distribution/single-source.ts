import type { NetStock } from './behaviour.ts';
import { add, demandStep, negate, splitDemand, splitVariance, sumOfCopies, widthOfSum } from './lattice.ts';
import { newsvendor, type PricedLevel, splitError, Tail } from './newsvendor.ts';
import type { Problem } from './problem.ts';

const TOLERANCE = 3e-4;
const MOST_REFINEMENTS = 8;

export interface SingleSource extends PricedLevel {
  accurate: boolean;
  netStock(): NetStock;
}

/** The best order-up-to level when one source with this lead time serves all demand, and its stock cost. */
export function singleSource(problem: Problem, leadTime: number): SingleSource {
  const { demand, costs, effort } = problem;
  const tolerance = effort.slack * TOLERANCE;
  const periods = leadTime + 1;
  const finest = finestStep(problem, periods);
  let step = demandStep(demand, Math.max((Math.sqrt(effort.slack) * demand.sd) / 16, finest));
  for (let round = 1; ; round++) {
    // The sum is kept in two halves: the quantile needs only a few points of their convolution.
    const one = splitDemand(demand, step);
    const half = sumOfCopies(one, Math.floor(periods / 2));
    const tail = new Tail(periods % 2 === 1 ? add(half, one) : half);
    const rest = negate(half);
    const best = newsvendor(tail, rest, costs);
    const error = splitError(tail, rest, best.level, periods * splitVariance(demand, step), costs);
    const accurate = error <= tolerance * best.cost;
    if (accurate || step <= finest || round === MOST_REFINEMENTS) {
      const netStock = (): NetStock => {
        const earlierDemand = new Tail(sumOfCopies(one, Math.ceil(periods / 2) - 1));
        return { leadTimeDemand: tail, earlierDemand, level: best.level, offset: rest };
      };
      return { level: best.level, cost: best.cost, accurate, netStock };
    }
    step = demandStep(demand, Math.max(finerStep(step, error / (tolerance * best.cost)), finest));
  }
}

/** The step that should bring an error down by `factor`, as errors shrink with the step or with its square. */
export function finerStep(step: number, factor: number): number {
  return step / Math.min(Math.max(1.5, 1.1 * factor ** 0.7), 16);
}

/** The finest step at which a sum of this many demands is still quick. Up to two are sparse, and so cheaper. */
export function finestStep({ demand }: Problem, periods: number): number {
  return widthOfSum(demand, periods) / (periods <= 2 ? 2 ** 18 : 2 ** 16);
}
