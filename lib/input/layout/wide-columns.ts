import { quoted } from '../../messages/words.ts';
import { type Cell, isEmpty, isMissing, isTotalLabel, textOf } from '../values/cells.ts';
import { dateCode, Kind, kindOf, payloadOf, UNREADABLE } from '../values/date-codes.ts';
import { parseDate } from '../values/dates.ts';
import { monthNumber } from '../values/month-names.ts';
import { parseNumber } from '../values/numbers.ts';
import { calendarParts, type DateColumns } from './demand-columns.ts';
import type { Header } from './header.ts';

// Which columns of a wide table hold quantities.

/** A column of quantities. Its header gives the date or the SKU, where the row does not. */
export interface QuantityColumn {
  index: number;
  date?: number;
  sku?: Cell;
}

export function holdsText(rows: Cell[][], column: number): boolean {
  const filled = rows.filter((row) => !isMissing(row[column]));
  return filled.length > 0 && filled.filter((row) => parseNumber(row[column]) === undefined).length > filled.length / 2;
}

/** The columns whose headers are dates or period labels. Of two families the larger counts: 2024 may be a total. */
export function periodColumns(header: Header): QuantityColumn[] {
  const families = new Map<string, QuantityColumn[]>();
  for (const [index, cell] of header.cells.entries()) {
    const month = monthNumber(header.texts[index]);
    const date = month === undefined ? parseDate(cell, 'date') : dateCode(Kind.number, month);
    if (date === UNREADABLE) continue;
    const family =
      month !== undefined ? 'month' : kindOf(date) === Kind.number ? header.keys[index].replace(/\d/g, '') : 'date';
    if (!families.has(family)) families.set(family, []);
    families.get(family)?.push({ index, date });
  }
  return [...families.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

/** A line above the table, such as "Product: all, 2024-03-01", has a SKU's name and a date too. */
export function periodsAreAll(header: Header, periods: QuantityColumn[]): boolean {
  return (
    periods.length > 1 ||
    (header.texts.filter((text) => text !== '').length === 2 &&
      !header.texts[0].endsWith(':') &&
      kindOf(periods[0].date ?? 0) !== Kind.number)
  );
}

export function countsUp(periods: QuantityColumn[]): boolean {
  const numbers = periods.slice(0, 4).map(({ date = 0 }) => payloadOf(date));
  return numbers.slice(1).every((number, i) => number === numbers[i] + 1 || (number === 1 && numbers[i] >= 12));
}

/** Numbers that start again, as from December to January, count on. Any other doubt about a column stops the run. */
export function inOrder(header: Header, periods: QuantityColumn[]): QuantityColumn[] {
  const numberOf = ({ date = 0 }: QuantityColumn): number =>
    kindOf(date) === Kind.number ? payloadOf(date) : Number.NaN;
  const falls = periods.filter((column, i) => i > 0 && numberOf(column) < numberOf(periods[i - 1])).length;
  const newestFirst = periods.length > 2 && 2 * falls > periods.length - 1;
  const oldestFirst = newestFirst ? periods.toReversed() : periods;
  const numbers = oldestFirst.map(numberOf);
  const seen = new Set<number | undefined>();
  const between = header.texts.findIndex(
    (text, i) =>
      i > periods[0].index &&
      i < (periods.at(-1)?.index ?? 0) &&
      /\d/.test(text) &&
      !/total|sum|^(q[1-4]|h[12]|fy|ytd|\d{4}$)|q[1-4]$/i.test(text) &&
      !periods.some(({ index }) => index === i),
  );
  if (between >= 0)
    throw header.error(
      `the column ${quoted(header.texts[between])} stands among the periods but is not one; correct its name, or remove it`,
    );
  let offset = 0;
  const dated = oldestFirst.map((column, i) => {
    if (numbers[i] === 1 && numbers[i - 1] >= 12) offset += numbers[i - 1];
    const date = offset === 0 ? column.date : dateCode(Kind.number, numbers[i] + offset);
    if (seen.has(date))
      throw header.error(`two columns are for the period ${quoted(header.texts[column.index])}; keep only the demand`);
    seen.add(date);
    return { ...column, date };
  });
  return dated.sort((a, b) => a.index - b.index);
}

/** With a row a period, no date comes twice and the other columns hold numbers. Else it is a long table, misnamed. */
export function skuColumns(header: Header, below: Cell[][], date: DateColumns): QuantityColumn[] | undefined {
  const location = header.candidates('location');
  const rows = below.filter((row) => !row.every(isEmpty) && !header.repeatsIn(row));
  const labels = rows.map((row) => [...date.indexes, ...location].map((column) => textOf(row[column])).join('\0'));
  const other = new Set([...date.indexes, ...location, ...calendarParts(header)]);
  const named = header.texts.flatMap((text, index) =>
    text === '' || other.has(index) || isTotalLabel(text) ? [] : [index],
  );
  const numeric = named.filter((index) => !holdsText(rows.slice(0, 20), index));
  const mostlyNumbers = numeric.length === named.length || numeric.length >= 2 * (named.length - numeric.length);
  if (numeric.length === 0 || !mostlyNumbers || new Set(labels).size < 0.9 * labels.length) return undefined;
  if (
    rows.length === 0 ||
    !rows
      .slice(0, 3)
      .some((row) => date.indexes.length > 1 || parseDate(row[date.indexes[0]] ?? '', date.kind) !== UNREADABLE)
  )
    return undefined;
  const isNotes = (index: number): boolean =>
    !numeric.includes(index) && rows.every((row) => parseNumber(row[index] ?? '') === undefined);
  return named.filter((index) => !isNotes(index)).map((index) => ({ index, sku: header.cells[index] }));
}
