import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { forecastOf } from '../../lib/forecast/forecast.ts';
import { average, spreadAbout } from '../../lib/model/numbers/arrays.ts';
import { replay } from '../../lib/recommend/replay/replay.ts';
import { Synthetic } from '../../scripts/synthetic.ts';
import { parameters } from '../support/parameters.ts';

const observed = (demand, more = {}) => ({
  demand,
  promos: undefined,
  year: 12,
  isDaily: false,
  borrowed: [],
  ...more,
});

test.each([
  ['a season', (t) => 100 + 60 * Math.sin((Math.PI * t) / 6), 48, {}, 'season'],
  ['a trend', (t) => 100 + 3 * t, 48, {}, 'trend'],
  ['weekdays', (t) => [90, 100, 100, 110, 200, 0, 0][t % 7], 84, { year: 365.25, isDaily: true }, 'season'],
  [
    'promotions',
    (t) => (t % 7 === 2 ? 300 : 100),
    70,
    { promos: Array.from({ length: 80 }, (_, t) => Number(t % 7 === 2)) },
    'promotions',
  ],
])('%s is foretold', (_, mean, periods, more, basis) => {
  const random = new Synthetic(1);
  const forecast = forecastOf(
    observed(
      Array.from({ length: periods }, (_, t) => mean(t) * (1 + 0.04 * random.normal())),
      more,
    ),
    6,
    4,
  );
  expect(forecast.basis).toContain(basis);
  for (const [h, value] of forecast.ahead.entries())
    expect(Math.abs(value - mean(periods + h))).toBeLessThanOrEqual(0.1 * mean(periods + h));
});

test('no history gives a forecast that is negative, not finite or far beyond anything seen', () => {
  const value = fc.oneof(
    fc.constant(0),
    fc.constant(Number.NaN),
    fc.nat(30),
    fc.double({ min: 1e-6, max: 1e12, noNaN: true }),
  );
  const property = fc.property(
    fc.array(value, { maxLength: 90, size: 'max' }),
    fc.constantFrom(2, 12, 52.18),
    fc.boolean(),
    (history, year, isDaily) => {
      const demand = [3, ...history];
      const { ahead } = forecastOf(observed(demand, { year, isDaily }), 30, 8);
      expect(
        ahead.filter((one) => !(one >= 0 && one <= 2 * Math.max(...demand.filter((known) => known >= 0)))),
      ).toEqual([]);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 400 });
});

test.each(['slow', 'lumpy', 'smooth'])('on steady %s demand, forecasts cost at most 2% more than none', (kind) => {
  const random = new Synthetic(5);
  const totals = { recommended: 0, forecast_off: 0 };
  for (let sku = 0; sku < 30; sku++) {
    const demand = random.history(kind, 104);
    const trips = replay(
      { grid: { dated: true, period: 'week', weekStart: 0 }, first: 0, demand },
      parameters({ window: 'auto' }),
      { warmUp: 24, refitEvery: 3 },
    );
    for (const name in totals)
      totals[name] += trips[name].warehouse.outcome.cost / spreadAbout(demand, average(demand));
  }
  expect(totals.recommended / totals.forecast_off).toBeLessThanOrEqual(1.02);
});
