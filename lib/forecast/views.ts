import { average, spreadAbout, zeros } from '../model/numbers/arrays.ts';
import { promotionUplift, weekdayIndex } from './drivers.ts';
import type { View } from './experts.ts';
import { indexFrom, LEAST_INDEX, smoothed, yearlyRatios } from './seasons.ts';

/** What a forecast is made from. Periods count from the first of `demand`. */
export interface Observed {
  /** Up to the period before the one being planned. NaN is unknown. */
  demand: readonly number[];
  /** From 0 to 1, for past and coming periods. */
  promos: ArrayLike<number> | undefined;
  /** The length of the season in periods, if there is one. */
  year: number | undefined;
  isDaily: boolean;
  /** Other SKUs' ratios, of which period 0 here is at `offset`. */
  borrowed: { ratios: Float64Array; offset: number; isCategory: boolean }[];
}

const SEASON_PRIOR = 0.3;
/** A SKU with no year of its own can hardly bear a season out, so the doubt goes to its category, or half to the portfolio. */
const [YOUNG_CATEGORY_PRIOR, YOUNG_PORTFOLIO_PRIOR] = [10, 1];
/** A weekday with less than this of the mean says nothing of the season. */
const HARDLY_TRADES = 0.05;

export interface Views {
  /** The first has the weekday and the promotions alone. */
  views: View[];
  hasWeekdays: boolean;
  uplift: number;
  /** Whether it has no year of its own, and others show a season that stands out from its noise. */
  mustBorrow: boolean;
}

/** No season; its own, at two widths; each borrowed one; and the mean of its own and the nearest borrowed one. */
export function viewsOf({ demand, promos, year, isDaily, borrowed }: Observed, length: number): Views {
  const weekdays = isDaily ? weekdayIndex(demand) : undefined;
  const base = zeros(length).fill(1);
  if (weekdays) for (let t = 0; t < length; t++) base[t] = weekdays[t % 7];
  const uplift = promos ? promotionUplift(demand, promos, base) : 0;
  if (promos) for (let t = 0; t < length; t++) base[t] *= 1 + uplift * (promos[t] ?? 0);
  const result: Views = {
    views: [{ index: base, prior: 1, knownFrom: 0 }],
    hasWeekdays: weekdays !== undefined,
    uplift,
    mustBorrow: false,
  };
  if (year === undefined) return result;

  const add = (season: Float64Array, prior: number): void => {
    const knownFrom = season.findIndex((value) => value > 0);
    if (knownFrom < 0 || knownFrom > demand.length) return;
    const index = zeros(length);
    for (let t = length - 1; t >= 0; t--) {
      // In its first year, a level is measured against the index of a year later.
      season[t] ||= (t + Math.round(year) < length && season[t + Math.round(year)]) || 1;
      index[t] = season[t] * base[t];
    }
    result.views.push({ index, prior, knownFrom });
  };
  const widths = isDaily ? [6, 20] : year > 20 ? [1, 3] : [0, 1];
  const plain = demand.map((value, t) => (base[t] < HARDLY_TRADES ? Number.NaN : value / base[t]));
  const isYoung = demand.length < Math.round(year);
  const own = yearlyRatios(plain, year, Math.round(year), Math.floor(year / 2));
  for (const width of isYoung ? [] : widths) add(indexFrom(smoothed(own, width), year, 0, length), SEASON_PRIOR);
  const owned = result.views.length;

  for (const { ratios: all, offset, isCategory } of borrowed) {
    if (offset + demand.length < Math.round(year)) continue;
    const ratios = smoothed(all.subarray(0, offset + demand.length), isDaily ? widths[0] : 0);
    const season = indexFrom(ratios, year, offset, length);
    // The others' first year is evidence too: it shows whether this SKU moved with them.
    for (let t = 0; t < demand.length; t++) season[t] ||= Math.max(LEAST_INDEX, ratios[offset + t]);
    add(season, !isYoung ? SEASON_PRIOR : isCategory ? YOUNG_CATEGORY_PRIOR : YOUNG_PORTFOLIO_PRIOR);
    result.mustBorrow ||= isYoung && standsOut(ratios.subarray(-Math.round(year)), plain, isCategory);
  }
  if (owned > 1 && result.views.length > owned) {
    const [mine, theirs] = [result.views[1], result.views[owned]];
    const index = zeros(length);
    for (let t = 0; t < length; t++) index[t] = (mine.index[t] + theirs.index[t]) / 2;
    result.views.push({ index, prior: SEASON_PRIOR, knownFrom: Math.max(mine.knownFrom, theirs.knownFrom) });
  }
  return result;
}

function standsOut(ratios: Float64Array, demand: number[], isCategory: boolean): boolean {
  const known = demand.filter((value) => value >= 0);
  const steps = known.slice(1).map((value, t) => value - known[t]);
  const noise = spreadAbout(steps, 0) / Math.SQRT2 / average(known);
  return (
    spreadAbout(
      ratios.filter((ratio) => ratio >= 0),
      1,
    ) > Math.max(0.1, (isCategory ? 0.25 : 0.5) * noise)
  );
}
