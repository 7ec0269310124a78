import { expect, test } from 'vitest';
import { freeTerms } from '../../../lib/model/terms/terms.ts';
import { choosePolicy } from '../../../lib/recommend/policy/choose-policy.ts';
import { seasonalOptimum } from '../../support/oracles/seasonal-optimum.ts';
import { parameters } from '../../support/parameters.ts';

test.each([
  [[2, 2, 2, 2], [-1, 0, 1], 4],
  [[1, 1, 6, 2], [-1, 0, 0, 1], 4],
  [[2, 7, 2], [-2, 0, 2], 9],
  [[5, 1, 1, 1, 3], [-1, -1, 2], 1],
])(
  'along the forecast %j with errors %j, the optimum lies between the bound and the cost',
  (forecast, errors, premium) => {
    const given = parameters({ regular_lead_time: 2, express_lead_time: 0, express_cost: premium });
    const sample = { demands: errors.map((error) => 3 + error), caution: 0, forecast };
    const { policy, proof } = choosePolicy(sample, given, freeTerms(true));
    const optimum = seasonalOptimum(forecast, errors, { holding: 1, backorder: 19, premium });
    expect(proof.lowerBound).toBeLessThanOrEqual(optimum + 1e-6);
    expect(proof.lowerBound).toBeGreaterThan(0.8 * optimum);
    expect(policy.cost + policy.margin).toBeGreaterThanOrEqual(optimum - 1e-6);
  },
);
