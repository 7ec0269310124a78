import type { Parameters } from '../policy/parameters.ts';

const SHORTEST = 16;
/** Longer windows serve long histories, such as years of days. */
const LONGER = [64, 256];
/** A window must beat the whole history by this many times 1 / periods, which chance seldom does. */
const HURDLE = 1.25;
/** Lots and order days tie up more, so a false alarm costs more. Chance passes this hurdle about once in 200. */
const STRICT_HURDLE = 6;
const CAUTION = 0.15;
/** A longer history with no drift is a sign that none is coming. */
const CAUTION_PERIODS = 104;

/** How many of the last periods are fitted, and why. */
export interface Window {
  periods: number;
  reason: WindowReason;
  /** How far the capped dual index should lean away from commitments to the slow source. */
  caution: number;
}

/** With `auto`, the window whose running mean would have foretold each next period best. */
export function chooseWindow(history: readonly number[], setting: Parameters['window'], hurdle = HURDLE): Window {
  const { length } = history;
  if (setting !== 'auto')
    return { periods: setting === 'all' ? length : Math.min(setting, length), reason: 'setting', caution: 0 };
  if (length <= SHORTEST) return { periods: length, reason: 'stable', caution: 0 };
  let best: Window = { periods: length, reason: 'stable', caution: CAUTION };
  let least = forecastError(history, length) * (1 - hurdle / length);
  for (const periods of [SHORTEST, ...LONGER.filter((longer) => 3 * longer <= length)]) {
    const error = forecastError(history, periods);
    if (error < least) [best, least] = [{ periods, reason: 'drift', caution: CAUTION }, error];
  }
  return best;
}

/** The window for a policy under lots, order days or late ships. */
export function strictWindow(history: readonly number[], usual: Window): Window {
  const window = usual.reason === 'drift' ? chooseWindow(history, 'auto', STRICT_HURDLE) : usual;
  return { ...window, caution: window.caution * Math.min(1, CAUTION_PERIODS / window.periods) };
}

function forecastError(history: readonly number[], periods: number): number {
  let error = 0;
  // Measured from the first demand, so that constant demand has no error at all.
  for (let t = 1, total = 0; t < history.length; t++) {
    error += (history[t] - history[0] - total / Math.min(t, periods)) ** 2;
    total += history[t] - (t >= periods ? history[t - periods] : history[0]);
  }
  return error;
}

export const WINDOW_REASONS = ['setting', 'stable', 'drift'] as const;

type WindowReason = (typeof WINDOW_REASONS)[number];
