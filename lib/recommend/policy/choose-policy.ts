import type { Problem } from '../../model/distribution/problem.ts';
import { bestDualIndex, type DualIndex } from '../../model/dual-index/dual-index.ts';
import { withScratch } from '../../model/kernels/scratch.ts';
import { type Solution, solveInFull } from '../../model/solve.ts';
import { type Economics, type Parameters, problemOf } from './parameters.ts';
import { chooseWindow, type Window } from './window.ts';

/** An exactly priced policy this near to the bound leaves less to gain than a simulation could show. */
const MEETS_BOUND = 0.003;

export const POLICY_NAMES = ['tbs', 'capped_dual_index', 'regular_only', 'express_only'] as const;

type PolicyName = (typeof POLICY_NAMES)[number];

/** Any of the policies, as a capped dual index. Null stands for no such level, or no cap. */
export interface Rule {
  expressLevel: number | null;
  regularLevel: number | null;
  regularCap: number | null;
}

export interface Policy extends Rule {
  name: PolicyName;
  cost: number;
  /** The 99% half-width of a simulated cost; 0 for an exact one. */
  margin: number;
}

export type PolicyInputs = Economics & Pick<Parameters, 'window' | 'policies'>;

export interface Choice {
  window: Window;
  problem: Problem;
  solution: Solution;
  /** Base-surge, regular only, express only and, where it was simulated, the capped dual index. */
  policies: Policy[];
  policy: Policy;
}

/** From one SKU's known demand, oldest first, to the policy that it should follow. */
export function choosePolicy(history: readonly number[], parameters: PolicyInputs): Choice {
  const window = chooseWindow(history, parameters.window);
  const problem = problemOf(history.slice(-window.periods), parameters);
  return { window, problem, ...withScratch(() => compare(problem, parameters, window)) };
}

function compare(problem: Problem, parameters: PolicyInputs, window: Window): Omit<Choice, 'window' | 'problem'> {
  const { solution, baseSurge } = solveInFull(problem);
  const policies = exactPolicies(solution);
  let policy = parameters.policies === 'tbs' ? policies[0] : cheapest(policies);
  const leavesRoom = solution.gapBound > 0 && policy.cost > (1 + MEETS_BOUND) * solution.lowerBound;
  if (parameters.policies === 'all' && baseSurge !== undefined && leavesRoom) {
    const rival = policy.cost;
    const wins = ({ cost, margin }: DualIndex): boolean => cost + margin < rival;
    let found = bestDualIndex(problem, baseSurge, rival, window.caution);
    // Caution must not hand the SKU to base-surge, which copes with drift worst of all.
    if (!wins(found) && window.caution > 0) found = bestDualIndex(problem, baseSurge, rival, 0);
    policies.push({ name: 'capped_dual_index', ...found });
    if (wins(found)) policy = policies[3];
  }
  return { solution, policies, policy };
}

function exactPolicies({ baseOrder, expressLevel, cost, regularOnly, expressOnly }: Solution): Policy[] {
  return [
    { name: 'tbs', expressLevel, regularLevel: null, regularCap: baseOrder, cost, margin: 0 },
    {
      name: 'regular_only',
      expressLevel: null,
      regularLevel: regularOnly.level,
      regularCap: null,
      cost: regularOnly.cost,
      margin: 0,
    },
    {
      name: 'express_only',
      expressLevel: expressOnly.level,
      regularLevel: null,
      regularCap: 0,
      cost: expressOnly.cost,
      margin: 0,
    },
  ];
}

/** Base-surge with no base order is express only, and takes that plainer name. Any other tie stays with the earlier. */
function cheapest(policies: Policy[]): Policy {
  return policies.reduce((best, policy) =>
    policy.cost < best.cost || (policy.cost === best.cost && policy.name === 'express_only') ? policy : best,
  );
}
