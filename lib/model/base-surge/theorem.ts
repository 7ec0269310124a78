import { meanOf, sdOf } from '../distribution/demand.ts';
import type { Problem } from '../distribution/problem.ts';

/**
 * The constants of Xin and Goldberg (2018), Theorem 2.2, under the paper's names. Those that can leave the range of
 * a double are given as base-10 logarithms.
 */
export interface TheoremBound {
  /** Beyond this regular lead time, the best base-surge policy is within a factor 1 + ε of optimal. */
  leadTimeLog10: number;
  g: number;
  U: number;
  p0: number;
  p0Hat: number;
  Q0: number;
  eta0: number;
  c0: number;
  U0: number;
  epsilon0Log10: number;
  thetaLog10: number;
  oneMinusGammaLog10: number;
  Y0Log10: number;
}

const log = Math.log10;

/** Needs c > 0 and σ > 0. `g` is min ℓ, in the history's own unit. */
export function theoremConstants(problem: Problem, g: number, epsilon: number): TheoremBound {
  const { demand, expressLeadTime } = problem;
  const { values, probabilities, unit } = demand;
  const { holding, backorder, expressPremium } = problem.costs;
  const [lesser, greater] = [Math.min(holding, backorder), Math.max(holding, backorder)];
  const mean = meanOf(demand);
  const logVariance = 2 * log(sdOf(demand));

  const U = expressPremium * mean + backorder * (expressLeadTime + 1) * mean;
  let p0 = 0;
  for (let i = 0; values[i] < demand.mean * (1 - 1e-14); i++) p0 += probabilities[i];
  const p0Hat = Math.sqrt((p0 * (1 - p0)) / 2);
  const lowQuantile = quantile(problem, p0 / 2);
  const median = quantile(problem, 0.5);
  let eta0 = 0;
  for (let i = 0; i < values.length; i++) eta0 += unit * probabilities[i] * Math.abs(values[i] - median);
  const c0 = (lesser * p0Hat * eta0) / 240;
  const U0 = (64 * (expressLeadTime + 1) * mean * greater ** 2) / lesser;
  const logScaledU0 = log(U0) + expressLeadTime * log(2);

  const epsilon0Log10 = Math.min(
    log(unit * (demand.mean - lowQuantile)),
    2 * log((eta0 * p0Hat) / 2),
    log(-Math.expm1((-Math.LN2 * p0Hat ** 2) / 400)),
    2 * (log(c0 / 25) - logOfSum(logScaledU0, log(eta0 + U + 1))),
  );
  // ε₀ is below σ / 10⁶ for every problem, so the first terms of the series in ε₀ / σ are enough.
  const thetaLog10 = epsilon0Log10 - logVariance;
  const oneMinusGammaLog10 = 2 * epsilon0Log10 - log(2) - logVariance;
  const logBracket = logOfSum(logScaledU0, log(greater) - thetaLog10 - 2 * oneMinusGammaLog10);
  const Y0Log10 = logOfSum(2 * (log(5 / g) + logBracket), log(expressLeadTime + 1));
  const leadTimeLog10 = logOfSum(-2 * epsilon0Log10, Y0Log10 - 2 * log(epsilon));
  const Q0 = demand.minimum + unit * lowQuantile;
  return { leadTimeLog10, g, U, p0, p0Hat, Q0, eta0, c0, U0, epsilon0Log10, thetaLog10, oneMinusGammaLog10, Y0Log10 };
}

function quantile({ demand: { values, probabilities } }: Problem, share: number): number {
  let i = 0;
  for (let total = probabilities[0]; total < share - 1e-12; total += probabilities[i]) i++;
  return values[i];
}

/** log(10^a + 10^b). */
function logOfSum(a: number, b: number): number {
  return Math.max(a, b) + log(1 + 10 ** -Math.abs(a - b));
}
