import { dayOf, weekdayOf } from '../../time/periods.ts';

/**
 * A date as one 32-bit number: a payload times 8, plus a kind. The first four kinds are settled, and their payload
 * is a point in time. The next three wait for their file's conventions, and their payload is the digits as written.
 */
export const Kind = {
  day: 0,
  month: 1,
  week: 2,
  number: 3,
  /** a/b/yyyy */
  dayOrMonthFirst: 4,
  /** a/b/yy */
  shortYear: 5,
  /** yyyynn: a month or a week */
  yearAndNumber: 6,
  none: 7,
} as const;

const KIND_BITS = 3;
const KINDS = 1 << KIND_BITS;

export const UNREADABLE: number = dateCode(Kind.none, 0);
/** A line with text in the SKU column alone: a note, or a row that was cut off. */
export const FRAGMENT: number = dateCode(Kind.none, 1);

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface DateConventions {
  dateOrder: DateOrder | null;
  yearAndNumber: 'month' | 'week';
  /** Each day is the last of its week, and so stands for the day six earlier. */
  weekEnding?: boolean | undefined;
}

export const kindOf = (code: number): number => code & (KINDS - 1);
export const payloadOf = (code: number): number => code >> KIND_BITS;

/** Whether the code is a day, a month or a week of the calendar. */
export function isDate(code: number): boolean {
  const kind = kindOf(code);
  return kind === Kind.day || kind === Kind.month || kind === Kind.week;
}

export function dateCode(kind: number, payload: number): number {
  return Number.isNaN(payload) ? UNREADABLE : KINDS * payload + kind;
}

/** As POSIX has it: 69 is 1969, and 68 is 2068. */
const FIRST_SHORT_YEAR = 69;
const isLikely = (year: number): boolean => year >= 1900 && year < 2200;

export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
}

export function dayCode(year: number, month: number, day: number): number {
  return isLikely(year) ? dateCode(Kind.day, dayOf(year, month, day)) : UNREADABLE;
}

export function monthCode(year: number, month: number): number {
  const first = dayCode(year, month, 1);
  return first === UNREADABLE ? first : dateCode(Kind.month, payloadOf(first));
}

/** The Monday of an ISO week. */
export function weekCode(year: number, week: number): number {
  const fourth = dayOf(year, 1, 4);
  const monday = fourth - weekdayOf(fourth) + 7 * (week - 1);
  const exists = isLikely(year) && week >= 1 && monday + 3 <= dayOf(year, 12, 31);
  return exists ? dateCode(Kind.week, monday) : UNREADABLE;
}

/** The three numbers of a date that waits for its order, as they were written. */
export function writtenParts(code: number): [number, number, number] {
  const digits = payloadOf(code);
  return [Math.floor(digits / 100) % 100, digits % 100, Math.floor(digits / 10_000)];
}

/** The date that a code means in its file: a code of one of the first four kinds, or of none. */
export function settleDate(code: number, conventions: DateConventions): number {
  const settled = asWritten(code, conventions);
  return conventions.weekEnding && kindOf(settled) === Kind.day ? dateCode(Kind.day, payloadOf(settled) - 6) : settled;
}

function asWritten(code: number, { dateOrder, yearAndNumber }: DateConventions): number {
  const kind = kindOf(code);
  if (isDate(code) || kind === Kind.number || kind === Kind.none) return code;
  if (kind === Kind.yearAndNumber) {
    return (yearAndNumber === 'week' ? weekCode : monthCode)(Math.floor(payloadOf(code) / 100), payloadOf(code) % 100);
  }
  const [a, b, c] = writtenParts(code);
  if (dateOrder === 'ymd') return kind === Kind.shortYear ? dayCode(fullYear(a), b, c) : UNREADABLE;
  return dateOrder === 'mdy' ? dayCode(fullYear(c), a, b) : dayCode(fullYear(c), b, a);
}
