import type { Finding } from '../messages/codes.ts';
import { withScratch } from '../model/kernels/scratch.ts';
import { ruleToday } from '../model/rule/aim.ts';
import { tidy } from '../model/rule/lots.ts';
import { solveProblem } from '../model/solve.ts';
import { periodLabel, type Timeline } from '../time/periods.ts';
import { patterns, shortHistory, spike, stopped } from './fit-warnings.ts';
import { outlookOf, type Standpoint } from './orders/outlook-of.ts';
import { type OnOrder, stockWarnings, type TodaysOrders, todaysOrders } from './orders/todays-orders.ts';
import { type Choice, choosePolicy, type Sample } from './policy/choose-policy.ts';
import { fitOf } from './policy/fit.ts';
import { type Economics, type Parameters, problemOf } from './policy/parameters.ts';
import { modelWarnings, paperFields, policyFields } from './policy-fields.ts';
import { newRecord, type SkuRecord } from './record.ts';

/** One SKU at one location, as its files have it. */
export interface Subject extends Pick<SkuRecord, 'sku' | 'location'> {
  /** Each period's demand, oldest first; NaN where it is unknown. */
  demand: readonly number[];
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
  sample: Sample;
  choice: Choice;
  orders?: TodaysOrders | undefined;
}

const NO_CALENDAR: Standpoint = { dated: false, period: null, weekStart: 0, orderPeriod: 0, asOf: 0 };

export const knownDemand = (demand: readonly number[]): number[] => demand.filter((value) => !Number.isNaN(value));

/** One SKU's demand and parameters, to its record. */
export function recommend(
  { sku, location, demand, warnings: given = [] }: Subject,
  parameters: Parameters,
  today?: Today,
): Recommendation {
  const history = knownDemand(demand);
  const standpoint = today?.timeline ?? NO_CALENDAR;
  const { window, sample, terms } = fitOf(history, parameters);
  const choice = choosePolicy(sample, parameters, terms);
  const fitted = history.slice(-window.periods);
  const paper = sample.demands.length === fitted.length ? choice : solvedPlain(fitted, parameters);
  const outlook = outlookOf(choice, parameters, standpoint);
  const policy = { ...choice.policy, ...ruleToday(choice.policy, outlook) };
  const warnings = [
    ...given,
    ...shortHistory(fitted.length),
    ...withScratch(() => patterns(parameters.window === 'auto' ? history : fitted, standpoint.period)),
    ...spike(fitted),
    ...stopped(history),
    ...modelWarnings(choice, parameters.regular_cost, standpoint.period ?? 'period'),
  ];

  let orders: TodaysOrders | undefined;
  const hasStock = today !== undefined && parameters.on_hand !== undefined;
  if (hasStock) {
    const { timeline, onOrder, soldSoFar } = today;
    const freeStock = tidy((parameters.on_hand ?? 0) - (parameters.reserved ?? 0));
    const situation = { timeline, freeStock, openOrders: onOrder.orders, demand, soldSoFar };
    const doubt =
      onOrder.unknown ?? warnings.find(({ code }) => code === 'stale_data' || code === 'demand_stopped')?.message;
    warnings.push(...stockWarnings(policy, outlook, situation));
    if (doubt === undefined) orders = todaysOrders(choice.policy, parameters, outlook, situation);
    else warnings.push({ code: 'orders_withheld', message: doubt });
  }

  const record = newRecord({
    sku,
    location,
    status: 'ok',
    warnings: warnings.map(({ code }) => code),
    history_periods: history.length,
    order_period: hasStock ? periodLabel(standpoint, standpoint.orderPeriod) : null,
    order_regular: orders?.regular ?? null,
    order_express: orders?.express ?? null,
  });
  Object.assign(record, paperFields(window, paper, parameters), policyFields(choice, policy));
  return { record, warnings, sample, choice, orders };
}

function solvedPlain(fitted: readonly number[], economics: Economics): Pick<Choice, 'problem' | 'solution'> {
  const problem = problemOf(fitted, economics);
  return { problem, solution: solveProblem(problem) };
}
