import type { BaseSurge } from '../base-surge/base-surge.ts';
import type { Lattice } from '../distribution/lattice.ts';
import { newsvendor } from '../distribution/newsvendor.ts';
import type { Problem } from '../distribution/problem.ts';
import { scratchDoubles, scratchIntegers } from '../kernels/scratch.ts';
import type { Draws } from '../numbers/random.ts';
import { LANES, Paths, type Shape } from './overshoot-paths.ts';
import { patternSearch } from './pattern-search.ts';

const PATH_PERIODS = 6000;

const BINS_PER_SD = 12;
const LEAST_WARM_UP = 200;
/** Where the search starts: the cap above r* in units of σ, and the span above n r* in units of σ √n. */
// biome-ignore format: a pair is a start
const STARTS = [[0.35, 0.9], [0.35, 1.4], [1, 0.7], [1, 1.2]];
/** A move's length in those units. */
const CAP_STRIDE = 0.2;
const SPAN_STRIDE = 0.25;

/** A problem in whole steps, for simulation. */
export interface Stepped {
  problem: Problem;
  baseSurge: BaseSurge;
  step: number;
  /** One entry for each period of the history. */
  history: Int32Array;
}

export interface Trial extends Shape {
  /** In the problem's own terms, not in steps. */
  expressLevel: number;
  cost: number;
  overshoot: Lattice;
  /** The mean express order. */
  express: number;
}

/**
 * The best cap and span on one path of demand, by a pattern search from rules of thumb. For each pair the best
 * express level is a quantile, as for base-surge. The cost is too low, since this path chose the pair. `caution`
 * charges that share of the holding cost on each unit of the span, which is what a fall in demand would leave in stock.
 */
export function searchDualIndex(stepped: Stepped, draws: Draws, caution: number): Trial {
  const { problem, baseSurge, step } = stepped;
  const { demand, costs, leadTimeDifference } = problem;
  const [sd, baseOrder] = [demand.sd / step, baseSurge.baseOrder / step];
  const spread = sd * Math.sqrt(leadTimeDifference);
  return patternSearch({
    evaluate: evaluatorOn(stepped, commonPath(stepped, draws)),
    charged: ({ cost, span }) => cost + caution * costs.holding * step * span,
    allowed: (cap, span) => ({ cap: Math.max(1, Math.min(cap, span)), span: Math.max(1, span) }),
    starts: STARTS.map(([cap, span]) => [
      Math.round(baseOrder + cap * sd),
      Math.round(leadTimeDifference * baseOrder + span * spread),
    ]),
    strides: (size) => [CAP_STRIDE * sd, SPAN_STRIDE * spread].map((stride) => Math.max(1, Math.round(size * stride))),
  });
}

/** Whole copies of the history in random order, so that the path has the exact mean and spread. */
function commonPath({ history, problem }: Stepped, draws: Draws): Int32Array {
  const copies = Math.ceil(
    Math.max(problem.effort.share * PATH_PERIODS, 100 * problem.leadTimeDifference, 20 * history.length) /
      history.length,
  );
  const path = scratchIntegers(copies * history.length);
  for (let copy = 0; copy < copies; copy++) path.set(history, copy * history.length);
  draws.shuffle(path);
  return path;
}

/** C = c · (express units) + E ℓ(level + O). Averaging ℓ has far less noise than averaging realised costs. */
function evaluatorOn({ problem, baseSurge, step }: Stepped, path: Int32Array): (shapes: Shape[]) => Trial[] {
  const { demand, costs, leadTimeDifference } = problem;
  const shift = Math.max(0, Math.floor(Math.log2(demand.sd / step / BINS_PER_SD)));
  const width = step * 2 ** shift;
  // The path's own end is the warm-up, which closes it into a ring.
  const warmUp = path.subarray(-Math.max(LEAST_WARM_UP, 10 * leadTimeDifference));
  return (shapes) => {
    const paths = new Paths(shapes, leadTimeDifference);
    const counts = scratchIntegers(LANES * ((Math.max(...shapes.map(({ span }) => span)) >> shift) + 2));
    paths.countOvershoots(warmUp, shift, counts);
    const express = paths.countOvershoots(path, shift, counts.fill(0));
    return shapes.map(({ cap, span }, lane) => {
      let bins = counts.length / LANES;
      while (counts[LANES * (bins - 1) + lane] === 0) bins--;
      const mass = scratchDoubles(bins);
      let mean = 0;
      for (let bin = 0; bin < bins; bin++) {
        mass[bin] = counts[LANES * bin + lane] / path.length;
        mean += width * bin * mass[bin];
      }
      const overshoot = { step: width, first: 0, mass, mean };
      const { level, cost } = newsvendor(baseSurge.leadTimeDemand, overshoot, costs, baseSurge.expressLevel);
      const premium = (costs.expressPremium * step * express[lane]) / path.length;
      const meanExpress = (step * express[lane]) / path.length;
      return { cap, span, expressLevel: level, cost: cost + premium, overshoot, express: meanExpress };
    });
  };
}
