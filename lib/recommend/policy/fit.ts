import { anyBinds, type Terms } from '../../model/terms/terms.ts';
import type { Sample } from './choose-policy.ts';
import { type Parameters, termsOf } from './parameters.ts';
import type { Window } from './window.ts';
import { chooseWindow, strictWindow } from './window.ts';

/** What is made of a SKU's history, before any policy is sought. */
export interface Fit {
  /** The periods of the paper's columns. */
  window: Window;
  terms: Terms;
  sample: Sample;
}

/** `history` is the known demand, oldest first. */
export function fitOf(history: readonly number[], parameters: Parameters): Fit {
  const terms = termsOf(parameters, history.every(Number.isInteger));
  const window = chooseWindow(history, parameters.window);
  const { periods, caution } = anyBinds(terms) ? strictWindow(history, window) : window;
  return { window, terms, sample: { demands: history.slice(-periods), caution } };
}
