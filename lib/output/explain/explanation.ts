import { amount, counted, POLICY_WORDS } from '../../messages/words.ts';
import type { SkuRecord } from '../../recommend/record.ts';
import type { SkuHistory } from '../files/histories-file.ts';
import { baseSurgeRule, ruleInWords, units } from './rule-words.ts';

// Why a record says what it does, in the same words for the report and for `basesurge explain`.

export type Background = Pick<SkuHistory, 'demand' | 'on_hand' | 'findings' | 'capped_dual_index' | 'ordering'>;

export function nameOf({ sku, location }: Pick<SkuRecord, 'sku' | 'location'>): string {
  return location === null ? sku : `${sku} at ${location}`;
}

export function fittedDemand({ periods }: SkuRecord, { demand }: Pick<SkuHistory, 'demand'>): number[] {
  return demand.filter((value) => value !== null).slice(-(periods ?? 0));
}

export function fitInWords(record: SkuRecord, period: string): string {
  const [fitted, known] = [record.periods ?? 0, record.history_periods ?? 0];
  const why = {
    setting: 'as window is set',
    stable: 'since no shorter window foretold demand better',
    drift: 'since they foretold demand better than the whole history did',
  };
  const which =
    fitted === known
      ? `all ${counted(known, period)} of the history`
      : `the last ${amount(fitted)} of ${counted(known, period)}`;
  return `Demand averages ${units(record.mean_demand ?? 0, record)} a ${period}, with a standard deviation of ${units(record.sd_demand ?? 0, record)}. That is from ${which}, ${why[record.window_reason ?? 'setting']}.`;
}

export interface Alternative {
  name: string;
  chosen: boolean;
  cost: number | null;
  margin: number;
  /** The most by which it can exceed the optimum, as a share. */
  gap: number | null;
  rule: string;
}

export function alternatives(
  record: SkuRecord,
  { capped_dual_index: dual }: Background,
  period: string,
): Alternative[] {
  const row = (policy: string, cost: number | null, rule: string, margin = 0): Alternative => ({
    name: POLICY_WORDS[policy],
    chosen: policy === record.policy,
    cost,
    margin,
    gap: cost !== null && record.lower_bound ? Math.max(0, (cost + margin) / record.lower_bound - 1) : null,
    rule,
  });
  const dualRule = dual && {
    policy_express_level: dual.express_level,
    policy_regular_level: dual.regular_level,
    policy_regular_cap: dual.regular_cap,
  };
  return [
    row(
      'capped_dual_index',
      dual?.cost ?? null,
      dualRule ? ruleInWords(record, period, dualRule) : 'Not simulated.',
      dual?.margin,
    ),
    row('tbs', record.tbs_cost, ruleInWords(record, period, baseSurgeRule(record))),
    row('regular_only', record.regular_only_cost, 'Top up from the regular supplier alone.'),
    row('express_only', record.express_only_cost, 'Top up by express alone.'),
  ];
}

/** The arithmetic of today's orders, a sentence for each source. */
export function ordersInWords(
  record: SkuRecord,
  { ordering, on_hand: onHand, findings }: Background,
  period: string,
): string[] {
  if (ordering === null) {
    const why = findings.orders_withheld;
    return [
      why === undefined ? 'No order was worked out, since items has no on_hand for this SKU.' : `Withheld: ${why}.`,
    ];
  }
  const exact = (value: number | null): string => amount(value ?? 0, 7);
  const rounded = (order: number, need: number): string =>
    order > 0 && Math.abs(order - need) > 1e-6 * order
      ? `, rounded from ${exact(need)} to whole units or packs and any minimum`
      : '';
  const {
    express_position: soon,
    express_level: expressLevel,
    total_position: total,
    cap,
    already_ordered: placed,
  } = ordering;
  const within =
    record.express_lead_time === 0 ? `this ${period}` : `within ${counted(record.express_lead_time ?? 0, period)}`;
  const express =
    expressLevel === null
      ? 'Express: none, since this policy never uses it.'
      : `Express: ${exact(onHand)} in stock and ${exact(soon - (onHand ?? 0))} arriving ${within} make ${exact(soon)}, against a level of ${exact(expressLevel)}. Order ${exact(ordering.express)}${rounded(ordering.express, expressLevel - soon)}.`;

  const level = record.policy_regular_level;
  const need = level === null ? Number.POSITIVE_INFINITY : Math.max(0, level - total);
  const room = cap === null ? Number.POSITIVE_INFINITY : Math.max(0, cap - placed);
  const steps = [
    level !== null &&
      `stock and all open orders${ordering.express > 0 ? ', with that express order,' : ''} make ${exact(total)}, against a level of ${exact(level)}`,
    cap !== null &&
      `this ${period}'s ${level === null ? 'standing order' : 'cap'} is ${exact(cap)}${cap === record.policy_regular_cap ? '' : ` (whole lots that average ${units(record.policy_regular_cap ?? 0, record)})`}${placed > 0 ? `, and ${exact(placed)} are ordered already` : ''}`,
  ];
  return [
    express,
    `Regular: ${steps.filter(Boolean).join('; ')}. Order ${exact(ordering.regular)}${rounded(ordering.regular, Math.min(need, room))}.`,
  ];
}
