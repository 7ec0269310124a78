import { type Cell, isEmpty, textOf } from '../values/cells.ts';
import { fullYear } from '../values/date-codes.ts';
import { YEAR } from './demand-columns.ts';
import type { Header } from './header.ts';

// Years that stand apart from their months or weeks. A fiscal year runs over New Year.

const YEAR_LABEL = /^(?:(?:fy|gj) ?'?(\d\d)|(?:(?:fy|gj) ?)?((?:19|20)\d\d))(?:[.,]0+|( ?[-/–] ?(?:\d\d){1,2}))?$/i;
const OTHER_YEAR =
  /^(fy|gj|(fin|financial|fisc|business|sales)year|geschaftsjahr|exercice|ejercicio|esercizio|boekjaar)$/;

/** The year in 2024, FY24 or 2024/25, or NaN. */
export function yearIn(cell: Cell | undefined): number {
  const [, short, full] = YEAR_LABEL.exec(textOf(cell)) ?? [];
  return fullYear(Number(short ?? full));
}

/** Whether a label such as 2024/25 says itself in which year it starts. */
export const spansTwoYears = (cell: Cell | undefined): boolean => YEAR_LABEL.exec(textOf(cell))?.[3] !== undefined;

/** For each of a year's months or weeks in their written order: 1 if it comes after New Year, else 0. */
export function yearsLater(numbers: number[]): number[] {
  const falls = numbers.flatMap((number, i) => (number < numbers[i - 1] ? [i] : []));
  const wraps = falls.length === 1 && numbers[falls[0]] === 1 && numbers[falls[0] - 1] >= 12;
  return numbers.map((_, i) => Number(wraps && i >= falls[0]));
}

export const fiscalYearDoubt = (what: string): string =>
  `${what} runs over New Year, and was taken to be named for the year in which it starts; if it is named for its end, write the dates in full`;

/** In a table with a row a year, the column of years: by its name, or because a SKU's rows differ in the years that it holds. */
export function yearColumn(header: Header, sku: number, firstPeriod: number): number | undefined {
  const holdsYears = (column: number): boolean =>
    header.sample(column).length > 1 && header.sample(column).every((value) => !Number.isNaN(yearIn(value)));
  const partsRows = (column: number): boolean =>
    header.below.some((row, i) =>
      header.below
        .slice(0, i)
        .some(
          (above) =>
            (isEmpty(row[sku]) || above[sku] === row[sku]) && !isEmpty(row[column]) && above[column] !== row[column],
        ),
    );
  return (
    header.where((key) => YEAR.test(key) || OTHER_YEAR.test(key)).at(0) ??
    [...header.texts.keys()].find(
      (column) => column < firstPeriod && column !== sku && holdsYears(column) && partsRows(column),
    )
  );
}
