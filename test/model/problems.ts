import * as fc from 'fast-check';
import { expect } from 'vitest';
import { Synthetic } from '../../scripts/synthetic.ts';

/** The accuracy that results promise. */
export const PROMISED = 1e-3;
/** Room for floating-point error alone. */
export const DUST = 1e-9;

/** A problem in the notation of docs/method.md. The defaults are the literature's uniform instance. */
export function problem({ history = [0, 1, 2, 3, 4], h = 5, b = 495, c = 20, L0 = 0, n = 2 } = {}) {
  return {
    history,
    regularCost: 0,
    expressCost: c,
    regularLeadTime: L0 + n,
    expressLeadTime: L0,
    holdingCost: h,
    backorderCost: b,
  };
}

export function expectWithin(actual, expected, share = PROMISED) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(share * Math.abs(expected));
}

export function forAll(arbitraries, numRuns, check) {
  fc.assert(fc.property(...arbitraries, check), { seed: 2018, numRuns });
}

const varies = (history) => new Set(history).size > 1;

const costs = {
  h: fc.constantFrom(0.05, 1, 3),
  b: fc.constantFrom(0.5, 4, 19, 99),
  c: fc.constantFrom(0.1, 0.5, 2, 8, 30),
};

/** Small enough for value iteration. */
export const tinyProblems = fc
  .record({
    ...costs,
    history: fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 2, maxLength: 8 }).filter(varies),
    L0: fc.integer({ min: 0, max: 2 }),
    n: fc.integer({ min: 1, max: 3 }),
  })
  .map(problem);

/** Whole-number demand of the kinds that a portfolio holds. */
export function ordinaryProblems(kinds = ['smooth', 'lumpy', 'slow', 'volume', 'drifting']) {
  return fc
    .record({
      ...costs,
      history: fc
        .tuple(fc.nat(), fc.constantFrom(...kinds), fc.constantFrom(13, 26, 52))
        .map(([seed, kind, periods]) => new Synthetic(seed).history(kind, periods))
        .filter(varies),
      L0: fc.integer({ min: 0, max: 2 }),
      n: fc.integer({ min: 1, max: 12 }),
    })
    .map(problem);
}

/** Demand by weight: no two observations share a unit. */
export function weighed(seed, periods, least = 0) {
  const random = new Synthetic(seed);
  return Array.from({ length: periods }, () => least + 10 * Math.exp(0.6 * random.normal()));
}
