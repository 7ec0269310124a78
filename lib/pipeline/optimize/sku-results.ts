import { Skip } from '../../input/tables/skip.ts';
import { messageOf } from '../../messages/errors.ts';
import type { Problems } from '../../messages/problems.ts';
import { sum } from '../../model/numbers/arrays.ts';
import { roundNear } from '../../model/numbers/rounding.ts';
import type { SkuHistory } from '../../output/files/histories-file.ts';
import { type OrderLine, orderValue } from '../../output/files/orders-file.ts';
import { dueDate } from '../../recommend/orders/order-rule.ts';
import type { Parameters } from '../../recommend/policy/parameters.ts';
import { type Recommendation, recommend } from '../../recommend/recommend.ts';
import { newRecord, type SkuRecord } from '../../recommend/record.ts';
import { periodLabel, pointLabel, type Timeline } from '../../time/periods.ts';
import { knownDemand, noteFindings, type SkuInput } from '../shard/shard-inputs.ts';

/** All that the output files say of one SKU. */
export interface SkuResults {
  record: SkuRecord;
  history: SkuHistory;
  orders: OrderLine[];
  /** What a period's demand costs to buy, plus the policy's cost, as far as those are known. */
  stake: number;
}

export function solverFailed(error: unknown): Skip {
  return new Skip('solver_failed', `the solver failed (${messageOf(error)}); please report this`);
}

export function resultsOfSku(input: SkuInput, timeline: Timeline, problems: Problems): SkuResults {
  const { sku, location, series, resolved, onOrder } = input;
  const known = series === undefined ? [] : knownDemand(series);
  let { skip } = input;
  let planned: Recommendation | undefined;
  try {
    if (series && resolved) planned = recommend(input, known, resolved.parameters, { timeline, onOrder });
  } catch (error) {
    skip = solverFailed(error);
  }
  const { warnings, simulated } = planned ?? { warnings: input.warnings };
  noteFindings(problems, input, warnings, skip);
  const record =
    planned?.record ??
    newRecord({ sku, location, status: 'skipped', reason: skip?.message, warnings: warnings.map(({ code }) => code) });
  const { unrounded: _, on_hand, ...parameters } = resolved?.parameters ?? {};
  const history: SkuHistory = {
    sku,
    location,
    first_period: series === undefined ? null : periodLabel(timeline, series.first),
    // JSON writes NaN as null.
    demand: series?.values ?? [],
    on_hand: on_hand ?? null,
    open_orders: onOrder.orders.map(({ quantity, dueIn, placedIn, source }) => ({
      quantity,
      due_in: dueIn,
      placed_in: placedIn,
      source,
    })),
    parameters,
    sources: resolved?.sources ?? {},
    findings: Object.fromEntries([...(skip ? [skip] : []), ...warnings].map(({ code, message }) => [code, message])),
    capped_dual_index:
      simulated === undefined
        ? null
        : {
            express_level: simulated.expressLevel,
            regular_level: simulated.regularLevel,
            regular_cap: simulated.regularCap,
            cost: simulated.cost,
            margin: simulated.margin,
          },
    ordering: planned?.orders ?? null,
  };
  // A SKU that is skipped, or has stopped selling, still matters by what it used to sell.
  const mean = record.mean_demand || sum(known) / Math.max(1, known.length);
  return {
    record,
    history,
    stake: roundNear(mean * (input.price ?? 0) + (record.policy_cost ?? 0), 6),
    orders: resolved && planned?.orders ? orderLines(record, resolved.parameters, timeline) : [],
  };
}

function orderLines(record: SkuRecord, parameters: Parameters, timeline: Timeline): OrderLine[] {
  return (['regular', 'express'] as const)
    .filter((source) => record[`order_${source}`])
    .map((source) => ({
      source,
      quantity: record[`order_${source}`] ?? 0,
      value: orderValue(record, source),
      order_date: pointLabel(timeline, timeline.asOf),
      due_date: pointLabel(timeline, dueDate(source, parameters, timeline)),
    }));
}
