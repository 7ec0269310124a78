import { amount, counted, percent } from '../../messages/words.ts';
import { roundNear } from '../../model/numbers/rounding.ts';
import { choosePolicy, type Policy, type PolicyInputs } from './choose-policy.ts';
import { type Economics, outOfRange } from './parameters.ts';

export interface WhatIf {
  change: string;
  policy: Policy;
}

type Variant = [change: string, Partial<Economics>];

/** The policy for the same fitted demand, with the express price, the regular lead time or the service level moved. */
export function whatIfs(history: number[], economics: PolicyInputs, period: string): WhatIf[] {
  const {
    regular_cost: price,
    regular_lead_time: leadTime,
    holding_cost: holding,
    backorder_cost: backorder,
  } = economics;
  const premium = economics.express_cost - price;
  const premiums = premium > 0 ? [premium / 2, 2 * premium] : [0.1 * price || holding];
  const stride = Math.ceil(leadTime / 4);
  const shortage = holding / (holding + backorder);
  const variants: Variant[] = [
    ...premiums.map(
      (more): Variant => [`Express costs ${amount(price + more, 5)}`, { express_cost: roundNear(price + more, 12) }],
    ),
    ...[leadTime - stride, leadTime + stride]
      .filter((periods) => periods > economics.express_lead_time)
      .map((periods): Variant => [`Regular takes ${counted(periods, period)}`, { regular_lead_time: periods }]),
    ...[Math.min(2 * shortage, (1 + shortage) / 2), shortage / 2].map(
      (share): Variant => [
        `Service level ${percent(1 - share)}`,
        { backorder_cost: roundNear((holding * (1 - share)) / share, 10) },
      ],
    ),
  ];
  return variants
    .filter(([, changed]) => outOfRange({ ...economics, ...changed }) === undefined)
    .map(([change, changed]) => ({ change, policy: choosePolicy(history, { ...economics, ...changed }).policy }));
}
