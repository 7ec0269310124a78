import type { Finding } from '../../messages/codes.ts';
import { amount, counted } from '../../messages/words.ts';
import { aimAt, type Rule } from '../../model/rule/aim.ts';
import { tidy } from '../../model/rule/lots.ts';
import { nextOpening, type Outlook, type SourceName } from '../../model/rule/outlook.ts';
import { type Orders, ordersFor } from '../../model/rule/rule.ts';
import { pointLabel } from '../../time/periods.ts';
import type { Parameters } from '../policy/parameters.ts';
import type { Policy } from '../policy/policies.ts';
import { bookOf, type OpenOrder, type Situation } from './order-book.ts';
import { orderPointIn } from './outlook-of.ts';

/** What is on order for one SKU and location, or why that is not known. */
export interface OnOrder {
  orders: OpenOrder[];
  unknown?: string | undefined;
}

/** The rule's steps, with what was added back for this period's sales and each source's next order day unless it is today. */
export interface TodaysOrders extends Orders {
  sold: number;
  regular_date: string | number | null;
  express_date: string | number | null;
}

export function todaysOrders(rule: Rule, parameters: Parameters, outlook: Outlook, situation: Situation): TodaysOrders {
  const { timeline } = situation;
  const book = bookOf(situation, parameters, outlook);
  const orders = ordersFor(aimAt(rule, outlook, 0), outlook, book);
  const dateOf = (source: SourceName): string | number | null => {
    if ((parameters.sources ?? source) !== source) return null;
    const point = orderPointIn(parameters, source, timeline, nextOpening(outlook[source], 0));
    return point === undefined || point === timeline.asOf ? null : pointLabel(timeline, point);
  };
  return {
    ...orders,
    express_position: tidy(orders.express_position),
    total_position: tidy(orders.total_position),
    sold: book.sold,
    regular_date: dateOf('regular'),
    express_date: dateOf('express'),
  };
}

/** What a SKU's stock and open orders give cause to say. `today` has the three numbers that hold today. */
export function stockWarnings(
  today: Policy,
  outlook: Outlook,
  { timeline, freeStock, openOrders }: Situation,
): Finding[] {
  const findings: Finding[] = [];
  const overdue = openOrders.filter(
    ({ due, dueIn, quantity }) => quantity > 0 && (due === null ? dueIn < 0 : due < timeline.asOf),
  );
  const unitsIn = (orders: readonly OpenOrder[]): number => orders.reduce((total, { quantity }) => total + quantity, 0);
  if (overdue.length > 0) {
    const message = `${counted(overdue.length, 'open order')} for ${amount(unitsIn(overdue))} in all should have arrived, and counts as due now`;
    findings.push({ code: 'overdue_order', message });
  }

  const { regular, express, sd, whole } = outlook;
  const standingOrders = (regular.leadTime - express.leadTime) * (today.regularCap ?? 0);
  const usual = Math.max(0, today.regularLevel ?? (today.expressLevel ?? 0) + standingOrders);
  const position = freeStock + unitsIn(openOrders);
  if (position > 2 * (usual + sd) + Math.max(regular.least, express.least, Number(whole))) {
    const standing = today.name === 'tbs' && today.regularCap ? ', and the standing order goes on' : '';
    const message = `stock and open orders come to ${amount(position)}, where the policy needs about ${amount(usual)}${standing}`;
    findings.push({ code: 'excess_stock', message });
  }
  return findings;
}
