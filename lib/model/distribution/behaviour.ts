import { clamp } from '../numbers/arrays.ts';
import { roundNear } from '../numbers/rounding.ts';
import { type Demand, meanOf, sdOf } from './demand.ts';
import { type Lattice, splitDemand, sumOfCopies } from './lattice.ts';
import { Tail } from './newsvendor.ts';

export interface Behaviour {
  expressShare: number;
  /** The share of periods that end without a shortage. */
  serviceLevel: number;
  /** The share of demand that is met from stock at once. */
  fillRate: number;
  /** Stock at the end of a period, in the history's own unit. */
  meanOnHand: number;
}

/** A period's net stock is level + offset, less `earlierDemand` as it starts and less `leadTimeDemand` as it ends. */
export interface NetStock {
  leadTimeDemand: Tail;
  earlierDemand: Tail;
  level: number;
  offset: Lattice;
}

export function demandOfPeriods(demand: Demand, step: number, periods: number): Tail {
  return new Tail(sumOfCopies(splitDemand(demand, step), periods));
}

/** Rounded as it is published. `express` is the mean express order, in terms of X as the stock is. */
export function behaviourOf(demand: Demand, stock: NetStock, express: number): Behaviour {
  const { leadTimeDemand, earlierDemand, level, offset } = stock;
  // A period's constant demand is not in X, but the stock that serves it is there when the period starts.
  const shortAtStart = earlierDemand.shortage(level + demand.minimum / demand.unit, offset);
  const shortAtEnd = leadTimeDemand.shortage(level, offset);
  const meanDemand = meanOf(demand) / demand.unit;
  return {
    expressShare: roundNear(Math.min(1, express / meanDemand), 6),
    serviceLevel: roundNear(Math.max(0, 1 - leadTimeDemand.chanceAbove(level, offset)), 7, 1),
    fillRate: roundNear(clamp(1 - (shortAtEnd - shortAtStart) / meanDemand, 0, 1), 7, 1),
    meanOnHand: roundNear(demand.unit * leadTimeDemand.leftover(level, offset), 7, sdOf(demand) || demand.minimum),
  };
}
