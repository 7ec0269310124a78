import type { Costs } from '../../model/distribution/problem.ts';
import type { Aim } from '../../model/rule/aim.ts';
import type { Outlook } from '../../model/rule/outlook.ts';
import { type Book, ordersFor } from '../../model/rule/rule.ts';

/** Sums over the scored periods. */
export type Outcome = Record<
  'periods' | 'cost' | 'covered' | 'demand' | 'filled' | 'stock' | 'express' | 'regular',
  number
>;

/** One period to live through. */
export interface Lived {
  demand: number;
  isScored: boolean;
  /** How long a regular order of this period takes. */
  leadTime: number;
}

/** Stock under one policy, period by period. */
export class Warehouse {
  readonly outcome: Outcome = {
    periods: 0,
    cost: 0,

    covered: 0,
    demand: 0,
    filled: 0,
    stock: 0,
    express: 0,
    regular: 0,
  };
  /** Each period's orders, and the net stock at its end. */
  readonly periods: { regular: number; express: number; stock: number }[] = [];
  private readonly costs: Costs;
  private readonly book: Book & { due: number[] };

  /** `due` is what arrives in the first period and in each later one. */
  constructor(costs: Costs, netStock: number, due: readonly number[]) {
    this.costs = costs;
    this.book = { netStock, due: [...due], now: 0, placed: 0, skipped: [] };
  }

  live(aim: Aim, outlook: Outlook, { demand, isScored, leadTime }: Lived): void {
    const { book, costs, outcome } = this;
    const { regular, express } = ordersFor(aim, outlook, book);
    while (book.due.length <= book.now + Math.max(leadTime, outlook.express.leadTime)) book.due.push(0);
    book.due[book.now + outlook.express.leadTime] += express;
    book.due[book.now + leadTime] += regular;
    const available = book.netStock + book.due[book.now++];
    book.netStock = available - demand;
    this.periods.push({ regular, express, stock: book.netStock });
    if (!isScored) return;

    const [stock, short] = [Math.max(0, book.netStock), Math.max(0, -book.netStock)];
    outcome.periods++;
    outcome.cost += costs.expressPremium * express + costs.holding * stock + costs.backorder * short;

    outcome.covered += Number(short <= 1e-7 * demand + 1e-9);
    outcome.demand += demand;
    outcome.filled += Math.min(demand, Math.max(0, available));
    outcome.stock += stock;
    outcome.express += express;
    outcome.regular += regular;
  }
}

export const inUnits = (quantity: number, whole: boolean): number => (whole ? Math.round(quantity) : quantity);

/** `stocked` is the stock plus what arrives within so many periods, up to `periods`. */
export function stockedWarehouse(
  costs: Costs,
  stocked: (periods: number) => number,
  periods: number,
  whole: boolean,
): Warehouse {
  const after = (t: number): number => inUnits(stocked(t), whole);
  return new Warehouse(
    costs,
    after(0),
    Array.from({ length: periods }, (_, t) => after(t + 1) - after(t)),
  );
}
