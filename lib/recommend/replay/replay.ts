import { meanOf, sdOf } from '../../model/distribution/demand.ts';
import { normalDensity, normalQuantile } from '../../model/numbers/normal.ts';
import { Draws } from '../../model/numbers/random.ts';
import { aimAt, type Rule } from '../../model/rule/aim.ts';
import type { Outlook } from '../../model/rule/outlook.ts';
import { solveProblem } from '../../model/solve.ts';
import { leadTimesOf, longestWait, type SourceTerms } from '../../model/terms/terms.ts';
import { singleSourceRule } from '../../model/terms/under-terms.ts';
import { type Grid, startOf } from '../../time/periods.ts';
import { outlookOf } from '../orders/outlook-of.ts';
import { type Choice, choosePolicy } from '../policy/choose-policy.ts';
import { fitOf } from '../policy/fit.ts';
import { type Parameters, problemOf, termsOf } from '../policy/parameters.ts';
import type { PolicyName } from '../policy/policies.ts';
import { knownDemand } from '../recommend.ts';
import { Warehouse } from './warehouse.ts';

export const REPLAYED = ['recommended', 'tbs', 'regular_only', 'express_only', 'erp'] as const;
export type Replayed = (typeof REPLAYED)[number];

export interface ReplayOptions {
  /** Known periods of history before the first order. */
  warmUp: number;
  refitEvery: number;
}

/** A history on its calendar. NaN is a period of unknown demand. */
export interface Past {
  grid: Grid;
  first: number;
  demand: readonly number[];
}

type Plan = Rule & { cost: number };

/**
 * Lives through a history under each policy. A period's orders come from a fit to the periods before it, through the
 * rule of today's orders. Scoring starts once the first regular order has arrived.
 */
export function replay(
  { grid, first, demand }: Past,
  parameters: Parameters,
  { warmUp, refitEvery }: ReplayOptions,
): Record<Replayed, Warehouse> {
  const start = demand.flatMap((value, t) => (Number.isNaN(value) ? [] : t))[warmUp - 1] + 1;
  const from = { ...grid, orderPeriod: first, asOf: startOf(grid, first) };
  const leadTimes = drawnLeadTimes(parameters, demand.length);
  const warehouses = stockedAsUsual(knownDemand(demand.slice(0, start)), parameters);
  let outlook!: Outlook;
  let plans!: Record<Replayed, Plan>;
  for (let t = start, known = 0; t < demand.length; t++) {
    if ((t - start) % refitEvery === 0) {
      const { sample, terms } = fitOf(knownDemand(demand.slice(0, t)), parameters);
      const choice = choosePolicy(sample, parameters, terms, true);
      [outlook, plans] = [outlookOf(choice, parameters, from), plansOf(choice)];
    }
    // An unknown period passes as it was expected to, so that the calendar stays in step.
    const isKnown = !Number.isNaN(demand[t]);
    const lived = {
      demand: isKnown ? demand[t] : inUnits(outlook.demandOver(t, t + 1), outlook.whole),
      isScored: isKnown && known++ >= parameters.regular_lead_time,
      leadTime: leadTimes[t],
    };
    for (const name of REPLAYED)
      warehouses[name].live(aimAt(plans[name], outlook, t), outlook, plans[name].cost, lived);
  }
  return warehouses;
}

const inUnits = (quantity: number, whole: boolean): number => (whole ? Math.round(quantity) : quantity);

/** The same for every policy, and whatever the demand. */
function drawnLeadTimes(parameters: Parameters, periods: number): number[] {
  const { regular_lead_time: regular, express_lead_time: express } = parameters;
  const round = Int32Array.from(leadTimesOf(regular, express, termsOf(parameters, true)));
  const [draws, leadTimes] = [new Draws([regular]), [] as number[]];
  while (leadTimes.length < periods) {
    draws.shuffle(round);
    leadTimes.push(...round);
  }
  return leadTimes;
}

/** The express-only safety stock and a pipeline of mean orders. No setting changes it, so that backtests can be compared. */
function stockedAsUsual(history: number[], parameters: Parameters): Record<Replayed, Warehouse> {
  const problem = problemOf(history, parameters);
  const [mean, whole] = [meanOf(problem.demand), history.every(Number.isInteger)];
  const safetyStock = solveProblem(problem).expressOnly.level - (parameters.express_lead_time + 1) * mean;
  const after = (periods: number): number => inUnits(safetyStock + periods * mean, whole);
  const due = Array.from({ length: parameters.regular_lead_time }, (_, t) => after(t + 1) - after(t));
  const warehouses = REPLAYED.map((name) => [name, new Warehouse(problem.costs, after(0), due)]);
  return Object.fromEntries(warehouses);
}

/** Where a policy cannot be followed, for want of a source, the recommended one stands in. */
function plansOf({ policy, policies, problem, terms }: Choice): Record<Replayed, Plan> {
  const named = (wanted: PolicyName): Plan => policies.find(({ name }) => name === wanted) ?? policy;
  // The usual ERP rule: the regular source alone, with mean demand plus a normal safety stock.
  const { holding, backorder } = problem.costs;
  const source = terms.regular === null ? 'express' : 'regular';
  const periods = problem.expressLeadTime + (source === 'regular' ? problem.leadTimeDifference : 0) + 1;
  const spread = sdOf(problem.demand) * Math.sqrt(periods + longestWait(terms[source] as SourceTerms) - 1);
  const safetyFactor = normalQuantile(backorder / (backorder + holding));
  const erp = {
    ...singleSourceRule(source, inUnits(periods * meanOf(problem.demand) + safetyFactor * spread, terms.whole)),
    cost: (holding + backorder) * spread * normalDensity(safetyFactor),
  };
  return {
    recommended: policy,
    tbs: named('tbs'),
    regular_only: named('regular_only'),
    express_only: named('express_only'),
    erp,
  };
}
