import type { Aim } from './aim.ts';
import { expedite } from './expedite.ts';
import { capInLots, roundedDown, roundedUp, tidy } from './lots.ts';
import type { Outlook } from './outlook.ts';

/** Stock and open orders, as a period starts. */
export interface Book {
  netStock: number;
  /** What is due in each period, with this one at `now`. Beyond its end nothing is due. */
  due: ArrayLike<number>;
  now: number;
  /** The regular order that has been placed in this period already. It is in `due` too. */
  placed: number;
  /** The demand of each period since a regular order could first have followed the last one, oldest first. */
  skipped: readonly Skipped[];
}

export interface Skipped {
  demand: number;
  wasOpen: boolean;
}

/** A period's orders, and each step on the way to them. */
export interface Orders {
  /** The position and the level of that period of the express cover in which the need is greatest. */
  express_position: number;
  express_level: number | null;
  express_cover: number;
  express: number;
  /** Net stock plus what is due within the regular cover, with this period's express order. */
  total_position: number;
  regular_level: number | null;
  /** Null where no regular order can be placed. */
  regular_cover: number | null;
  /** In whole lots, and with what is made up for skipped periods. */
  cap: number | null;
  made_up: number;
  already_ordered: number;
  regular: number;
}

/** Net stock plus what is due within so many periods. */
function positionOf({ netStock, due, now }: Book, periods: number): number {
  let position = netStock;
  for (let at = now, end = Math.min(due.length, now + periods); at < end; at++) position += due[at];
  return position;
}

/** The one rule behind today's orders, the projection and the backtest. */
export function ordersFor(aim: Aim, outlook: Outlook, book: Book): Orders {
  const { regular, express } = outlook;
  const scale = Math.max(outlook.mean, outlook.sd);
  const orders: Orders = {
    express_position: positionOf(book, express.leadTime + 1),
    express_level: null,
    express_cover: express.leadTime + 1,
    express: 0,
    total_position: positionOf(book, (aim.regular?.cover ?? regular.leadTime + 1) + outlook.lateness),
    regular_level: aim.regular?.level ?? null,
    regular_cover: aim.regular?.cover ?? null,
    cap: null,
    made_up: 0,
    already_ordered: book.placed,
    regular: 0,
  };

  let need = Number.NEGATIVE_INFINITY;
  for (let k = 0, position = orders.express_position; k < aim.expressLevels.length; k++) {
    if (k > 0) position += book.due[book.now + express.leadTime + k] ?? 0;
    if (aim.expressLevels[k] - position < need) continue;
    need = aim.expressLevels[k] - position;
    orders.express_position = position;
    orders.express_level = aim.expressLevels[k];
    orders.express_cover = express.leadTime + k + 1;
  }
  orders.express = roundedUp(need, express, scale);
  if (aim.emergency !== undefined && orders.express_position < aim.emergency.ceiling) {
    const positionAfter = (periods: number): number => positionOf(book, periods);
    const regularNeed = (orders.regular_level ?? Number.POSITIVE_INFINITY) - orders.total_position;
    orders.express = expedite(aim.emergency, outlook, positionAfter, regularNeed);
  }

  orders.total_position += orders.express;
  if (aim.regular === undefined) return orders;
  const { level, cap } = aim.regular;
  orders.regular = level === null ? Number.POSITIVE_INFINITY : roundedUp(level - orders.total_position, regular, scale);
  if (cap === null) return orders;
  if (level !== null && book.skipped.length > 0)
    orders.made_up = madeUp(book.skipped, level - orders.total_position + book.placed, cap);
  orders.cap = capInLots(cap + orders.made_up, regular);
  orders.regular = Math.min(orders.regular, roundedDown(orders.cap - book.placed, regular, scale));
  return orders;
}

/**
 * What the rule would have ordered in the periods that went without a regular order. Each one's need is today's, less
 * the demand since. So a buyer who follows the rule every period has nothing to make up.
 */
function madeUp(skipped: readonly Skipped[], need: number, cap: number): number {
  let needThen = skipped.reduce((left, { demand }) => left - demand, need);
  let missed = 0;
  for (const { demand, wasOpen } of skipped) {
    if (wasOpen) missed = Math.max(missed, Math.min(missed + cap, needThen));
    needThen += demand;
  }
  return tidy(missed);
}
