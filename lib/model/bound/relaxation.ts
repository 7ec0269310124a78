import { type Lattice, splitDemand } from '../distribution/lattice.ts';
import { newsvendor, type Tail } from '../distribution/newsvendor.ts';
import type { Problem } from '../distribution/problem.ts';
import { type Taps, tapsOf } from '../kernels/convolution.ts';
import { type Machine, machineFor } from '../kernels/machine.ts';
import { scratchDoubles } from '../kernels/scratch.ts';
import { sum } from '../numbers/arrays.ts';
import type { Cut, Query } from './cutting-planes.ts';

/**
 * The relaxed problem behind the lower bound, on one lattice. A position starts at a fixed point, and after each of
 * `horizon` demands is topped up by the same mean amount, with the least spread that allows. Its value at any
 * query is an upper estimate of the bound, and its slopes give prices. assembly/top-ups.ts has the two passes.
 */
export class Relaxation {
  private readonly problem: Problem;
  private readonly horizon: number;
  private readonly step: number;
  private readonly leadTimeDemand: Tail;
  private readonly forward: Taps;
  private readonly backward: Taps;
  private readonly negligibleTail: number;
  /** For each period, the first cell of the position's law and its length. */
  private readonly extents: Float64Array;
  /** The most cells that a law can have. */
  private readonly room: number;

  constructor(problem: Problem, horizon: number, step: number, leadTimeDemand: Tail) {
    this.problem = problem;
    this.horizon = horizon;
    this.step = step;
    this.leadTimeDemand = leadTimeDemand;
    const { mass } = splitDemand(problem.demand, step);
    this.forward = tapsOf(mass, 1);
    this.backward = tapsOf(mass, -1);
    this.extents = scratchDoubles(2 * (horizon + 1));
    this.room = 2 + horizon * mass.length;
    this.negligibleTail = (1e-5 * Math.min(1, problem.costs.backorder / problem.costs.holding)) / horizon;
  }

  /** The query with the best mean position for its express units, and the value there. */
  recentre(query: Query): { query: Query; value: number } {
    const { costs } = this.problem;
    const { level, cost } = newsvendor(this.leadTimeDemand, this.lastPosition(query), costs);
    return {
      query: { ...query, position: query.position + level },
      value: cost + costs.expressPremium * query.express,
    };
  }

  /** The value at a query, the plane that supports the convex objective there, and the prices behind that plane. */
  cut(query: Query): Cut {
    const { step, horizon, leadTimeDemand } = this;
    const { costs } = this.problem;
    const last = this.lastPosition(query);
    const slopes = scratchDoubles(last.mass.length);
    let value = costs.expressPremium * query.express;
    for (let i = 0, here = leadTimeDemand.costAt(last.first * step, costs); i < slopes.length; i++) {
      const next = leadTimeDemand.costAt((last.first + i + 1) * step, costs);
      value += last.mass[i] * here;
      slopes[i] = (next - here) / step;
      here = next;
    }
    const prices = scratchDoubles(horizon);
    const machine = this.machine();
    const [taps, from, to, extents] = [
      machine.addressOf(this.backward),
      machine.addressOf(slopes),
      machine.addressOf(prices),
      machine.addressOf(this.extents),
    ];
    const byPosition = machine.run.carryBack(
      taps,
      this.backward.length / 2,
      horizon,
      from,
      to,
      extents,
      this.room,
      machine.free,
    );
    machine.retrieve(prices, to);
    const byExpress = costs.expressPremium - sum(prices) - horizon * byPosition;
    return { query, value, byPosition, byExpress, prices };
  }

  /** The law of the position after the last demand and top-up. Regular orders still to come count from the start. */
  private lastPosition({ position, express }: Query): Lattice {
    const { step, horizon, extents, forward } = this;
    const { mean } = this.problem.demand;
    const start = position + horizon * (mean - express);
    const machine = this.machine();
    const taps = machine.addressOf(forward);
    const address = machine.addressOf(extents);
    machine.run.spread(
      taps,
      forward.length / 2,
      horizon,
      start / step,
      mean / step,
      express / step,
      this.negligibleTail,
      address,
      this.room,
      machine.free,
    );
    machine.retrieve(extents, address);
    const mass = scratchDoubles(extents[2 * horizon + 1]);
    machine.retrieve(mass, machine.free);
    return { step, first: extents[2 * horizon], mass, mean: position };
  }

  private machine(): Machine {
    return machineFor(8 * (5 * this.room + 3 * this.forward.length + 2 * this.extents.length));
  }
}
