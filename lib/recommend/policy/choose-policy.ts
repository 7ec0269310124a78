import type { Behaviour } from '../../model/distribution/behaviour.ts';
import { meanOf } from '../../model/distribution/demand.ts';
import { type Problem, withLeadTime } from '../../model/distribution/problem.ts';
import { withScratch } from '../../model/kernels/scratch.ts';
import { roundNear } from '../../model/numbers/rounding.ts';
import { type Solution, solveInFull, solveProblem } from '../../model/solve.ts';
import { anyBinds, shortestLeadTime, type Terms } from '../../model/terms/terms.ts';
import { type Economics, type Parameters, problemOf } from './parameters.ts';
import { plainContest } from './plain-contest.ts';
import type { Policy } from './policies.ts';
import { termsContest } from './terms-contest.ts';

export type PolicyInputs = Economics & Pick<Parameters, 'policies'>;

/** Prices that prove a lower bound, for a regular lead time of `leadTime`. */
interface Proof {
  lowerBound: number;
  certificate: number[];
  leadTime: number;
}

/** A policy, and the model that it was chosen and priced in. */
export interface Choice {
  problem: Problem;
  /** The best that the paper's model has for that problem. */
  solution: Solution;
  terms: Terms;
  /** Those that were priced under the terms. */
  policies: Policy[];
  policy: Policy;
  behaviour: Behaviour;
  /** What the policy costs more than it would with no lots, order days or late ships. Null where none of those bind. */
  termsCost: number | null;
  proof: Proof;
}

/** What a policy is chosen from, apart from the costs and the terms. */
export interface Sample {
  /** Demands that are taken to be equally likely. */
  demands: readonly number[];
  caution: number;
}

/** The policy that a SKU should follow. With `everyPolicy`, those that cannot win under the terms are priced too. */
export function choosePolicy(
  { demands, caution }: Sample,
  inputs: PolicyInputs,
  terms: Terms,
  everyPolicy = false,
): Choice {
  const problem = problemOf(demands, inputs);
  return withScratch(() => {
    const solved = solveInFull(problem);
    const { solution } = solved;
    const field = { problem, solved, terms, policies: inputs.policies, caution };
    const plain = plainContest(field);
    const isBound = meanOf(problem.demand) > 0 && anyBinds(terms);
    const { candidates, winner } = isBound ? termsContest(field, plain, everyPolicy) : plain;
    const policy = lasting(winner);
    if (policy.name === 'regular_only' && terms.express !== null)
      policy.expediting = { costs: problem.costs, ceiling: solution.expressOnly.level };
    return {
      problem,
      solution,
      terms,
      policies: candidates.map(lasting),
      policy,
      behaviour: winner.behaviour(),
      termsCost: isBound ? roundNear(Math.max(0, winner.cost - plain.winner.cost), 5) : null,
      proof: proofOf(problem, solution, terms),
    };
  });
}

function lasting({ name, expressLevel, regularLevel, regularCap, cost, margin }: Policy): Policy {
  return { name, expressLevel, regularLevel, regularCap, cost, margin };
}

/** Lots and calendars only take choices away, so the bound holds. An early ship adds one, so it needs a bound of its own. */
function proofOf(problem: Problem, solution: Solution, terms: Terms): Proof {
  const usual = problem.expressLeadTime + problem.leadTimeDifference;
  const leadTime = shortestLeadTime(usual, problem.expressLeadTime, terms);
  const { lowerBound, certificate } = leadTime === usual ? solution : solveProblem(withLeadTime(problem, leadTime));
  return { lowerBound, certificate, leadTime };
}
