import { describe, expect, test } from 'vitest';
import { InputError } from '../../lib/messages/errors.ts';
import { checkCertificate, pricePolicy, solve } from '../../lib/recommend/library.ts';
import { Synthetic } from '../../scripts/synthetic.ts';
import { boundFromCertificate } from '../support/oracles/certificate.ts';
import { leastStockCost, mean } from '../support/oracles/distribution.ts';
import { optimalCost } from '../support/oracles/optimum.ts';
import { DUST, expectWithin, forAll, problem, tinyProblems, weighed } from './problems.ts';

describe('edges of the model', () => {
  test.each([10, 7])('express at %d against a regular price of 10 serves all demand, with no gap', (expressCost) => {
    const sku = { ...problem({ history: [3, 4, 4, 9], L0: 1 }), regularCost: 10, expressCost };
    const solution = solve(sku);
    expect(solution).toMatchObject({ baseOrder: 0, expressShare: 1, gapBound: 0, theoremLeadTimeLog10: null });
    expectWithin(solution.cost, leastStockCost(sku));
    expectWithin(solution.lowerBound, solution.cost);
    expect(checkCertificate(sku, solution).valid).toBe(true);
  });

  test.each([3, 2])('a regular lead time of %i against an express one of 3 is refused', (regularLeadTime) => {
    const attempt = () => solve({ ...problem({ L0: 3 }), regularLeadTime });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(/swapped/);
  });

  test.each([0, 7, 0.1])('a constant demand of %d is ordered from the regular source at no cost', (size) => {
    const solution = solve(problem({ history: [size, size, size], L0: 2 }));
    expect(solution).toMatchObject({ baseOrder: size, cost: 0, lowerBound: 0, gapBound: 0, expressShare: 0 });
    expect(solution).toMatchObject({ serviceLevel: 1, fillRate: 1, meanOnHand: 0, accurate: true });
    expectWithin(solution.expressLevel, 3 * size, DUST);
    expectWithin(solution.expressOnly.cost, 20 * size, DUST);
  });

  test('a policy for constant demand pays for its express units, and its surplus or shortage', () => {
    const sku = problem({ history: [10], h: 1, b: 9, c: 2, L0: 1 });
    expect(pricePolicy(sku, { baseOrder: 6, expressLevel: 23 })).toMatchObject({ cost: 11, meanOnHand: 3 });
    expect(pricePolicy(sku, { baseOrder: 6, expressLevel: 18 })).toMatchObject({
      cost: 26,
      expressShare: 0.4,
      serviceLevel: 0,
      fillRate: 0.8,
    });
  });

  test('with lead times one period apart, the premium is the price and the bound is the optimum', () => {
    forAll([tinyProblems], 30, (tiny) => {
      const sku = { ...tiny, regularLeadTime: tiny.expressLeadTime + 1 };
      const { certificate, lowerBound } = solve(sku);
      expect(certificate).toEqual([Math.min(sku.expressCost, sku.backorderCost)]);
      expectWithin(lowerBound, optimalCost(sku).high);
    });
  });

  test.each([12, 500])('a premium of %d, at least n·b, makes regular only optimal, as n prices of b prove', (c) => {
    const sku = problem({ h: 1, b: 4, c, L0: 1, n: 3 });
    const { certificate, lowerBound, regularOnly, cost } = solve(sku);
    expect(certificate).toEqual([4, 4, 4]);
    expectWithin(regularOnly.cost, optimalCost(sku).high);
    expectWithin(lowerBound, regularOnly.cost);
    expect(cost).toBeGreaterThan(1.1 * regularOnly.cost);
  });

  test('a hundred times a high premium leaves a tenth of the express units', () => {
    const [dear, dearer] = [1e4, 1e6].map((c) => solve(problem({ h: 1, b: 4, c })).expressShare);
    expectWithin(dearer, dear / 10, 0.05);
  });
});

describe('a lead time of 365 periods', () => {
  test.each([
    ['uniform', [0, 1, 2, 3, 4]],
    ['lumpy', new Synthetic(5).history('lumpy', 52)],
  ])('leaves base-surge provably all but optimal for %s demand', (_, history) => {
    const sku = problem({ history, n: 365 });
    const solution = solve(sku);
    expect(solution.accurate).toBe(true);
    expect(solution.gapBound).toBeLessThanOrEqual(0.001);
    expect(boundFromCertificate(sku, solution.certificate)).toBeGreaterThanOrEqual(solution.lowerBound * (1 - DUST));
    expect(checkCertificate(sku, solution).valid).toBe(true);
  });

  test('is proved over its whole length when express is dear', () => {
    const sku = problem({ h: 1, b: 9, c: 600, n: 365 });
    const { accurate, certificate, lowerBound, regularOnly } = solve(sku);
    expect(accurate).toBe(true);
    expect(certificate).toHaveLength(365);
    expect(boundFromCertificate(sku, certificate)).toBeGreaterThanOrEqual(lowerBound * (1 - DUST));
    expectWithin(regularOnly.cost, leastStockCost(sku, 365));
  });
});

describe('extreme inputs', () => {
  const history = weighed(2, 30);
  const spike = [...new Synthetic(3).history('smooth', 103), 1e9];

  test.each([
    ['backorders 1e7 times dearer than stock', { history, h: 1, b: 1e7, c: 5 }],
    ['stock 1e7 times dearer than backorders', { history, h: 1e7, b: 1, c: 0.5 }],
    ['a premium 1e7 times the other costs', { history, h: 1, b: 1, c: 1e7 }],
    ['a premium and backorders both 1e7 times the holding cost', { h: 1, b: 1e7, c: 1e7, n: 6 }],
    ['a premium of 1e-12', { history, c: 1e-12 }],
    ['costs of 1e-12', { h: 1e-12, b: 1e-11, c: 1e-12 }],
    ['costs of 1e12', { h: 1e11, b: 1e12, c: 1e12 }],
    ['a lead time of 1000', { history, n: 1000 }],
    ['a lead time of 1000 and a dear express source', { h: 1, b: 9, c: 4000, n: 1000 }],
    ['an express lead time of 400', { history, L0: 400, n: 20 }],
    ['lead times of 999 and 1000', { L0: 999, n: 1 }],
    ['one huge spike', { history: spike, h: 1, b: 19, c: 4, n: 6 }],
    ['one sale in 5000 periods', { history: [...new Array(4999).fill(0), 1], n: 8 }],
    ['one empty period in 5000', { history: [...new Array(4999).fill(1), 0], n: 8 }],
    ['two observations', { history: [3, 8], L0: 2, n: 5 }],
    ['values of 1e-9', { history: [0, 1e-9, 3e-9] }],
    ['values of 1e12', { history: [0, 3e11, 1e12] }],
    ['values from 1e-9 to 1e12', { history: [1e-9, 1e-3, 1, 1e6, 1e12], L0: 1, n: 4 }],
    ['a spread of 1 about 1e12', { history: [1e12 - 2, 1e12 - 1, 1e12] }],
  ])('%s gives finite results and a bound that checks', (_, settings) => {
    const sku = problem(settings);
    const solution = solve(sku);
    const { regularOnly, expressOnly, certificate, accurate, ...numbers } = solution;
    const all = [numbers, regularOnly, expressOnly, certificate].flatMap(Object.values);
    expect(all.filter((value) => !Number.isFinite(value))).toEqual([]);
    expect(solution.lowerBound).toBeGreaterThan(0);
    expect(solution.lowerBound).toBeLessThanOrEqual(Math.min(solution.cost, regularOnly.cost, expressOnly.cost));
    expect(solution.baseOrder).toBeLessThan(mean(sku.history));
    for (const share of [solution.expressShare, solution.serviceLevel, solution.fillRate]) {
      expect(share).toBeGreaterThanOrEqual(0);
      expect(share).toBeLessThanOrEqual(1);
    }
    expect(checkCertificate(sku, solution).valid).toBe(true);
  });
});
