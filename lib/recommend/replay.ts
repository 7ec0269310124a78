import { meanOf, sdOf } from '../model/distribution/demand.ts';
import { normalDensity, normalQuantile } from '../model/numbers/normal.ts';
import { type Choice, choosePolicy, type Rule } from './policy/choose-policy.ts';
import type { Parameters } from './policy/parameters.ts';

export const REPLAYED = ['recommended', 'tbs', 'regular_only', 'express_only', 'erp'] as const;
export type Replayed = (typeof REPLAYED)[number];

export interface ReplayOptions {
  /** Periods of history before the first order. */
  warmUp: number;
  refitEvery: number;
}

/** Sums over the scored periods. */
export type Outcome = Record<
  'periods' | 'cost' | 'predicted' | 'covered' | 'demand' | 'filled' | 'stock' | 'express' | 'regular',
  number
>;

type Plan = Rule & { cost: number };

/**
 * Lives through a history under each policy. A period's orders come from a fit to the periods before it, and follow
 * the policy's three numbers unrounded. Scoring starts once the first regular order has arrived.
 */
export function replay(
  history: readonly number[],
  parameters: Parameters,
  { warmUp, refitEvery }: ReplayOptions,
): Record<Replayed, Warehouse> {
  const safetyFactor = normalQuantile(
    parameters.backorder_cost / (parameters.backorder_cost + parameters.holding_cost),
  );
  const fit = (periods: number): Choice => choosePolicy(history.slice(0, periods), parameters);
  // The start does not depend on the window, so that backtests with different settings can be compared.
  const start = choosePolicy(history.slice(0, warmUp), { ...parameters, window: 'all', policies: 'tbs' });
  const mean = meanOf(start.problem.demand);
  const safetyStock = start.solution.expressOnly.level - (parameters.express_lead_time + 1) * mean;
  const warehouses = REPLAYED.map(() => new Warehouse(parameters, safetyStock, mean));
  let plans = plansOf(fit(warmUp), parameters, safetyFactor);
  for (let t = warmUp; t < history.length; t++) {
    if (t > warmUp && (t - warmUp) % refitEvery === 0) plans = plansOf(fit(t), parameters, safetyFactor);
    for (const [i, name] of REPLAYED.entries()) warehouses[i].live(plans[name], history[t]);
  }
  return Object.fromEntries(REPLAYED.map((name, i) => [name, warehouses[i]])) as Record<Replayed, Warehouse>;
}

function plansOf(
  { policy, policies, problem }: Choice,
  parameters: Parameters,
  safetyFactor: number,
): Record<Replayed, Plan> {
  const [tbs, regular_only, express_only] = policies;
  // The usual ERP rule: the regular source alone, with mean demand plus a normal safety stock.
  const periods = parameters.regular_lead_time + 1;
  const spread = sdOf(problem.demand) * Math.sqrt(periods);
  const erp = {
    expressLevel: null,
    regularLevel: periods * meanOf(problem.demand) + safetyFactor * spread,
    regularCap: null,
    cost: (parameters.holding_cost + parameters.backorder_cost) * spread * normalDensity(safetyFactor),
  };
  return { recommended: policy, tbs, regular_only, express_only, erp };
}

export class Warehouse {
  readonly outcome: Outcome = {
    periods: 0,
    cost: 0,
    predicted: 0,
    covered: 0,
    demand: 0,
    filled: 0,
    stock: 0,
    express: 0,
    regular: 0,
  };
  readonly orders: { regular: number; express: number }[] = [];
  private readonly parameters: Parameters;
  /** What arrives in this period and in each later one. */
  private readonly arriving: number[];
  private netStock: number;

  constructor(parameters: Parameters, netStock: number, meanOrder: number) {
    this.parameters = parameters;
    this.netStock = netStock;
    this.arriving = new Array<number>(parameters.regular_lead_time).fill(meanOrder);
  }

  live({ expressLevel, regularLevel, regularCap, cost }: Plan, demand: number): void {
    const { parameters, arriving, outcome } = this;
    const position = (periods: number): number => arriving.slice(0, periods).reduce((a, b) => a + b, this.netStock);
    const express = expressLevel === null ? 0 : Math.max(0, expressLevel - position(parameters.express_lead_time + 1));
    arriving[parameters.express_lead_time] += express;
    const room =
      regularLevel === null ? Number.POSITIVE_INFINITY : Math.max(0, regularLevel - position(arriving.length));
    const regular = Math.min(room, regularCap ?? room);
    arriving.push(regular);
    const available = this.netStock + (arriving.shift() ?? 0);
    this.netStock = available - demand;
    if (this.orders.push({ regular, express }) <= parameters.regular_lead_time) return;

    const [stock, short] = [Math.max(0, this.netStock), Math.max(0, -this.netStock)];
    const premium = Math.max(0, parameters.express_cost - parameters.regular_cost);
    outcome.periods++;
    outcome.cost += premium * express + parameters.holding_cost * stock + parameters.backorder_cost * short;
    outcome.predicted += cost;
    outcome.covered += Number(short <= 1e-7 * demand + 1e-9);
    outcome.demand += demand;
    outcome.filled += Math.min(demand, Math.max(0, available));
    outcome.stock += stock;
    outcome.express += express;
    outcome.regular += regular;
  }
}
