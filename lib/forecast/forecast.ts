import { average, clamp } from '../model/numbers/arrays.ts';
import { Experts } from './experts.ts';
import { LEAST_SELLING_SHARE } from './launch.ts';
import { type Observed, viewsOf } from './views.ts';

/** Days move the rates this many times more slowly than weeks or months do. */
export const paceOf = (isDaily: boolean): number => (isDaily ? 4 : 1);
/** How many of the last errors count, in steps of the pace. */
const ERRORS = 52;
const FIRST_ORIGIN = 3;
/** No forecast is more than this many times the highest demand, but for a promotion or a borrowed season. */
const [MOST_GROWTH, MOST_BORROWED] = [2, 10];

export interface Forecast {
  /** From the period being planned. */
  ahead: number[];
  basis: ('level' | 'trend' | 'season' | 'promotions')[];
  /** The errors of the last forecasts over so many periods, oldest first. */
  errors(periods: number): number[];
  /** The forecasts one period ahead that the last errors belong to, on average. */
  recentMean: number;
  /** The level now, as a share of its mean over those errors. */
  levelShare: number;
  pace: number;
  /** Twice the log-likelihood by which it beat the running mean, one period ahead. */
  edge: number;
  isSparse: boolean;
  /** Whether something is known to be coming that a flat fit cannot have: a promotion, or a borrowed season. */
  isNeeded: boolean;
  uplift: number;
  /** What was forecast for the periods `from` up to `to`, just before the period `origin`. */
  over(origin: number, from: number, to: number): number;
  /** The earliest origin of `over`. */
  firstOrigin: number;
  /** Whether a season or a promotion accounts for a high demand in this period. */
  explains(period: number): boolean;
}

/** Needs some demand. `leadTime` is the longest stretch that errors will be asked for. */
export function forecastOf(observed: Observed, horizon: number, leadTime: number): Forecast {
  const { demand, promos, isDaily } = observed;
  const now = demand.length;
  const pace = paceOf(isDaily);
  const { views, hasWeekdays, uplift, mustBorrow } = viewsOf(observed, now + horizon);
  const end = demand.findLastIndex((value) => value >= 0) + 1;
  const first = Math.min(FIRST_ORIGIN * pace, Math.ceil(end / 3));
  const recent = Math.max(first, end - ERRORS * pace);
  const firstOrigin = Math.max(first, recent - leadTime);
  const experts = new Experts(demand, views, pace, firstOrigin);

  const [forecasts, levels]: number[][] = [[], []];
  let [seen, total, highest, trading, selling, squares, flatSquares] = [0, 0, 0, 0, 0, 0, 0];
  for (let t = 0; t < now; t++) {
    if (Number.isNaN(demand[t])) continue;
    if (t >= recent) {
      forecasts.push(experts.over(t, t, t + 1));
      levels.push(experts.levelAt(t));
      squares += (demand[t] - forecasts[forecasts.length - 1]) ** 2;
      flatSquares += (demand[t] - total / Math.max(1, seen)) ** 2;
      if (views[0].index[t] > 0) trading++;
      if (demand[t] > 0) selling++;
    }
    [seen, total, highest] = [seen + 1, total + demand[t], Math.max(highest, demand[t])];
  }

  const ahead = Array.from({ length: horizon }, (_, h) => {
    const most = highest * (mustBorrow ? MOST_BORROWED : MOST_GROWTH) * (1 + uplift * (promos?.[now + h] ?? 0));
    return Math.min(experts.over(now, now + h, now + h + 1), most) || 0;
  });
  const hasSeason = experts.weightOf(0) < 0.5;
  const basis: Forecast['basis'] = ['level'];
  if (Math.abs(experts.growth(now, horizon)) > 0.03) basis.push('trend');
  if (hasSeason || hasWeekdays) basis.push('season');
  if (uplift > 0.02) basis.push('promotions');
  return {
    ahead,
    basis,
    errors(periods) {
      const errors: number[] = [];
      for (let origin = Math.max(firstOrigin, recent - periods + 1); origin + periods <= end; origin++) {
        let error = -experts.over(origin, origin, origin + periods);
        for (let t = origin; t < origin + periods; t++) error += demand[t];
        if (!Number.isNaN(error)) errors.push(error);
      }
      return errors;
    },
    recentMean: average(forecasts),
    levelShare: clamp(experts.levelAt(now) / average(levels), 0.01, 100) || 1,
    pace,
    edge:
      flatSquares > 1e-18 * highest ** 2
        ? forecasts.length * Math.log(flatSquares / squares)
        : Number.NEGATIVE_INFINITY,
    isSparse: selling < LEAST_SELLING_SHARE * trading,
    isNeeded: (mustBorrow && hasSeason) || (uplift > 0.1 && ahead.some((_, h) => (promos?.[now + h] ?? 0) > 0)),
    uplift,
    over: (origin, from, to) => experts.over(origin, from, Math.min(to, now + horizon)),
    firstOrigin,
    explains: (t) => views.some(({ index }, v) => index[t] > 1.5 && (v === 0 || experts.weightOf(v) > 0.2)),
  };
}
