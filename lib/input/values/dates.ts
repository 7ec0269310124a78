import type { Period } from '../../time/periods.ts';
import { type Cell, textOf } from './cells.ts';
import { dateCode, dayCode, fullYear, Kind, monthCode, payloadOf, UNREADABLE, weekCode } from './date-codes.ts';
import { monthNumber } from './month-names.ts';
import { plainLetters } from './names.ts';

/** What a column's name says of its values: in a column of weeks, 202403 is a week. */
export type DateColumn = 'date' | 'period' | Period;

const EXCEL_DAY_OF_1970 = 25_569;
const TIME =
  /(?:t|,? +)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? *(?:[ap]\.?m\.?)? *(?:z|utc|gmt|[a-z]{3,4})? *(?:[+-]\d\d(?::?\d\d)?)?$/;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? +/;
const WEEK_ENDING = /^(w\/?e|w\.e\.|(week|wk) end(ing|ed)?( on)?):? +(?=\w)/;
const WEEK_LABEL = new RegExp(
  `${WEEK_ENDING.source}|^(w/?[cb]|w\\.c\\.|(week|wk) (of|commencing|beginning|starting)):? +`,
);
const WEEK = '(?:w|wk|week|kw|cw|s|sem)';
const NUMBERED = /^(w|wk|week|kw|cw|woche|semaine|semana|m|month|d|day|p|period|t)[ _.-]?(\d{1,6})$/;

type Reader = (parts: string[], column: DateColumn) => number;

/** Each spelling of a date, on text in lower case with its time of day removed. The first that matches decides. */
const SPELLINGS: [RegExp, Reader][] = [
  [/^(\d{4}) ?[-/. 年] ?(\d\d?) ?[-/. 月] ?(\d\d?)[.日]?$/, ([y, m, d]) => dayCode(+y, +m, +d)],
  [/^(\d{4})(\d\d)(\d\d)(?:t?\d{6}z?|[.,]0+)?$/, ([y, m, d]) => dayCode(+y, +m, +d)],
  [
    /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4})$/,
    ([a, b, y]) => dateCode(Kind.dayOrMonthFirst, +y < 1900 ? Number.NaN : +y * 10_000 + +a * 100 + +b),
  ],
  [/^(\d\d?)[-/.](\d\d?)[-/.](\d\d)$/, ([a, b, y]) => dateCode(Kind.shortYear, +y * 10_000 + +a * 100 + +b)],
  [/^((?:19|20)\d\d)(\d\d)(?:[.,]0+)?$/, ([y, n], column) => yearAndNumber(+y, +n, column)],
  [
    /^((?:19|20)\d\d)(?:[-/ _](\d\d?)|\.(0[1-9]|[1-5]\d))$/,
    ([y, n, dotted], column) => yearAndNumber(+y, +(n ?? dotted), column),
  ],
  [/^(\d\d?)[-/. ]((?:19|20)\d\d)$/, ([n, y], column) => yearAndNumber(+y, +n, column)],
  [/^(\d{4})[-/ ]?m(\d\d?)$/, ([y, m]) => monthCode(+y, +m)],
  [new RegExp(`^(\\d{4})[-/ _]?${WEEK} ?(\\d\\d?)(?:-?([1-7]))?$`), ([y, w, d]) => isoWeek(+y, +w, d)],
  [new RegExp(`^${WEEK} ?(\\d\\d?),?[-/. ](\\d{4})$`), ([w, y]) => weekCode(+y, +w)],
  [/^(\d{1,7})(?:[.,](\d+))?$/, ([whole, fraction], column) => bareNumber(+whole, +(fraction ?? 0), column)],
  [NUMBERED, ([, number]) => dateCode(Kind.number, +number)],
  [
    /^(\d\d?)(?:st|nd|rd|th|er|º|\.)?[-/ ]*(?:de |of )?([a-z]+)\.?,?[-/ ]*(?:de )?(\d{4}|\d\d)$/,
    ([d, m, y]) => dayCode(fullYear(+y), named(m), +d),
  ],
  [/^([a-z]+)\.?[-/ ]*(\d\d?)(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/, ([m, d, y]) => dayCode(fullYear(+y), named(m), +d)],
  [/^(\d{4})[-/ ]([a-z]+)\.?[-/ ](\d\d?)$/, ([y, m, d]) => dayCode(+y, named(m), +d)],
  [/^([a-z]+)\.?,?[-/ _']*(?:de )?(\d{4}|\d\d)$/, ([m, y]) => monthCode(fullYear(+y), named(m))],
  [/^(\d{4})[-/ _]?([a-z]+)\.?$/, ([y, m]) => monthCode(+y, named(m))],
];

/** A date or a period number as a date code. A timestamp keeps its written date, whatever its zone. */
export function parseDate(cell: Cell, column: DateColumn): number {
  const written = textOf(cell);
  if (written.length > 60) return UNREADABLE;
  const text = plainLetters(written)
    .replace(/\s+/g, ' ')
    .replace(TIME, '')
    .replace(WEEK_LABEL, '')
    .replace(WEEKDAY, '');
  for (const [pattern, read] of SPELLINGS) {
    const match = pattern.exec(text);
    if (match !== null) return read(match.slice(1), column);
  }
  return UNREADABLE;
}

/** Blank, or what a database writes in the place of a date that is not set. */
export const isNoDate = (cell: Cell): boolean =>
  /^([0\W]*|false|no)$|^(0000|0001|1753|1899|1900|9999)\D|^(9999|1900)\d{4}$|^1970-01-01|\D(0001|1753|1899|1900|9999)( |$)/i.test(
    textOf(cell),
  );

/** Whether a date such as "WE 10 January 2026" says that it ends its week. */
export const endsItsWeek = (cell: Cell | undefined): boolean => WEEK_ENDING.test(textOf(cell).toLowerCase());

/** The length of period that a label such as W12 names. */
export function periodInLabel(cell: Cell): Period | undefined {
  const word = NUMBERED.exec(plainLetters(textOf(cell)))?.[1];
  if (word === undefined || /^[pt]/.test(word)) return undefined;
  return word.startsWith('m') ? 'month' : word.startsWith('d') ? 'day' : 'week';
}

function named(month: string): number {
  return monthNumber(month) ?? Number.NaN;
}

function isoWeek(year: number, week: number, weekday: string | undefined): number {
  const monday = weekCode(year, week);
  return weekday === undefined || monday === UNREADABLE
    ? monday
    : dateCode(Kind.day, payloadOf(monday) + Number(weekday) - 1);
}

function yearAndNumber(year: number, number: number, column: DateColumn): number {
  if (column === 'month') return monthCode(year, number);
  return column === 'week' ? weekCode(year, number) : dateCode(Kind.yearAndNumber, 100 * year + number);
}

/** An Excel serial date from 1954 to 2119, except under `period`; else a period number. */
function bareNumber(whole: number, fraction: number, column: DateColumn): number {
  if (column !== 'period' && whole >= 20_000 && whole < 80_000) return dateCode(Kind.day, whole - EXCEL_DAY_OF_1970);
  // Under `date`, a long number is a date in some spelling that is not known here, such as 240315.
  return fraction === 0 && (column === 'period' || whole < 20_000) ? dateCode(Kind.number, whole) : UNREADABLE;
}
