import { describe, expect, test } from 'vitest';
import { pricePolicy, solve } from '../../../lib/recommend/library.ts';
import { Synthetic } from '../../../scripts/synthetic.ts';
import { mean } from '../../support/oracles/distribution.ts';
import { simulate } from '../../support/oracles/simulation.ts';
import { PROMISED, problem, weighed } from '../problems.ts';

const PERIODS = 400_000;
const STANDARD_ERRORS = 4;

const history = (kind) => new Synthetic(7).history(kind, 52);
const skus = Object.entries({
  'the uniform instance': problem(),
  'an express lead time': problem({ history: history('lumpy'), h: 1, b: 19, c: 6, L0: 3, n: 4 }),
  'a slow mover': problem({ history: history('slow'), h: 1, b: 9, c: 3, L0: 1, n: 6 }),
  'a positive minimum': problem({ history: [5, 6, 6, 8, 11], h: 1, b: 3, c: 2, L0: 2, n: 3 }),
  'a high volume': problem({ history: history('volume'), h: 1, b: 19, c: 4, L0: 1, n: 8 }),
  'demand with no common unit': problem({ history: weighed(3, 40, 2.5), h: 1, b: 9, c: 3, L0: 1, n: 3 }),
  'cheap backorders': problem({ history: [0, 0, 1, 2, 5], h: 2, b: 1, c: 12, n: 4 }),
  'no premium': problem({ history: [5, 6, 6, 8, 11], h: 1, b: 3, c: 0, L0: 1, n: 2 }),
}).map(([name, sku]) => ({ name, sku }));

function expectAgreement(name, computed, simulated, standardError) {
  const allowed = STANDARD_ERRORS * standardError + PROMISED * computed + 1e-9;
  expect(Math.abs(computed - simulated), `${name}: ${computed} against ${simulated}`).toBeLessThanOrEqual(allowed);
}

function expectSimulationToAgree(sku, policy) {
  const rule = { expressLevel: policy.expressLevel, regularLevel: null, regularCap: policy.baseOrder };
  const run = simulate(sku, rule, PERIODS, 1);
  expect(run.standardError).toBeLessThan(0.02 * run.cost);
  expectAgreement('cost', policy.cost, run.cost, run.standardError);
  for (const name of ['expressShare', 'serviceLevel', 'fillRate', 'meanOnHand']) {
    expectAgreement(name, policy[name], run[name], run.standardErrors[name]);
  }
}

describe.each(skus)('with $name, a simulation agrees', ({ sku }) => {
  const average = mean(sku.history);
  const cover = (sku.expressLeadTime + 1) * average;

  test('on the best policy', () => {
    expectSimulationToAgree(sku, solve(sku));
  });

  test.each([
    ['a base order with its best level', { baseOrder: 0.7 * average }],
    ['a level with no safety stock', { baseOrder: 0.85 * average, expressLevel: cover }],
    ['a negative level', { baseOrder: 0.75 * average, expressLevel: -0.25 * average }],
    ['no base order', { baseOrder: 0, expressLevel: 1.1 * cover }],
    ['a base order of the least demand', { baseOrder: Math.min(...sku.history) }],
  ])('on %s', (_, policy) => {
    expectSimulationToAgree(sku, pricePolicy(sku, policy));
  });

  test('on both single-source policies', () => {
    const { regularOnly, expressOnly } = solve(sku);
    const rules = [
      [regularOnly.cost, { expressLevel: null, regularLevel: regularOnly.level, regularCap: null }],
      [expressOnly.cost, { expressLevel: expressOnly.level, regularLevel: null, regularCap: 0 }],
    ];
    for (const [cost, rule] of rules) {
      const run = simulate(sku, rule, PERIODS, 2);
      expectAgreement('cost', cost, run.cost, run.standardError);
    }
  });
});

test('the best level is negative where backorders are cheap and express is dear', () => {
  expect(solve(skus.find(({ name }) => name === 'cheap backorders').sku).expressLevel).toBeLessThan(0);
});

test('a capped dual index rule beats base-surge on the uniform instance, but not the lower bound', () => {
  const { cost, lowerBound } = solve(problem());
  const run = simulate(problem(), { expressLevel: 4, regularLevel: 9, regularCap: 3 }, PERIODS, 3);
  expect(run.cost + STANDARD_ERRORS * run.standardError).toBeLessThan(cost);
  expect(run.cost - STANDARD_ERRORS * run.standardError).toBeGreaterThan(lowerBound);
});
