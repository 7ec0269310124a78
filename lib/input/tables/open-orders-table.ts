import type { Header } from '../layout/header.ts';
import { doubtsOnOpenQuantity, openQuantityIn } from '../meaning/open-quantity.ts';
import { isPercentage, numberIn } from '../meaning/quantity-roles.ts';
import { unitColumn } from '../meaning/units.ts';
import type { Cell } from '../values/cells.ts';
import type { SideColumn, SideTable } from './side-table.ts';

/** The optional columns, with their names in falling order of certainty. */
const COLUMNS: Record<string, [SideColumn['type'], ...RegExp[]]> = {
  due_date: [
    'date',
    /^duedate$/,
    /^(due|eta|dueon|liefer(datum|termin)|(expected|delivery|arrival|receipt|promised|confirmed|expected(delivery|arrival|receipt))(date)?)$/,
  ],
  due_in: ['number', /^duein(periods)?$/],
  order_date: ['date', /^orderdate$/, /^(ordered(on|date)|(po|placed|purchase)date|placed(on)?|bestelldatum)$/],
  source: ['word', /^source$/],
};

const candidates = (header: Header, name: string): number[] =>
  header.candidates(name, COLUMNS[name].slice(1) as RegExp[]);

function quantityColumns(header: Header): SideColumn[] {
  return Object.entries(openQuantityIn(header)).flatMap(([name, index]): SideColumn[] => {
    if (index === undefined) return [];
    if (name !== 'received' || !isPercentage(header, index)) return [{ name, index, type: 'number' }];
    // A workbook stores 85% as 0.85, so it takes a larger number to show that the column counts to 100.
    const countsTo100 = header.sample(index).some((value) => !value.endsWith('%') && numberIn(value) > 1);
    const complete = (cell: Cell): Cell => {
      if (String(cell).endsWith('%') || !(countsTo100 || numberIn(cell) > 1)) return cell;
      return typeof cell === 'number' ? cell / 100 : `${cell}%`;
    };
    return [{ name: 'received_share', index, type: 'number', complete }];
  });
}

const LATER_WORD =
  /^((confirmed|promised|revised|rescheduled|new|current|bestatigte[rs])\w*(date|eta|termin|datum)|eta)$/;

function doubtsOnDates(header: Header, unused: number[]): string[] {
  return unused
    .filter((column) => LATER_WORD.test(header.keys[column]) && header.sample(column).length > 0)
    .map(
      (column) =>
        `the column ${header.describe(column)} was passed over; if orders will come on those days, give --columns due_date="${header.texts[column]}"`,
    );
}

export const OPEN_ORDERS: SideTable = {
  isHeader: (header) => ['due_date', 'due_in'].some((name) => candidates(header, name).length > 0),
  kind: 'open_orders',
  names: Object.keys(COLUMNS),
  mappable: ['open_quantity', 'received', 'unit', 'conversion'],
  blamesRowAbove: true,
  doubts: (header, unused) => [...doubtsOnOpenQuantity(header, unused), ...doubtsOnDates(header, unused)],
  columns(header) {
    const columns = quantityColumns(header);
    const unit = unitColumn(header, columns[0].index);
    if (unit)
      columns.push({
        name: 'unit',
        index: unit.columns[0],
        also: unit.columns,
        type: 'word',
        complete: (_, row) => unit.read(row),
      });
    for (const [name, [type]] of Object.entries(COLUMNS)) {
      const index = header.single(name, candidates(header, name));
      if (index !== undefined) columns.push({ name, index, type });
    }
    if (!OPEN_ORDERS.isHeader(header)) throw header.missing('due_date');
    return columns;
  },
};
