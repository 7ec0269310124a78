import type { Finding } from '../messages/codes.ts';
import { percent } from '../messages/words.ts';
import { meanOf, sdOf } from '../model/distribution/demand.ts';
import { withScratch } from '../model/kernels/scratch.ts';
import { roundNear } from '../model/numbers/rounding.ts';
import { gapBound } from '../model/solve.ts';
import { periodLabel } from '../time/periods.ts';
import { patterns, shortHistory, spike, stopped } from './fit-warnings.ts';
import type { Orders } from './orders/order-rule.ts';
import { decideOrders, type Today } from './orders/todays-orders.ts';
import { type Choice, choosePolicy, type Policy } from './policy/choose-policy.ts';
import type { Parameters } from './policy/parameters.ts';
import { newRecord, type SkuRecord } from './record.ts';

const PROMISED_MARGIN = 0.005;

export interface Recommendation {
  record: SkuRecord;
  warnings: Finding[];
  /** The capped dual index, where it was simulated, whether it won or not. */
  simulated?: Policy | undefined;
  orders?: Orders | undefined;
}

/** One SKU's known demand, oldest first, and its parameters, to its record. */
export function recommend(
  { sku, location, warnings: inputWarnings = [] }: Pick<SkuRecord, 'sku' | 'location'> & { warnings?: Finding[] },
  history: readonly number[],
  parameters: Parameters,
  today?: Today,
): Recommendation {
  const choice = choosePolicy(history, parameters);
  const { window, problem, solution, policy } = choice;
  const fitted = history.slice(-window.periods);
  const warnings = [
    ...inputWarnings,
    ...shortHistory(fitted.length),
    ...withScratch(() => patterns(parameters.window === 'auto' ? history : fitted, today?.timeline.period ?? null)),
    ...spike(fitted),
    ...stopped(history),
    ...modelWarnings(choice),
  ];
  const onHand = parameters.on_hand;
  const ordering =
    today === undefined || onHand === undefined
      ? undefined
      : decideOrders(choice, parameters, today, { onHand, whole: history.every(Number.isInteger), warnings });
  warnings.push(...(ordering?.findings ?? []));

  const record = newRecord({
    sku,
    location,
    status: 'ok',
    warnings: warnings.map(({ code }) => code),
    periods: fitted.length,
    history_periods: history.length,
    window_reason: window.reason,
    mean_demand: roundNear(meanOf(problem.demand), 12),
    sd_demand: roundNear(sdOf(problem.demand), 12),
    regular_cost: parameters.regular_cost,
    express_cost: parameters.express_cost,
    regular_lead_time: parameters.regular_lead_time,
    express_lead_time: parameters.express_lead_time,
    holding_cost: parameters.holding_cost,
    backorder_cost: parameters.backorder_cost,
    base_order: solution.baseOrder,
    express_level: solution.expressLevel,
    tbs_cost: solution.cost,
    lower_bound: solution.lowerBound,
    gap_bound: solution.gapBound,
    certificate: solution.certificate,
    theorem_lead_time_log10: solution.theoremLeadTimeLog10,
    express_share: solution.expressShare,
    service_level: solution.serviceLevel,
    fill_rate: solution.fillRate,
    mean_on_hand: solution.meanOnHand,
    regular_only_cost: solution.regularOnly.cost,
    express_only_cost: solution.expressOnly.cost,
    policy: policy.name,
    policy_express_level: policy.expressLevel,
    policy_regular_level: policy.regularLevel,
    policy_regular_cap: policy.regularCap,
    policy_cost: policy.cost,
    policy_cost_margin: policy.margin,
    policy_gap_bound:
      problem.costs.expressPremium === 0 ? 0 : gapBound(policy.cost + policy.margin, solution.lowerBound),
    order_period: today && ordering ? periodLabel(today.timeline, today.timeline.orderPeriod) : null,
    order_regular: ordering?.orders?.regular ?? null,
    order_express: ordering?.orders?.express ?? null,
  });
  return { record, warnings, simulated: choice.policies[3], orders: ordering?.orders };
}

function modelWarnings({ problem, solution, policy }: Choice): Finding[] {
  const warnings: Finding[] = [];
  if (meanOf(problem.demand) === 0)
    warnings.push({ code: 'zero_demand', message: 'there is no demand in the fitted periods' });
  if (problem.costs.expressPremium === 0)
    warnings.push({
      code: 'express_not_dearer',
      message: 'express_cost is not above regular_cost; the prices may be swapped',
    });
  if (!solution.accurate)
    warnings.push({ code: 'accuracy_limited', message: 'a limit on work cut the accuracy short' });
  if (policy.margin > PROMISED_MARGIN * policy.cost)
    warnings.push({
      code: 'wide_margin',
      message: `the simulated cost is known only to within ${percent(policy.margin / policy.cost)}`,
    });
  return warnings;
}
