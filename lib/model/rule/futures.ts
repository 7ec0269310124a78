import { scratchDoubles, scratchIntegers } from '../kernels/scratch.ts';
import { clamp, nthSmallest, zeros } from '../numbers/arrays.ts';
import { normalQuantile } from '../numbers/normal.ts';
import { Draws } from '../numbers/random.ts';
import { aimAt, errorScale, type Rule } from './aim.ts';
import { DUST } from './lots.ts';
import type { Outlook, SourceName } from './outlook.ts';
import { type Book, ordersFor } from './rule.ts';

/** Enough for a chance within about 0.02, since each period's draws are spread evenly over the errors. */
const PATHS = 128;
const [LOW, HIGH] = [12, 115];
const GOLDEN = 0.6180339887;
const BIASES = Array.from({ length: PATHS }, (_, i) => normalQuantile((i + 0.5) / PATHS));

/** Where the paths start, and what moves them. */
export interface Prospect {
  /** Undefined where nothing will be ordered. */
  rule: Rule | undefined;
  outlook: Outlook;
  netStock: number;
  /** Open orders by the period in which they are due. */
  due: readonly number[];
  today: Record<SourceName, number>;
  /** The share of the first period that is still to come. */
  remaining: number;
  /** Equally likely demands about the outlook's mean, ascending. */
  demands: Float64Array;
  /** The spread of an error that lasts through all periods. */
  lasting: number;
  leadTimes: readonly number[];
}

/** By period, over all paths: the mean orders and shortage, the chance of one, and the 10% and 90% points of the stock. */
export type Futures = Record<SourceName | 'shortage' | 'chance' | 'low' | 'high', Float64Array>;

/** Follows the rule through many futures. They depend on nothing but the prospect. */
export function futuresOf(prospect: Prospect, periods: number): Futures {
  const { rule, outlook, today, leadTimes } = prospect;
  const { express, regular } = outlook;
  const [regulars, expresses, shortage, chance, low, high] = [0, 1, 2, 3, 4, 5].map(() => zeros(periods));
  const draws = new Draws([outlook.mean, outlook.sd]);
  const width = periods + leadTimes[leadTimes.length - 1] + regular.mostServed + outlook.lateness;
  const order = scratchIntegers(PATHS).map((_, i) => i);
  const leadTimeOf = (path: number): number => leadTimes[Math.floor(((order[path] + 0.5) * leadTimes.length) / PATHS)];
  const [dues, stocks, sorted] = [
    scratchDoubles(PATHS * width),
    scratchDoubles(PATHS).fill(prospect.netStock),
    scratchDoubles(PATHS),
  ];
  for (const [dueIn, quantity] of prospect.due.slice(0, width).entries()) {
    if (quantity === 0) continue;
    // A date within the express lead time is trusted. A later one is as unsure as a lead time.
    const isUnsure = leadTimes.length > 1 && dueIn > Math.min(express.leadTime, leadTimes[0] - 1);
    if (isUnsure) draws.shuffle(order);
    for (let path = 0; path < PATHS; path++) {
      const at = isUnsure
        ? clamp(dueIn + leadTimeOf(path) - regular.leadTime, Math.min(dueIn, express.leadTime + 1), width - 1)
        : dueIn;
      dues[path * width + at] += quantity;
    }
  }

  const book: Book = { netStock: 0, due: dues, now: 0, placed: 0, skipped: [] };
  for (let t = 0; t < periods; t++) {
    const aim = t > 0 && rule ? aimAt(rule, outlook, t) : undefined;
    if (leadTimes.length > 1) draws.shuffle(order);
    for (let path = 0; path < PATHS && (aim || t === 0); path++) {
      book.netStock = stocks[path];
      book.now = path * width + t;
      const orders = aim ? ordersFor(aim, outlook, book) : today;
      dues[book.now + express.leadTime] += orders.express;
      dues[book.now + leadTimeOf(path)] += orders.regular;
      regulars[t] += orders.regular / PATHS;
      expresses[t] += orders.express / PATHS;
    }
    draws.shuffle(order);
    meetDemand(prospect, t, order, stocks);
    for (let path = 0; path < PATHS; path++) {
      stocks[path] += dues[path * width + t];
      if (stocks[path] > -1e-7 * outlook.mean - DUST) continue;
      chance[t] += 1 / PATHS;
      shortage[t] -= stocks[path] / PATHS;
    }
    sorted.set(stocks);
    [low[t], high[t]] = [nthSmallest(sorted, LOW), nthSmallest(sorted, HIGH)];
  }
  return { regular: regulars, express: expresses, shortage, chance, low, high };
}

function meetDemand(
  { outlook, remaining, demands, lasting }: Prospect,
  t: number,
  order: Int32Array,
  stocks: Float64Array,
): void {
  const { mean, whole } = outlook;
  const share = t === 0 ? remaining : 1;
  const forecast = outlook.demandOver(t, t + 1);
  const scale = Math.sqrt(share) * errorScale(forecast / mean);
  // The strata move on in each period, so that a rare demand gets its share of draws.
  const jitter = (0.5 + t * GOLDEN) % 1;
  for (let path = 0; path < PATHS; path++) {
    const error =
      demands[Math.floor(((order[path] + jitter) * demands.length) / PATHS)] - mean + lasting * BIASES[path];
    const demand = Math.max(0, share * forecast + scale * error);
    stocks[path] -= whole ? Math.floor(demand + ((path * GOLDEN + jitter) % 1) * (1 - 2e-6) + 1e-6) : demand;
  }
}
