import { describe, expect, test } from 'vitest';
import { InputError } from '../../lib/messages/errors.ts';
import { checkCertificate, fitDemand, pricePolicy, solve, theoremBound } from '../../lib/recommend/library.ts';
import { problem } from '../model/problems.ts';

const sku = problem();

function expectRefusal(attempt, message) {
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
}

describe('fitDemand', () => {
  test('gives the distinct values in order, their shares, and the moments of that distribution', () => {
    expect(fitDemand([10, 2, 2, 2, 10, 2, 2, 2])).toEqual({
      values: [2, 10],
      probabilities: [0.75, 0.25],
      mean: 4,
      sd: expect.closeTo(Math.sqrt(12), 12),
    });
  });

  test('takes a single observation', () => {
    expect(fitDemand([2.5])).toEqual({ values: [2.5], probabilities: [1], mean: 2.5, sd: 0 });
  });

  test('takes a typed array', () => {
    expect(fitDemand(Float64Array.of(3, 1))).toEqual(fitDemand([3, 1]));
  });

  test.each([[[]], [[1, -1]], [[1, Number.NaN]], [[Infinity]], [[2e12]], [['3']], [null], ['123']])(
    'refuses the history %o',
    (history) => expectRefusal(() => fitDemand(history), /^history/),
  );
});

describe('solve', () => {
  test('gives the round numbers of the uniform instance', () => {
    expect(solve(sku)).toMatchObject({
      baseOrder: 1.5,
      expressLevel: 4,
      cost: 26.73669,
      expressShare: 0.25,
      serviceLevel: 1,
      regularOnly: { level: 11, cost: 29 },
      expressOnly: { level: 4, cost: 50 },
    });
  });

  test('takes a typed array as the history', () => {
    expect(solve({ ...sku, history: Float64Array.from(sku.history) })).toEqual(solve(sku));
  });

  test('leaves the history in its order, as fitDemand does', () => {
    const history = [4, 0, 2];
    solve({ ...sku, history });
    fitDemand(history);
    expect(history).toEqual([4, 0, 2]);
  });
});

describe('pricePolicy', () => {
  test('finds the best level for a base order', () => {
    const { baseOrder, expressLevel, cost } = pricePolicy(sku, { baseOrder: 1 });
    expect([baseOrder, expressLevel]).toEqual([1, 4]);
    expect(cost).toBeCloseTo(31.9, 2);
  });

  test('keeps a given level', () => {
    expect(pricePolicy(sku, { baseOrder: 0, expressLevel: -1 })).toMatchObject({
      expressLevel: -1,
      cost: 20 * 2 + 495 * 3,
      serviceLevel: 0,
      fillRate: 0,
      meanOnHand: 0,
    });
  });

  test.each([
    [{ baseOrder: 2 }, /not below the mean demand of 2/],
    [{ baseOrder: 3 }, /not below the mean demand of 2/],
    [{ baseOrder: -1 }, /policy\.baseOrder/],
    [{}, /policy\.baseOrder/],
    [{ baseOrder: 1, expressLevel: Number.NaN }, /policy\.expressLevel/],
    [undefined, /^policy/],
  ])('refuses the policy %o', (policy, message) => expectRefusal(() => pricePolicy(sku, policy), message));
});

describe('checkCertificate', () => {
  const certificate = [25 / 7, 115 / 7];

  test('accepts prices found elsewhere, and says what they prove', () => {
    expect(checkCertificate(sku, { certificate, lowerBound: 22.7 })).toEqual({ valid: true, provedBound: 22.71428 });
    expect(checkCertificate(sku, { certificate, lowerBound: 22.72 })).toEqual({ valid: false, provedBound: 22.71428 });
  });

  test('charges for prices that add up to more than the premium', () => {
    expect(checkCertificate(sku, { certificate: [495, 495], lowerBound: 29 }).valid).toBe(false);
  });

  test.each([
    [{ certificate: [1, 2, 3], lowerBound: 1 }, /3 prices/],
    [{ certificate: [-1, 2], lowerBound: 1 }, /proof\.certificate\.0/],
    [{ certificate, lowerBound: Number.NaN }, /proof\.lowerBound/],
    [{ lowerBound: 1 }, /proof\.certificate/],
  ])('refuses the proof %o', (proof, message) => expectRefusal(() => checkCertificate(sku, proof), message));
});

describe('theoremBound', () => {
  test.each([0, 1, -0.1, Number.NaN, '0.05'])('refuses an epsilon of %o', (epsilon) =>
    expectRefusal(() => theoremBound(sku, epsilon), /^epsilon/),
  );
});

describe('every function that takes a problem', () => {
  const calls = [
    solve,
    theoremBound,
    (given) => pricePolicy(given, { baseOrder: 0 }),
    (given) => checkCertificate(given, { certificate: [], lowerBound: 0 }),
  ];

  test.each([
    [{ history: [] }, /problem\.history/],
    [{ history: [1, -2] }, /problem\.history\.1/],
    [{ holdingCost: 0 }, /problem\.holdingCost/],
    [{ backorderCost: -1 }, /problem\.backorderCost/],
    [{ expressCost: Number.NaN }, /problem\.expressCost/],
    [{ regularCost: undefined }, /problem\.regularCost/],
    [{ regularCost: '1' }, /problem\.regularCost/],
    [{ regularLeadTime: 2.5 }, /problem\.regularLeadTime/],
    [{ expressLeadTime: -1 }, /problem\.expressLeadTime/],
    [{ expressLeadTime: 2 }, /swapped/],
    [{ regularLeadTime: 1001 }, /limit of 1000/],
    [{ backorderCost: 1e9 }, /ten million times/],
    [{ expressCost: 1e9 }, /ten million times/],
  ])('refuses %o and says why', (change, message) => {
    for (const call of calls) expectRefusal(() => call({ ...sku, ...change }), message);
  });

  test('refuses what is not an object', () => {
    for (const call of calls) expectRefusal(() => call(null), /^problem/);
  });
});
