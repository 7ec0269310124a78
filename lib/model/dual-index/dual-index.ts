import type { BaseSurge } from '../base-surge/base-surge.ts';
import { type Behaviour, behaviourOf, demandOfPeriods } from '../distribution/behaviour.ts';
import type { Problem } from '../distribution/problem.ts';
import { realLevel } from '../distribution/problem.ts';
import { scratchIntegers, scratchSingles } from '../kernels/scratch.ts';
import { sum } from '../numbers/arrays.ts';
import { type Estimate, estimateInBatches, leastBatch } from '../numbers/estimate.ts';
import { Draws } from '../numbers/random.ts';
import { roundUp } from '../numbers/rounding.ts';
import { type Stepped, searchDualIndex, type Trial } from './dual-index-search.ts';
import { LANES, Paths } from './overshoot-paths.ts';

const STEPS_PER_SD = 512;

/** A capped dual index (Sun and Van Mieghem, 2019), in the history's own unit. `margin` is the cost's 99% half-width. */
export interface DualIndex {
  expressLevel: number;
  regularLevel: number;
  regularCap: number;
  cost: number;
  margin: number;
  /** On the path of the search. It lasts as long as the scratch. */
  behaviour(): Behaviour;
}

/**
 * The best capped dual index that the search finds, priced on a fresh path. For whole-number demand its three numbers
 * are whole, so that orders in whole units cost just the same. `rival` is the cost that it has to beat.
 */
export function bestDualIndex(problem: Problem, baseSurge: BaseSurge, rival: number, caution: number): DualIndex {
  const { demand, costs, expressLeadTime, leadTimeDifference } = problem;
  const step = Math.max(1, Math.floor(demand.sd / STEPS_PER_SD));
  const history = scratchIntegers(demand.periods);
  for (let i = 0, filled = 0; i < demand.values.length; i++) {
    const count = Math.round(demand.probabilities[i] * demand.periods);
    history.fill(Math.round(demand.values[i] / step), filled, filled + count);
    filled += count;
  }
  const stepped = { problem, baseSurge, step, history };
  const draws = new Draws([...history, ...Object.values(costs), expressLeadTime, leadTimeDifference]);
  const found = searchDualIndex(stepped, draws, caution);
  const trial = { ...found, expressLevel: Math.round(found.expressLevel) };
  const { mean, margin } = price(stepped, trial, draws, rival / demand.unit);
  return {
    expressLevel: realLevel(problem, trial.expressLevel, expressLeadTime),
    regularLevel: realLevel(problem, trial.expressLevel + step * trial.span, expressLeadTime + leadTimeDifference),
    regularCap: realLevel(problem, step * trial.cap, 0),
    cost: roundUp(demand.unit * mean),
    margin: roundUp(demand.unit * margin),
    behaviour() {
      const { leadTimeDemand } = baseSurge;
      const earlierDemand = demandOfPeriods(demand, leadTimeDemand.step, expressLeadTime);
      const stock = { leadTimeDemand, earlierDemand, level: trial.expressLevel, offset: trial.overshoot };
      return behaviourOf(demand, stock, trial.express);
    },
  };
}

function price({ problem, baseSurge, step, history }: Stepped, trial: Trial, draws: Draws, rival: number): Estimate {
  const { costs, leadTimeDifference, demand } = problem;
  const { leadTimeDemand } = baseSurge;
  const reach = Math.max(0, Math.min(trial.span, Math.ceil((leadTimeDemand.high - trial.expressLevel) / step)));
  const shortages = scratchSingles(reach + 1);
  for (let i = 0; i <= reach; i++) shortages[i] = leadTimeDemand.shortageAt(trial.expressLevel + step * i);
  const meanDemand = sum(history) / history.length;
  const variance = history.reduce((total, value) => total + (value - meanDemand) ** 2, 0) / history.length;

  // A batch is far longer than the policy's memory, and holds even the rarest demand several times.
  const length = Math.max(
    leastBatch(problem.effort),
    64 * leadTimeDifference,
    Math.ceil(8 * (demand.range / demand.sd) ** 2),
  );
  const paths = new Paths(new Array(LANES).fill(trial), leadTimeDifference, draws.streams());
  const nextBatches = (): number[][] =>
    paths.sample(length, history, meanDemand, shortages).map((means) => [
      costs.expressPremium * step * means.express +
        costs.holding * (trial.expressLevel + step * means.overshoot - leadTimeDemand.mean) +
        (costs.holding + costs.backorder) * means.shortage,
      // These three have a mean of 0, and explain much of the cost's noise.
      means.surprise,
      means.squaredSurprise - variance,
      means.overshootTimesSurprise,
    ]);

  return estimateInBatches(nextBatches, length, rival, problem.effort);
}
