import { describe, expect, test } from 'vitest';
import { patterns, spikes, stopped } from '../../../lib/recommend/fitting/fit-warnings.ts';
import { chooseWindow } from '../../../lib/recommend/fitting/window.ts';
import { Synthetic } from '../../../scripts/synthetic.ts';
import { run, weekly } from '../../support/portfolio.ts';

const random = new Synthetic(11);
const draw = (mean) => Array.from({ length: 104 }, (_, t) => random.poisson(mean(t)));
const codesOf = (history) =>
  [...patterns(history, 'week'), ...spikes(history, String), ...stopped(history, false)].map(({ code }) => code);
const shareOf = (histories, holds) => histories.filter(holds).length / histories.length;
const many = (make, count = 1000) => Array.from({ length: count }, make);

describe.each([
  ...['smooth', 'lumpy', 'slow', 'volume'].map((kind) => [kind, () => random.history(kind, 104)]),
  ['very slow', () => draw(() => 0.05)],
  ['nearly constant', () => draw(() => 0.03).map((rare) => 10 + rare)],
])('with %s independent demand', (_, make) => {
  const histories = many(make);

  test('auto keeps the whole history of 90% of SKUs', () => {
    expect(shareOf(histories, (history) => chooseWindow(history, 'auto').periods === 104)).toBeGreaterThanOrEqual(0.9);
  });

  test.each(['demand_drift', 'seasonal_demand', 'demand_stopped', 'demand_spike'])('%s fires on at most 5%', (code) => {
    expect(shareOf(histories, (history) => codesOf(history).includes(code))).toBeLessThanOrEqual(0.05);
  });
});

test.each([
  ['a trend', () => draw((t) => 20 + t / 8), 'demand_drift'],
  ['a level shift', () => draw((t) => (t < 80 ? 20 : 30)), 'demand_drift'],
  ['a falling slow mover', () => draw((t) => (t < 52 ? 1.5 : 0.3)), 'demand_drift'],
  ['a yearly season', () => draw((t) => 30 + 10 * Math.sin((2 * Math.PI * t) / 52)), 'seasonal_demand'],
  ['a peak every fourth week', () => draw((t) => (t % 4 === 0 ? 45 : 25)), 'seasonal_demand'],
  ['a spike', () => draw((t) => (t === 40 ? 200 : 20)), 'demand_spike'],
  ['five spikes', () => draw((t) => (t % 20 === 7 ? 200 : 20)), 'demand_spike'],
  ['a steady seller that stops', () => draw((t) => (t < 100 ? 20 : 0)), 'demand_stopped'],
  ['a slow mover that stops', () => draw((t) => (t < 80 ? 0.7 : 0)), 'demand_stopped'],
])('%s is found', (_, make, code) => {
  expect(shareOf(many(make, 200), (history) => codesOf(history).includes(code))).toBeGreaterThanOrEqual(0.9);
});

test('a trend alone is not called a season', () => {
  expect(
    shareOf(
      many(() => draw((t) => 20 + t / 4), 200),
      (history) => codesOf(history).includes('seasonal_demand'),
    ),
  ).toBeLessThan(0.05);
});

test('a run fits the recent part of a history that has shifted, and says so', async () => {
  const { record } = await run(
    weekly({ MOVED: draw((t) => (t < 70 ? 100 : 20)), STEADY: new Synthetic(1).history('smooth', 104) }),
    { forecast: 'off' },
  );
  expect(record.MOVED).toMatchObject({
    history_periods: 104,
    window_reason: 'drift',
    warnings: expect.arrayContaining(['demand_drift']),
  });
  expect(record.MOVED.mean_demand).toBeLessThan(25);
  expect(record.STEADY).toMatchObject({ periods: 104, window_reason: 'stable', warnings: [] });
});
