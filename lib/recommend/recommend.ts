import type { Finding } from '../messages/codes.ts';
import { roundNear } from '../model/numbers/rounding.ts';
import { ruleToday } from '../model/rule/aim.ts';
import { tidy } from '../model/rule/lots.ts';
import { periodLabel, type Timeline } from '../time/periods.ts';
import { doubtsOf } from './fitting/doubts.ts';
import { fitOf } from './fitting/fit.ts';
import { type Fit, knownDemand, type Past } from './fitting/past.ts';
import { outlookOf } from './orders/outlook-of.ts';
import { type OnOrder, stockWarnings, type TodaysOrders, todaysOrders } from './orders/todays-orders.ts';
import { type Choice, choosePolicy } from './policy/choose-policy.ts';
import type { Parameters } from './policy/parameters.ts';
import { modelWarnings, paperFields, policyFields } from './policy-fields.ts';
import { newRecord, type SkuRecord } from './record.ts';
import { expectedCost } from './replay/expected-cost.ts';

/** One SKU at one location, as its files have it. */
export interface Subject extends Pick<SkuRecord, 'sku' | 'location'> {
  /** Its own demand, up to the last period of the data. NaN is unknown. */
  demand: readonly number[];
  /** What its forecast is made from, with the demand of the SKUs that it replaces. The default is `demand` alone. */
  past?: Past | undefined;
  warnings?: Finding[];
}

export interface Today {
  timeline: Timeline;
  onOrder: OnOrder;
  soldSoFar: number;
}

export interface Recommendation {
  record: SkuRecord;
  warnings: Finding[];
  fit: Fit;
  choice: Choice;
  /** Whether the policy is for the model of the paper's columns. */
  isPlain: boolean;
  orders?: TodaysOrders | undefined;
}

const NO_CALENDAR: Timeline = {
  dated: false,
  period: null,
  weekStart: 0,
  first: 0,
  last: -1,
  orderPeriod: 0,
  asOf: 0,
  stale: false,
};

/** One SKU's demand and parameters, to its record. */
export function recommend(subject: Subject, parameters: Parameters, today?: Today): Recommendation {
  const { sku, location, demand } = subject;
  const next = demand.length + 1;
  const timeline = today?.timeline ?? { ...NO_CALENDAR, last: demand.length, orderPeriod: next, asOf: next };
  const past = subject.past ?? { grid: timeline, first: timeline.last + 1 - demand.length, demand };
  const fit = fitOf(past, parameters, timeline.orderPeriod);
  const choice = choosePolicy(fit.sample, parameters, fit.terms);
  const outlook = outlookOf(choice, fit, parameters, timeline);
  const policy = { ...choice.policy, ...ruleToday(choice.policy, outlook) };
  const warnings = [
    ...(subject.warnings ?? []),
    ...doubtsOf(past, fit, parameters, timeline.orderPeriod),
    ...modelWarnings(choice, parameters.regular_cost, timeline.period ?? 'period'),
  ];

  let orders: TodaysOrders | undefined;
  const hasStock = today !== undefined && parameters.on_hand !== undefined;
  if (hasStock) {
    const { onOrder, soldSoFar } = today;
    const freeStock = tidy((parameters.on_hand ?? 0) - (parameters.reserved ?? 0));
    const situation = { timeline, freeStock, openOrders: onOrder.orders, demand: past.demand, soldSoFar };
    const doubt =
      onOrder.unknown ?? warnings.find(({ code }) => code === 'stale_data' || code === 'demand_stopped')?.message;
    warnings.push(...stockWarnings(policy, outlook, situation));
    if (doubt === undefined) orders = todaysOrders(choice.policy, parameters, outlook, situation);
    else warnings.push({ code: 'orders_withheld', message: doubt });
  }

  const covered = Math.max(1, parameters.regular_lead_time);
  const record = newRecord({
    sku,
    location,
    status: 'ok',
    warnings: warnings.map(({ code }) => code),
    order_period: hasStock ? periodLabel(timeline, timeline.orderPeriod) : null,
    order_regular: orders?.regular ?? null,
    order_express: orders?.express ?? null,
    expected_cost: expectedCost(choice, fit, timeline),
    forecast_basis: fit.basis.join(' ') || 'none',
    forecast_mean: roundNear(outlook.demandOver(0, covered) / covered),
    category: parameters.category ?? null,
  });
  const asItIs = fit.basis.length === 0 && past.demand === demand ? choice : undefined;
  Object.assign(record, paperFields(knownDemand(demand), parameters, asItIs), policyFields(choice, policy));
  const isPlain = asItIs !== undefined && choice.termsCost === null && choice.policies.length > 1;
  return { record, warnings, fit, choice, isPlain, orders };
}
