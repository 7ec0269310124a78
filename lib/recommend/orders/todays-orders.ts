import type { Finding } from '../../messages/codes.ts';
import { amount, counted } from '../../messages/words.ts';
import { meanOf, sdOf } from '../../model/distribution/demand.ts';
import type { Timeline } from '../../time/periods.ts';
import type { Choice } from '../policy/choose-policy.ts';
import type { Parameters } from '../policy/parameters.ts';
import { type OpenOrder, type Orders, todaysOrders } from './order-rule.ts';

/** What is on order for one SKU and location, or why that is not known. */
export interface OnOrder {
  orders: OpenOrder[];
  unknown?: string | undefined;
}

export interface Today {
  timeline: Timeline;
  onOrder: OnOrder;
}

/** Today's orders for a SKU with known stock, unless they cannot be trusted; and what its stock gives cause to say. */
export function decideOrders(
  { problem, policy }: Choice,
  parameters: Parameters,
  { timeline, onOrder }: Today,
  { onHand, whole, warnings }: { onHand: number; whole: boolean; warnings: Finding[] },
): { orders?: Orders; findings: Finding[] } {
  const findings: Finding[] = [];
  const overdue = onOrder.orders.filter(
    ({ due, dueIn, quantity }) => quantity > 0 && (due === null ? dueIn < 0 : due < timeline.asOf),
  );
  const unitsIn = (orders: OpenOrder[]): number => orders.reduce((total, { quantity }) => total + quantity, 0);
  if (overdue.length > 0) {
    const message = `${counted(overdue.length, 'open order')} for ${amount(unitsIn(overdue))} in all should have arrived, and counts as due now`;
    findings.push({ code: 'overdue_order', message });
  }

  const [mean, sd] = [meanOf(problem.demand), sdOf(problem.demand)];
  const usual = Math.max(
    0,
    policy.regularLevel ?? (policy.expressLevel ?? 0) + problem.leadTimeDifference * (policy.regularCap ?? 0),
  );
  const largestLot = Math.max(
    ...[
      parameters.regular_pack_size,
      parameters.express_pack_size,
      parameters.regular_min_order,
      parameters.express_min_order,
    ].map((size) => size ?? 0),
  );
  const position = onHand + unitsIn(onOrder.orders);
  if (position > 2 * (usual + sd) + largestLot + Number(whole)) {
    const standing = policy.name === 'tbs' && policy.regularCap ? ', and the standing order goes on' : '';
    const message = `stock and open orders come to ${amount(position)}, where the policy needs about ${amount(usual)}${standing}`;
    findings.push({ code: 'excess_stock', message });
  }

  const doubt =
    onOrder.unknown ?? warnings.find(({ code }) => code === 'stale_data' || code === 'demand_stopped')?.message;
  if (doubt !== undefined) return { findings: [...findings, { code: 'orders_withheld', message: doubt }] };
  const situation = { timeline, onHand, openOrders: onOrder.orders, whole, scale: Math.max(mean, sd) };
  return { orders: todaysOrders(policy, parameters, situation), findings };
}
