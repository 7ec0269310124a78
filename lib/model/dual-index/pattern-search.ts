import type { Shape } from './overshoot-paths.ts';

const MOST_TRIALS = 120;
/** The sizes at which a move is tried. */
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

export interface Pattern<Tried> {
  /** Up to four shapes at a time. */
  evaluate(shapes: Shape[]): Tried[];
  /** What is minimised. */
  charged(trial: Tried): number;
  /** The nearest shape that may be tried. */
  allowed(cap: number, span: number): Shape;
  /** Pairs of a cap and a span. */
  starts: number[][];
  strides(size: number): number[];
}

/** Moves the cap and the span from the best start, for as long as that gains. */
export function patternSearch<Tried extends Shape & { cost: number }>(pattern: Pattern<Tried>): Tried {
  const { evaluate, charged, allowed } = pattern;
  const tried = new Set<string>();
  /** The best of those pairs that are new. */
  const attempt = (pairs: number[][]): Tried | undefined => {
    const shapes: Shape[] = [];
    for (const [cap, span] of pairs) {
      const shape = allowed(cap, span);
      const key = `${shape.cap} ${shape.span}`;
      if (!tried.has(key)) shapes.push(shape);
      tried.add(key);
    }
    return shapes.length === 0 ? undefined : evaluate(shapes).sort((a, b) => charged(a) - charged(b))[0];
  };

  let best = attempt(pattern.starts) as Tried;
  for (const size of STRIDE_SCALES) {
    const [capStride, spanStride] = pattern.strides(size);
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
