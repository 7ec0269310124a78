import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve, theoremBound } from '../../../lib/recommend/library.ts';
import { leastStockCost, mean, standardDeviation, stockCost } from '../../support/oracles/distribution.ts';
import { DUST, expectWithin, forAll, problem, tinyProblems } from '../problems.ts';

/** Theorem 2.2 as it is stated, in plain doubles. Only Y₀ overflows, so its square root stands in for it. */
function evaluateDirectly(sku, epsilon) {
  const { history, holdingCost: h, backorderCost: b, expressCost: c, expressLeadTime: L0 } = sku;
  const mu = mean(history);
  const count = (holds) => history.filter(holds).length;
  const g = leastStockCost(sku);
  const U = c * mu + stockCost(sku)(0);
  const below = count((size) => size < mu);
  const p0 = below / history.length;
  const p0Hat = Math.sqrt((p0 * (1 - p0)) / 2);
  const Q0 = Math.min(...history.filter((x) => count((size) => size <= x) >= below / 2));
  const eta0 = Math.min(...history.map((z) => mean(history.map((size) => Math.abs(z - size)))));
  const c0 = (Math.min(b, h) * p0Hat * eta0) / 240;
  const U0 = (64 * (L0 + 1) * mu * Math.max(b, h) ** 2) / Math.min(b, h);
  const epsilon0 = Math.min(
    mu - Q0,
    (eta0 * p0Hat) ** 2 / 4,
    1 - 2 ** (-(p0Hat ** 2) / 400),
    c0 ** 2 / (625 * (U0 * 2 ** L0 + eta0 + U + 1) ** 2),
  );
  const theta = epsilon0 / standardDeviation(history) ** 2;
  const oneMinusGamma = (epsilon0 * theta) / 2;
  const rootY0 = (5 / g) * (U0 * 2 ** L0 + (Math.max(b, h) * (1 - oneMinusGamma)) / (theta * oneMinusGamma ** 2));
  return {
    ...{ g, U, p0, p0Hat, Q0, eta0, c0, U0 },
    epsilon0Log10: Math.log10(epsilon0),
    thetaLog10: Math.log10(theta),
    oneMinusGammaLog10: Math.log10(oneMinusGamma),
    Y0Log10: 2 * Math.log10(rootY0),
    leadTimeLog10: 2 * Math.log10(Math.hypot(1 / epsilon0, rootY0 / epsilon)),
  };
}

test('the uniform instance has ε₀ = 3.05e-21 and needs a lead time of 10^215.56 for 5%', () => {
  const { epsilon0Log10, leadTimeLog10 } = theoremBound(problem());
  expect((10 ** epsilon0Log10).toPrecision(3)).toBe('3.05e-21');
  expect(leadTimeLog10).toBeCloseTo(215.56, 2);
  expect(solve(problem()).theoremLeadTimeLog10).toBe(215.56);
});

test('every constant matches a direct evaluation', () => {
  forAll([tinyProblems, fc.constantFrom(0.01, 0.05, 0.9)], 60, (sku, epsilon) => {
    const [actual, expected] = [theoremBound(sku, epsilon), evaluateDirectly(sku, epsilon)];
    expect(Object.keys(actual).sort()).toEqual(Object.keys(expected).sort());
    for (const name of Object.keys(expected)) expectWithin(actual[name], expected[name], DUST);
  });
});

test('the constants stay finite where 2^L₀ times U₀ overflows', () => {
  const constants = theoremBound(problem({ L0: 999, n: 1, h: 1, b: 1e6 }));
  expect(Object.values(constants).filter((value) => !Number.isFinite(value))).toEqual([]);
});

test('the theorem says nothing for constant demand or without a premium', () => {
  expect(theoremBound(problem({ history: [3, 3] }))).toBeNull();
  expect(theoremBound(problem({ c: 0 }))).toBeNull();
});
