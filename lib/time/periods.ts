export type Period = 'day' | 'week' | 'month';

const MILLISECONDS_A_DAY = 86_400_000;
export const DAYS_IN: Record<Period, number> = { day: 1, week: 7, month: 365 / 12 };
export const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'] as const;

/** How points in time become periods. A point is a day, counted from 1970-01-01, or the input's own period number. */
export interface Grid {
  dated: boolean;
  /** Null for numbered periods whose length nobody named. */
  period: Period | null;
  /** The index in `WEEKDAYS` of a week's first day. */
  weekStart: number;
}

/** The periods of one run. */
export interface Timeline extends Grid {
  /** The portfolio's first and last period of history. */
  first: number;
  last: number;
  /** The point of planning, and the period that holds it. */
  asOf: number;
  orderPeriod: number;
  stale: boolean;
  /** The first point that the demand does not reach. */
  dataEnd?: number;
}

/** The day of a date, or NaN where the calendar has no such date. */
export function dayOf(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const real = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real ? date.getTime() / MILLISECONDS_A_DAY : Number.NaN;
}

/** A run writes the same few dates for every SKU. */
const isoDates = new Map<number, string>();

export function isoDate(day: number): string {
  if (!isoDates.has(day)) isoDates.set(day, new Date(day * MILLISECONDS_A_DAY).toISOString().slice(0, 10));
  return isoDates.get(day) as string;
}

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** The date that it is in a time zone at some instant. */
export function dateIn(timeZone: string, time: string | number): string {
  const format =
    dateFormats.get(timeZone) ??
    new Intl.DateTimeFormat('en-US', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
  dateFormats.set(timeZone, format);
  const parts = format.formatToParts(new Date(time));
  return ['year', 'month', 'day'].map((wanted) => parts.find(({ type }) => type === wanted)?.value).join('-');
}

export function weekdayOf(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

export function monthOf(day: number): number {
  const date = new Date(day * MILLISECONDS_A_DAY);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

export function periodOf({ dated, period, weekStart }: Grid, point: number): number {
  if (!dated || period === 'day') return point;
  return period === 'week' ? Math.floor((point + 3 - weekStart) / 7) : monthOf(point);
}

export function startOf({ dated, period, weekStart }: Grid, index: number): number {
  if (!dated || period === 'day') return index;
  return period === 'week' ? 7 * index - 3 + weekStart : dayOf(Math.floor(index / 12), (index % 12) + 1, 1);
}

export function pointLabel({ dated }: Pick<Grid, 'dated'>, point: number): string | number {
  return dated ? isoDate(point) : point;
}

/** A period as users see it: its first day, or its number. */
export function periodLabel(grid: Grid, index: number): string | number {
  return pointLabel(grid, startOf(grid, index));
}

/** A length of time in periods, and in days too where it was given in days or weeks. */
export interface Duration {
  periods: number;
  days?: number | undefined;
  isInWorkdays?: boolean;
}

/** The first point that lies at least this long after another. Two months after the 1st is again a 1st. */
export function pointAfter(grid: Grid, point: number, { periods, days, isInWorkdays }: Duration): number {
  if (grid.dated && days !== undefined && isInWorkdays) return workdaysAfter(point, wholePeriods((5 * days) / 7));
  if (grid.dated && days !== undefined) return point + wholePeriods(days);
  const lengthOf = (index: number): number => startOf(grid, index + 1) - startOf(grid, index);
  const from = periodOf(grid, point);
  const ahead = (point - startOf(grid, from)) / lengthOf(from) + periods;
  const to = from + Math.floor(ahead);
  return startOf(grid, to) + wholePeriods((ahead % 1) * lengthOf(to));
}

function workdaysAfter(day: number, count: number): number {
  let last = day;
  for (let left = count; left > 0; ) if (weekdayOf(++last) < 5) left--;
  return last;
}

/** A length of time in whole periods. The allowance keeps 14 / 7 from becoming 3. */
export function wholePeriods(periods: number): number {
  return Math.max(0, Math.ceil(periods - 1e-9));
}

/** Numbered periods of no known length are taken for weeks. */
export const periodsInYear = (period: Period | null): number => Math.round(365 / DAYS_IN[period ?? 'week']);

export const isDaily = ({ dated, period }: Grid): boolean => dated && period === 'day';

/** Of the names with three letters only these are zones. Intl knows more, and takes BST for Dhaka. */
const SHORT_ZONES = /^(UTC|UCT|GMT|CET|EET|MET|WET|EST|MST|HST|PRC|ROC|ROK)$/i;

/** A time zone's usual name, or undefined. */
export function timeZoneNamed(name: string): string | undefined {
  if (/^[a-z]{3}$/i.test(name) && !SHORT_ZONES.test(name)) return undefined;
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}
