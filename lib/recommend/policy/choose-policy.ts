import type { Behaviour } from '../../model/distribution/behaviour.ts';
import { meanOf } from '../../model/distribution/demand.ts';
import { FULL_EFFORT, ROUGH_EFFORT } from '../../model/distribution/effort.ts';
import { type Problem, withLeadTime } from '../../model/distribution/problem.ts';
import { withScratch } from '../../model/kernels/scratch.ts';
import { average } from '../../model/numbers/arrays.ts';
import { roundNear } from '../../model/numbers/rounding.ts';
import { type Solution, solveInFull, solveProblem } from '../../model/solve.ts';
import { anyBinds, shortestLeadTime, type Terms } from '../../model/terms/terms.ts';
import { forecastContest } from './forecast-contest.ts';
import { limitsContest } from './limits-contest.ts';
import { type Economics, type Parameters, problemOf } from './parameters.ts';
import { plainContest } from './plain-contest.ts';
import type { Policy, Sample } from './policies.ts';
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
  /** What the planner's floor and ceiling add, where there are any. */
  limits: { cost: number; overCeiling: boolean } | undefined;
  /** Undefined where the forecast dies away, so that there is no long run to prove anything of. */
  proof: Proof | undefined;
}

/** Beside a forecast under this share of the usual, added errors are no model of demand. */
const LEAST_ALIVE = 0.1;

/** The policy that a SKU should follow. With `everyPolicy`, those that cannot win under the terms are priced too. */
export function choosePolicy(sample: Sample, inputs: PolicyInputs, terms: Terms, everyPolicy = false): Choice {
  const { demands, caution, forecast } = sample;
  const problem = problemOf(demands, inputs, forecast ? ROUGH_EFFORT : FULL_EFFORT);
  return withScratch(() => {
    const solved = solveInFull(problem);
    const { solution } = solved;
    const field = {
      problem,
      solved,
      terms,
      policies: inputs.policies,
      caution,
      mustBend: forecast !== undefined && inputs.policies === 'all',
    };
    const plain = plainContest(field);
    const isBound = meanOf(problem.demand) > 0 && anyBinds(terms);
    const flat = isBound ? termsContest(field, plain, everyPolicy) : plain;
    const lives = !sample.ends && (forecast === undefined || average(forecast) > LEAST_ALIVE * meanOf(problem.demand));
    const free = forecast ? forecastContest(field, plain, flat, sample, lives) : flat;
    const limited =
      (terms.floor ?? terms.ceiling) === undefined ? undefined : limitsContest(field, free, sample, lives);
    const { candidates, winner } = limited ?? free;
    // Where demand dies away, so does what the terms add.
    const left = lives ? 1 : Math.min(1, free.winner.cost / flat.winner.cost) || 0;
    const policy = lasting(winner);
    if (policy.name === 'regular_only' && terms.express !== null)
      policy.expediting = {
        costs: problem.costs,
        ceiling: Math.min(
          solution.expressOnly.level,
          (terms.ceiling ?? Number.POSITIVE_INFINITY) + (problem.expressLeadTime + 1) * meanOf(problem.demand),
        ),
      };
    return {
      problem,
      solution,
      terms,
      policies: candidates.map(lasting),
      policy,
      behaviour: winner.behaviour(),
      termsCost: isBound ? roundNear(left * Math.max(0, flat.winner.cost - plain.winner.cost), 5) : null,
      limits: limited && {
        cost: roundNear(Math.max(0, winner.cost - free.winner.cost), 5),
        overCeiling: limited.overCeiling,
      },
      proof: lives ? proofOf(problem, solution, terms) : undefined,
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
