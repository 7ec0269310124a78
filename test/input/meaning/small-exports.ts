import { expect } from 'vitest';
import { doubtsIn, lines, monday, run } from '../../support/portfolio.ts';

// Exports of one SKU, written in a line.

export const WEEKS = [0, 1, 2, 3].map(monday);

/** Each week has these rows of the SKU A. Rows are parted by a bar. */
export const long = (columns, rows) =>
  lines(
    `sku,date,${columns}`,
    WEEKS.flatMap((date) => rows.split('|').map((row) => `A,${date},${row}`)),
  );
/** Each row ends with what it has in every week. */
export const wide = (columns, rows) =>
  lines(
    `${columns},${WEEKS}`,
    rows.split('|').map((row) => row.replace(/,\d+$/, (units) => units.repeat(WEEKS.length))),
  );
export const ofA = (columns, rows) =>
  lines(
    `sku,${columns}`,
    rows.split('|').map((row) => `A,${row}`),
  );
export const read = (files, settings = {}) =>
  run(
    {
      'demand/a.csv': long('quantity', '10'),
      'items.csv': ofA('on_hand', '20'),
      'open_orders.csv': 'sku,quantity,due_in\n',
      ...files,
    },
    { policies: 'tbs', ...settings },
  );
export const said = ({ problems }) =>
  doubtsIn(problems)
    .filter(({ code }) => !['short_history', 'filled_labels', 'rows_removed', 'ignored_row'].includes(code))
    .map(({ message }) => message)
    .join('\n');
/** With nothing `named`, there must be no doubt at all. */
export const expectDoubt = (result, named) =>
  named === undefined ? expect(said(result)).toBe('') : expect(said(result)).toContain(named);
