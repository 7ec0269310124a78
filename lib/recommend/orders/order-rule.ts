import { roundNear } from '../../model/numbers/rounding.ts';
import { pointAfter, startOf, type Timeline } from '../../time/periods.ts';
import type { Rule } from '../policy/choose-policy.ts';
import type { Parameters } from '../policy/parameters.ts';

export type SourceName = 'regular' | 'express';

/** Periods count from the one that is being planned. */
export interface OpenOrder {
  quantity: number;
  dueIn: number;
  /** The due date as a point in time, where one was given. */
  due: number | null;
  placedIn: number | null;
  source: SourceName | null;
}

export interface Situation {
  timeline: Timeline;
  onHand: number;
  openOrders: readonly OpenOrder[];
  /** Whether demand comes in whole units, so that orders must too. */
  whole: boolean;
  /** A typical quantity, beside which a rounding residue is recognised. */
  scale: number;
}

/** Today's orders, and each step on the way to them. */
export interface Orders {
  express_position: number;
  /** The express level that holds today. */
  express_level: number | null;
  express: number;
  /** Net stock plus all open orders, with today's express order. */
  total_position: number;
  /** This period's share of the standing order or the cap, in whole lots. */
  cap: number | null;
  already_ordered: number;
  regular: number;
}

/** How one source takes orders: in multiples of `pack` (0 for any quantity), and not below `least`. */
interface Lots {
  pack: number;
  least: number;
  residue: number;
}

/** Keeps 100 × 0.29 from falling just under 29. */
const DUST = 1e-9;
const tidy = (quantity: number): number => roundNear(quantity, 13);

export function todaysOrders(rule: Rule, parameters: Parameters, situation: Situation): Orders {
  const { timeline, onHand, openOrders } = situation;
  const { express_lead_time: expressLeadTime, regular_lead_time: regularLeadTime } = parameters;
  const total = (counts: (order: OpenOrder) => boolean): number =>
    tidy(openOrders.reduce((sum, order) => sum + (counts(order) ? order.quantity : 0), 0));
  const [regularLots, expressLots] = (['regular', 'express'] as const).map((source) =>
    lotsOf(source, parameters, situation),
  );

  let level = rule.expressLevel;
  if (
    level !== null &&
    rule.regularLevel === null &&
    situation.whole &&
    regularLots.pack === 1 &&
    regularLots.least === 1
  ) {
    // Whole units lag the unrounded standing order by a fraction. The level makes up for it, or rounding costs up to 5%.
    const entered = (timeline.orderPeriod - (regularLeadTime - expressLeadTime) + 1) * (rule.regularCap ?? 0);
    level = Math.ceil(level - (entered - Math.floor(entered + DUST)) - DUST) + 0;
  }
  const expressPosition = tidy(
    onHand +
      total(({ dueIn, placedIn, source }) => dueIn <= expressLeadTime || (source === 'express' && placedIn === 0)),
  );
  const express = level === null ? 0 : roundedUp(level - expressPosition, expressLots);

  const totalPosition = tidy(onHand + total(() => true) + express);
  const cap = rule.regularCap === null ? null : shareOfPeriod(rule.regularCap, timeline.orderPeriod, regularLots);
  const alreadyOrdered = total((order) => isRegularOfThisPeriod(order, parameters, timeline));
  const regular = Math.min(
    rule.regularLevel === null ? Number.POSITIVE_INFINITY : roundedUp(rule.regularLevel - totalPosition, regularLots),
    cap === null ? Number.POSITIVE_INFINITY : roundedDown(cap - alreadyOrdered, regularLots),
  );
  return {
    express_position: expressPosition,
    express_level: level,
    express,
    total_position: totalPosition,
    cap,
    already_ordered: alreadyOrdered,
    regular,
  };
}

/** When an order placed on the day of planning is due. It is never later than the whole periods that were planned with. */
export function dueDate(source: SourceName, parameters: Parameters, timeline: Timeline): number {
  const latest = startOf(timeline, timeline.orderPeriod + parameters[`${source}_lead_time`] + 1) - 1;
  return Math.min(pointAfter(timeline, timeline.asOf, parameters.unrounded[source]), latest);
}

function isRegularOfThisPeriod(
  { source, placedIn, due, dueIn }: OpenOrder,
  parameters: Parameters,
  timeline: Timeline,
): boolean {
  if (source === 'express' || (placedIn !== null && placedIn < 0)) return false;
  const earliest = pointAfter(timeline, startOf(timeline, timeline.orderPeriod), parameters.unrounded.regular);
  const soonest = Math.min(earliest, dueDate('regular', parameters, timeline));
  if (due === null ? dueIn >= parameters.regular_lead_time : due >= soonest) return true;
  return placedIn !== null && (source === 'regular' || dueIn > parameters.express_lead_time);
}

function lotsOf(source: SourceName, parameters: Parameters, { whole, scale }: Situation): Lots {
  const pack = parameters[`${source}_pack_size`] ?? (whole ? 1 : 0);
  const minimum = parameters[`${source}_min_order`] ?? 0;
  const least = pack === 0 ? minimum : tidy(pack * Math.max(1, Math.ceil(minimum / pack - DUST)));
  return { pack, least, residue: Math.min(1e-6 * scale, pack === 0 ? scale : 1e-3 * pack) + DUST * pack };
}

function roundedUp(need: number, { pack, least, residue }: Lots): number {
  if (need <= residue) return 0;
  return Math.max(least, pack === 0 ? roundNear(need, 10) : tidy(pack * Math.ceil((need - residue) / pack)));
}

function roundedDown(room: number, { pack, least, residue }: Lots): number {
  if (room <= residue || room < least - residue) return 0;
  return pack === 0 ? roundNear(room, 10) : tidy(pack * Math.floor((room + residue) / pack));
}

/** A quantity a period, in whole lots that keep its average: q · (⌊(t+1) r / q⌋ − ⌊t r / q⌋). */
function shareOfPeriod(rate: number, period: number, { pack, least }: Lots): number {
  const lot = rate >= least ? pack : least;
  if (lot === 0) return rate;
  const lotsBefore = (t: number): number => Math.floor((t * rate) / lot + DUST);
  return tidy(lot * (lotsBefore(period + 1) - lotsBefore(period)));
}
