import type { BaseSurge } from '../base-surge/base-surge.ts';
import { newsvendor } from '../distribution/newsvendor.ts';
import type { Problem } from '../distribution/problem.ts';
import { scratchDoubles, scratchIntegers } from '../kernels/scratch.ts';
import type { Draws } from '../numbers/random.ts';
import { LANES, Paths, type Shape } from './overshoot-paths.ts';

const PATH_PERIODS = 6000;
const MOST_TRIALS = 120;
const BINS_PER_SD = 12;
const LEAST_WARM_UP = 200;
/** Where the search starts: the cap above r* in units of σ, and the span above n r* in units of σ √n. */
// biome-ignore format: a pair is a start
const STARTS = [[0.35, 0.9], [0.35, 1.4], [1, 0.7], [1, 1.2]];
/** A move's length in those units, and the scales at which it is tried. */
const CAP_STRIDE = 0.2;
const SPAN_STRIDE = 0.25;
const STRIDE_SCALES = [1, 0.4];
/** Shares of the cost. */
const LEAST_GAIN = 1e-4;
const GAIN_TO_SPEED_UP = 0.01;
/** Moves of the cap and the span, four at a time. The second four are tried where the first fail. */
// biome-ignore format: a row is a poll
const POLLS = [
  [[0, 1], [0, -1], [1, 0], [-1, 0]],
  [[1, -1], [-1, 1], [1, 1], [-1, -1]],
];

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
}

/**
 * The best cap and span on one path of demand, by a pattern search from rules of thumb. For each pair the best
 * express level is a quantile, as for base-surge. The cost is too low, since this path chose the pair. `caution`
 * charges that share of the holding cost on each unit of the span, which is what a fall in demand would leave in stock.
 */
export function searchDualIndex(stepped: Stepped, draws: Draws, caution: number): Trial {
  const { problem, baseSurge, step } = stepped;
  const { demand, costs, leadTimeDifference } = problem;
  const evaluate = evaluatorOn(stepped, commonPath(stepped, draws));
  const charged = ({ cost, span }: Trial): number => cost + caution * costs.holding * step * span;
  const tried = new Set<string>();
  /** The best of those pairs that are new. */
  const attempt = (pairs: number[][]): Trial | undefined => {
    const shapes: Shape[] = [];
    for (const [cap, span] of pairs) {
      const shape = { cap: Math.max(1, Math.min(cap, span)), span: Math.max(1, span) };
      const key = `${shape.cap} ${shape.span}`;
      if (!tried.has(key)) shapes.push(shape);
      tried.add(key);
    }
    return shapes.length === 0 ? undefined : evaluate(shapes).sort((a, b) => charged(a) - charged(b))[0];
  };

  const [sd, baseOrder] = [demand.sd / step, baseSurge.baseOrder / step];
  const spread = sd * Math.sqrt(leadTimeDifference);
  let best = attempt(
    STARTS.map(([cap, span]) => [
      Math.round(baseOrder + cap * sd),
      Math.round(leadTimeDifference * baseOrder + span * spread),
    ]),
  ) as Trial;
  for (const size of STRIDE_SCALES) {
    const [capStride, spanStride] = [CAP_STRIDE * sd, SPAN_STRIDE * spread].map((stride) =>
      Math.max(1, Math.round(size * stride)),
    );
    for (let poll = 0, speed = 1; poll < POLLS.length && tried.size < MOST_TRIALS; ) {
      const trial =
        attempt(
          POLLS[poll].map(([cap, span]) => [best.cap + speed * cap * capStride, best.span + speed * span * spanStride]),
        ) ?? best;
      const gain = (charged(best) - charged(trial)) / best.cost;
      if (gain > LEAST_GAIN) [best, poll, speed] = [trial, 0, gain > GAIN_TO_SPEED_UP ? 2 * speed : 1];
      else if (speed > 1) speed = 1;
      else poll++;
    }
  }
  return best;
}

/** Whole copies of the history in random order, so that the path has the exact mean and spread. */
function commonPath({ history, problem }: Stepped, draws: Draws): Int32Array {
  const copies = Math.ceil(
    Math.max(PATH_PERIODS, 100 * problem.leadTimeDifference, 20 * history.length) / history.length,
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
      const { level, cost } = newsvendor(
        baseSurge.leadTimeDemand,
        { step: width, first: 0, mass, mean },
        costs,
        baseSurge.expressLevel,
      );
      return {
        cap,
        span,
        expressLevel: level,
        cost: cost + (costs.expressPremium * step * express[lane]) / path.length,
      };
    });
  };
}
