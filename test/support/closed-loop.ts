import { resolveParameters } from '../../lib/input/parameters/resolve-parameters.ts';
import { recommend } from '../../lib/recommend/recommend.ts';
import { ANCHOR_DAY } from '../../lib/time/order-days.ts';
import { periodOf, startOf } from '../../lib/time/periods.ts';
import { Synthetic } from '../../scripts/synthetic.ts';
import { yardstickCost } from './oracles/yardstick.ts';

// A buyer who is planned for in every period, places the orders, and feeds them back. Period 0 starts on a Monday.

const normal = (mean, sd) => ({ mean, draw: (random) => Math.max(0, Math.round(mean + sd * random.normal())) });
const WEEKLY = {
  ...normal(60, 17),
  period: 'week',
  history: 156,
  leadTimes: [8, 1],
  holding: 1,
  backorder: 24,
  premium: 10,
};
const DAILY = {
  ...normal(24, 8.5),
  period: 'day',
  history: 364,
  leadTimes: [28, 3],
  holding: 0.02,
  backorder: 0.6,
  premium: 2,
};
const LUMPY = {
  ...WEEKLY,
  mean: 12,
  draw: (random) => (random.uniform() < 0.4 ? random.poisson(30) : 0),
  leadTimes: [6, 1],
  backorder: 12,
  premium: 4,
};
const SLOW = {
  ...WEEKLY,
  mean: 1.5,
  draw: (random) => random.poisson(1.5),
  leadTimes: [10, 2],
  backorder: 49,
  premium: 20,
};
const CHEAP_STOCK = { ...WEEKLY, ...normal(500, 100), leadTimes: [4, 0], holding: 0.05, backorder: 0.95, premium: 1 };

const weekdays = { days: 'mon-fri', isOpen: (t) => t % 7 < 5 };
const mondays = { days: 'mon', isOpen: (t) => t % 7 === 0 };
const everyFourth = { every: 4, isOpen: (t) => t % 4 === 0 };
const shut = { shut: true, isOpen: (t) => t % 52 < 47 };
const unsaid = { isOpen: weekdays.isOpen };

export const SCENARIOS = {
  'No constraint': WEEKLY,
  'Regular packs of 200': { ...WEEKLY, regular: { pack: 200 } },
  'Regular minimum 500': { ...WEEKLY, regular: { minimum: 500 } },
  'Express minimum 240': { ...WEEKLY, express: { minimum: 240 } },
  'Regular minimum 20,000': { ...WEEKLY, regular: { minimum: 20_000 } },
  'A ship every four weeks': { ...WEEKLY, regular: everyFourth },
  'Shut for five weeks a year': { ...WEEKLY, regular: shut },
  'Lead time ± 2 weeks': { ...WEEKLY, regular: { sd: 2 } },
  'Daily, weekdays only': { ...DAILY, regular: weekdays, express: weekdays },
  'Daily, Mondays only': { ...DAILY, regular: mondays, express: mondays },
  'Daily, weekends skipped unsaid': { ...DAILY, regular: unsaid, express: unsaid, unsaid: true },
  'Packs, a cycle and an express minimum': {
    ...WEEKLY,
    regular: { pack: 50, ...everyFourth },
    express: { minimum: 100 },
  },
  'A minimum, late ships and a closure': {
    ...WEEKLY,
    regular: { minimum: 150, sd: 1, ...shut },
    express: { pack: 20 },
  },
  'Daily, a Monday minimum and weekday express': {
    ...DAILY,
    regular: { minimum: 300, sd: 3, ...mondays },
    express: { pack: 12, ...weekdays },
  },
  'Lumpy, with minimums': { ...LUMPY, regular: { minimum: 50 }, express: { minimum: 20 } },
  'Lumpy, a cycle and late ships': { ...LUMPY, regular: { sd: 1, ...everyFourth } },
  'Slow, in packs': { ...SLOW, regular: { pack: 6 }, express: { pack: 2 } },
  'Cheap stock, a cycle and a minimum': { ...CHEAP_STOCK, regular: { minimum: 3000, ...everyFourth } },
  'Cheap stock, a closure': { ...CHEAP_STOCK, regular: shut },
};

function worldOf(scenario) {
  const [regular, express] = ['regular', 'express'].map((name, i) => ({
    leadTime: scenario.leadTimes[i],
    ...scenario[name],
  }));
  return { ...scenario, regular, express };
}

function pathOf({ draw, regular, express }, periods, random) {
  const demands = Array.from({ length: periods }, () => draw(random));
  const leadTime = () =>
    Math.max(express.leadTime + 1, Math.round(regular.leadTime + (regular.sd ?? 0) * random.normal()));
  return { demands, leadTimes: demands.map(leadTime) };
}

function parametersOf(world, grid, first, periods, settings) {
  const values = {
    regular_cost: 0,
    express_cost: world.premium,
    holding_cost: world.holding,
    backorder_cost: world.backorder,
    ...settings,
  };
  for (const name of ['regular', 'express']) {
    const { leadTime, pack, minimum, days, every, sd } = world[name];
    const own = {
      lead_time: leadTime,
      pack_size: pack,
      min_order: minimum,
      order_days: days,
      order_every: every,
      order_from: every && '2024-01-01',
      lead_time_sd: sd,
    };
    for (const [key, value] of Object.entries(own)) if (value !== undefined) values[`${name}_${key}`] = value;
  }
  const { parameters } = resolveParameters([{ source: 'a test', values }], grid);
  const holiday = (year) => [startOf(grid, first + 52 * year + 47), startOf(grid, first + 52 * year + 52) - 1];
  if (world.regular.shut)
    parameters.orderDays.regular.closures = Array.from({ length: periods / 52 + 2 }, (_, year) => holiday(year));
  return parameters;
}

/** The realised cost a period, beside the yardstick's on the same demand and the mean `policy_cost`. */
export function closedLoop(scenario, periods, { seed = 1, settings = {} } = {}) {
  const world = worldOf(scenario);
  const random = new Synthetic(seed);
  const grid = { dated: true, period: world.period, weekStart: 0 };
  const first = periodOf(grid, ANCHOR_DAY);
  const warmUp = 6 * world.regular.leadTime;
  const path = pathOf(world, warmUp + periods, random);
  const seen = pathOf(world, world.history, random).demands.concat(path.demands);
  const parameters = parametersOf(world, grid, first, warmUp + periods, settings);

  let [onHand, orders, cost, predicted] = [0, [], 0, 0];
  for (const [t, demand] of path.demands.entries()) {
    const now = first + t;
    const timeline = {
      ...grid,
      first: now - world.history,
      last: now - 1,
      orderPeriod: now,
      asOf: startOf(grid, now),
      stale: false,
    };
    const open = orders.map(({ quantity, source, placed, promised, arrives }) => {
      // A late ship is known of only as it comes near.
      const isNear = Math.min(promised, arrives) - t <= world.express.leadTime;
      return { quantity, source, due: null, placedIn: placed - t, dueIn: (isNear ? arrives : promised) - t };
    });
    const subject = { sku: 'A', location: null, demand: seen.slice(t, t + world.history) };
    const { record } = recommend(
      subject,
      { ...parameters, on_hand: onHand },
      { timeline, onOrder: { orders: open }, soldSoFar: 0 },
    );
    for (const source of ['regular', 'express']) {
      const { leadTime, isOpen } = world[source];
      const quantity = record[`order_${source}`];
      if (!quantity || (world.unsaid && !isOpen(t))) continue;
      if (isOpen && !isOpen(t)) throw new Error(`${source} was ordered on a closed day`);
      const arrives = t + (source === 'regular' ? path.leadTimes[t] : leadTime);
      orders.push({ quantity, source, placed: t, promised: t + leadTime, arrives });
      if (source === 'express' && t >= warmUp) cost += world.premium * quantity;
    }
    for (const { quantity, arrives } of orders) if (arrives === t) onHand += quantity;
    orders = orders.filter(({ arrives }) => arrives > t);
    onHand -= demand;
    if (t < warmUp) continue;
    cost += Math.max(world.holding * onHand, -world.backorder * onHand);
    predicted += record.policy_cost;
  }
  const yardstick = yardstickCost(world, pathOf(world, 30_000, random), path, warmUp);
  return { cost: cost / periods, predicted: predicted / periods, yardstick };
}
