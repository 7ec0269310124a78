import { clamp, sum } from '../../model/numbers/arrays.ts';
import type { DemandLayout } from '../layout/demand-layout.ts';
import { type Cell, isMissing, isNo, textOf } from '../values/cells.ts';
import { monthCode, payloadOf, weekCode } from '../values/date-codes.ts';
import { parseDate } from '../values/dates.ts';
import { monthNumber } from '../values/month-names.ts';
import { Form, parseNumber } from '../values/numbers.ts';
import type { Sieve } from './sieve.ts';

/** Exports put all sorts in a column of promotions, and any of it but a no means one. */
export function promoIn(cell: Cell): number {
  const written = parseNumber(cell);
  const isShare =
    written !== undefined && written.form !== Form.eitherWithPoint && written.form !== Form.eitherWithComma;
  return isShare ? clamp(written.value, 0, 1) : Number(!isMissing(cell) && !isNo(cell));
}

/** The sum of some of a row's cells, for a report of what was left out. */
export const unitsIn = (row: Cell[], columns: { index: number }[]): number =>
  columns.reduce((total, { index }) => total + (parseNumber(row[index] ?? '')?.value ?? 0), 0);

/** −1 for a stock ledger, in which the rows that count are negative. */
export function signOfSales({ header, quantities }: DemandLayout, sieve: Sieve): number {
  if (!sieve.suitsLedger) return 1;
  const signs = header.below.flatMap((row) => (sieve.peek(row) === 'keep' ? Math.sign(unitsIn(row, quantities)) : []));
  return sum(signs) < -signs.length / 2 ? -1 : 1;
}

/** The date of a column that is a month or a week of no year, in a row's year. */
export function dateInYear({ header, period }: DemandLayout, column: number, year: Cell | undefined): number {
  const number = monthNumber(header.texts[column]) ?? payloadOf(parseDate(header.cells[column], 'date'));
  return (period === 'month' ? monthCode : weekCode)(Number(textOf(year).replace(/^fy ?|\.0$/gi, '')), number);
}
