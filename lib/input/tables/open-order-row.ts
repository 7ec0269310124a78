import { quoted } from '../../messages/words.ts';
import type { OpenOrder } from '../../recommend/orders/order-book.ts';
import { periodOf, type Timeline } from '../../time/periods.ts';
import { inRange, notNegative, oneOf } from '../settings/parameter-values.ts';
import { type Cell, textOf, ValueError } from '../values/cells.ts';
import { cellReader, readPoint } from './side-cells.ts';
import type { SideRow } from './side-table.ts';

/** No supplier takes this long, so such a date is a slip, and it would hold back real orders for ever. */
const MOST_DAYS_AHEAD = 3650;

const NOT_OPEN = /^(cancel|closed|complete|deleted|void|rejected|(fully )?received|delivered|storniert|erledigt)/i;

const periods = inRange(
  (count) => Number.isInteger(count) && Math.abs(count) <= 5000,
  'give whole periods, with 0 for this one',
);

/** One row of open orders. Throws `ValueError` with the whole message. */
export function readOpenOrder(row: SideRow, timeline: Timeline): OpenOrder {
  const { cells } = row;
  const read = cellReader(row);
  const point = (cell: Cell): number => {
    const when = readPoint(cell, row, timeline);
    if (when > timeline.asOf + MOST_DAYS_AHEAD) throw new ValueError('it is over ten years ahead; correct it');
    return when;
  };
  if (NOT_OPEN.test(textOf(cells.status)))
    throw new ValueError(`its status is ${quoted(cells.status)}; leave out orders that are no longer open`);
  const quantity = read('quantity', notNegative);
  if (quantity === null) throw new ValueError('the quantity is blank; give what has not yet been received');
  const [due, placed, dueIn] = [read('due_date', point), read('order_date', point), read('due_in', periods)];
  const byDate = due === null ? null : periodOf(timeline, due) - timeline.orderPeriod;
  if (byDate !== null && dueIn !== null && byDate !== dueIn)
    throw new ValueError('due_date and due_in disagree; leave one blank');
  const arrival = byDate ?? dueIn;
  if (arrival === null) throw new ValueError('it has no due_date or due_in; give one');
  return {
    quantity,
    dueIn: arrival,
    due,
    placedIn: placed === null ? null : periodOf(timeline, placed) - timeline.orderPeriod,
    source: read('source', sourceOf),
  };
}

/** A supplier's name says nothing here, and the due date then decides. */
function sourceOf(cell: Cell): OpenOrder['source'] {
  return /^(regular|express)$/i.test(textOf(cell)) ? oneOf('regular', 'express')(cell, null) : null;
}
