import { machineFor } from '../kernels/machine.ts';
import { scratchIntegers, scratchSingles } from '../kernels/scratch.ts';

export const LANES = 4;
/** Sums are single floats inside a kernel, so one call is kept this short. */
const MOST_PERIODS_A_CALL = 1024;

/**
 * A capped dual index without its express level, which the overshoot O does not depend on. Each period, with q the
 * regular orders and n the difference of the lead times:
 *
 *     O ← (O + qₜ₋ₙ − D)⁺,      qₜ = min(cap, span − O − qₜ₋₁ − … − qₜ₋ₙ₊₁)
 *
 * A path that starts within the span stays within it, so no order is negative. Quantities are whole numbers of steps.
 */
export interface Shape {
  cap: number;
  /** The regular level less the express level. */
  span: number;
}

/** Means over a stretch of one path. A surprise is a demand less its mean. */
export type Means = Record<(typeof MEANS)[number], number>;
const MEANS = ['express', 'overshoot', 'shortage', 'surprise', 'squaredSurprise', 'overshootTimesSurprise'] as const;

/** Four simulations side by side, which can be taken up again. assembly/paths.ts has their loops. */
export class Paths {
  private readonly leadTimeDifference: number;
  private readonly state: Int32Array;
  private readonly sums = scratchSingles(MEANS.length * LANES);
  private slot = 0;

  constructor(shapes: Shape[], leadTimeDifference: number, seeds: number[] = []) {
    this.leadTimeDifference = leadTimeDifference;
    this.state = scratchIntegers(LANES * (5 + leadTimeDifference));
    for (const [lane, { cap, span }] of shapes.entries()) {
      const order = Math.min(cap, Math.floor(span / leadTimeDifference));
      const head = [cap, span, 0, order * leadTimeDifference, seeds[lane] ?? 0];
      for (let row = 0; row < head.length + leadTimeDifference; row++)
        this.state[LANES * row + lane] = head[row] ?? order;
    }
  }

  /** Runs all paths through the same demands. Adds to `counts[LANES · bin + lane]`, and returns each one's express units. */
  countOvershoots(demands: Int32Array, binShift: number, counts: Int32Array): number[] {
    const machine = machineFor(this.state.byteLength + demands.byteLength + counts.byteLength);
    const [state, from, bins, sums] = [this.state, demands, counts, this.sums].map((array) => machine.addressOf(array));
    const express = new Array<number>(LANES).fill(0);
    this.inCalls(demands.length, (done, periods) => {
      machine.run.countOvershoots(
        state,
        this.leadTimeDifference,
        this.slot,
        from + 4 * done,
        periods,
        binShift,
        bins,
        sums,
      );
      machine.retrieve(this.sums, sums);
      for (let lane = 0; lane < LANES; lane++) express[lane] += this.sums[lane];
    });
    machine.retrieve(this.state, state);
    machine.retrieve(counts, bins);
    return express;
  }

  /** Runs each path through its own draws from `history`. `shortages` is a table by overshoot, whose last entry serves beyond. */
  sample(length: number, history: Int32Array, mean: number, shortages: Float32Array): Means[] {
    const machine = machineFor(this.state.byteLength + history.byteLength + shortages.byteLength);
    const [state, from, table, sums] = [this.state, history, shortages, this.sums].map((array) =>
      machine.addressOf(array),
    );
    const totals = new Array<number>(this.sums.length).fill(0);
    this.inCalls(length, (_, periods) => {
      machine.run.sumCosts(
        state,
        this.leadTimeDifference,
        this.slot,
        from,
        history.length,
        mean,
        periods,
        table,
        shortages.length - 1,
        sums,
      );
      machine.retrieve(this.sums, sums);
      for (let i = 0; i < totals.length; i++) totals[i] += this.sums[i] / length;
    });
    machine.retrieve(this.state, state);
    return [0, 1, 2, 3].map((lane) => {
      const [express, overshoot, shortage, surprise, squaredSurprise, overshootTimesSurprise] = totals.filter(
        (_, i) => i % LANES === lane,
      );
      return { express, overshoot, shortage, surprise, squaredSurprise, overshootTimesSurprise };
    });
  }

  private inCalls(length: number, call: (done: number, periods: number) => void): void {
    for (let done = 0; done < length; done += MOST_PERIODS_A_CALL) {
      const periods = Math.min(MOST_PERIODS_A_CALL, length - done);
      call(done, periods);
      this.slot = (this.slot + periods) % this.leadTimeDifference;
    }
  }
}
