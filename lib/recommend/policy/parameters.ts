import { empiricalDemand } from '../../model/distribution/demand.ts';
import type { Problem } from '../../model/distribution/problem.ts';
import { roundNear } from '../../model/numbers/rounding.ts';
import type { Duration } from '../../time/periods.ts';

/** The six numbers that, with a demand history, make a problem. All are per period. */
export interface Economics {
  regular_cost: number;
  express_cost: number;
  regular_lead_time: number;
  express_lead_time: number;
  holding_cost: number;
  backorder_cost: number;
}

/** One SKU's parameters, resolved. */
export interface Parameters extends Economics {
  window: 'auto' | 'all' | number;
  policies: 'all' | 'tbs';
  /** The lead times before they were rounded up to whole periods. */
  unrounded: { regular: Duration; express: Duration };
  on_hand?: number | undefined;
  regular_pack_size?: number | undefined;
  express_pack_size?: number | undefined;
  regular_min_order?: number | undefined;
  express_min_order?: number | undefined;
}

const MOST_LEAD_TIME = 1000;
export const MOST_MAGNITUDE = 1e12;
const MOST_COST_RATIO = 1e7;

/** Why the model cannot take these numbers, if so. Lead times in the wrong order are the caller's to report. */
export function outOfRange(economics: Economics): string | undefined {
  const { holding_cost: holding, backorder_cost: backorder, regular_lead_time: leadTime } = economics;
  if (leadTime > MOST_LEAD_TIME) {
    return `regular_lead_time is ${leadTime} periods, over the limit of ${MOST_LEAD_TIME}; check its unit, or plan in longer periods`;
  }
  const premium = economics.express_cost - economics.regular_cost;
  if (Math.max(holding, backorder, premium) > MOST_COST_RATIO * Math.min(holding, backorder)) {
    return `holding_cost (${holding}), backorder_cost (${backorder}) and the express premium (${premium}) are over ten million times apart; check their units`;
  }
  return undefined;
}

export function problemOf(history: ArrayLike<number>, economics: Economics): Problem {
  // Rounded at the size of the prices, so that 10.3 − 10.1 is 0.2.
  const premium = roundNear(economics.express_cost - economics.regular_cost, 14, economics.express_cost);
  return {
    demand: empiricalDemand(history),
    costs: {
      holding: economics.holding_cost,
      backorder: economics.backorder_cost,
      expressPremium: Math.max(0, premium),
    },
    expressLeadTime: economics.express_lead_time,
    leadTimeDifference: economics.regular_lead_time - economics.express_lead_time,
  };
}
