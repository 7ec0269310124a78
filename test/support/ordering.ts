import { fitOf } from '../../lib/recommend/fitting/fit.ts';
import { outlookOf } from '../../lib/recommend/orders/outlook-of.ts';
import { todaysOrders } from '../../lib/recommend/orders/todays-orders.ts';
import { choosePolicy } from '../../lib/recommend/policy/choose-policy.ts';
import { timelineAt } from './parameters.ts';

export const open = (quantity, dueIn, more = {}) => ({
  quantity,
  dueIn,
  due: null,
  placedIn: null,
  source: null,
  ...more,
});

export function choiceFor(history, parameters) {
  const { sample, terms } = fitOf({ grid: timelineAt(0), first: 0, demand: history }, parameters, history.length);
  return choosePolicy(sample, parameters, terms);
}

/** Today's orders under a rule, in numbered periods. */
export function ordersUnder(rule, choice, parameters, { onHand = 0, openOrders = [], period = 0, demand = [] }) {
  const timeline = timelineAt(period);
  const situation = { timeline, freeStock: onHand, openOrders, demand, soldSoFar: 0 };
  return todaysOrders(
    rule,
    parameters,
    outlookOf(choice, { ahead: undefined, end: Number.POSITIVE_INFINITY }, parameters, timeline),
    situation,
  );
}
