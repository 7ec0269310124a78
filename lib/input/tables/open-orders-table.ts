import { isMoney, quantityCandidates, saysUnits } from '../layout/demand-columns.ts';
import type { Header } from '../layout/header.ts';
import { unitColumn } from '../meaning/units.ts';
import { wordsOf } from '../values/names.ts';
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

const OPEN = /^((open|outstanding|remaining|balance|pending|onorder)(qty|quantity)?|offen|rest(menge)?)$/;
const RECEIVED = /^(received|rcvd|recv?d|delivered|geliefert)$/;

const candidates = (header: Header, name: string): number[] =>
  header.candidates(name, COLUMNS[name].slice(1) as RegExp[]);

/** What is open: a column that says so, or else what was ordered less what was received. `open_quantity` names the former. */
function quantityColumns(header: Header): SideColumn[] {
  const having = (pattern: RegExp): number[] =>
    header
      .where((key, words) => !key.includes('date') && [key, ...words].some((word) => pattern.test(word)))
      .filter((i) => header.sample(i).length === 0 || (header.holdsNumbers(i) && !isMoney(header, i)));
  const column = (name: string, index: number): SideColumn => ({ name, index, type: 'number' });
  const isValue = (i: number): boolean => /value|amount|cost|price/.test(header.keys[i]);
  const mappedReceived = header.candidates('received', []);
  const received = mappedReceived.length > 0 ? mappedReceived : having(RECEIVED).filter((i) => !isValue(i));
  const open = having(OPEN).filter((i) => !isValue(i));
  const ordered = quantityCandidates(header, {}).filter((i) => !received.includes(i) && !open.includes(i));
  const [mapped] = header.candidates('open_quantity', []);
  if (mapped !== undefined && mappedReceived.length === 0) return [column('quantity', mapped)];
  // A balance may be money, and so is not taken without asking.
  const isClear = open.length === 1 && (ordered.length === 0 || saysUnits(wordsOf(header.texts[open[0]])));
  if (mapped === undefined && isClear) return [column('quantity', open[0])];
  const index =
    mapped ??
    header.single('open_quantity', received.length === 1 && ordered.length === 1 ? ordered : [...open, ...ordered]);
  if (index === undefined) throw header.missing('quantity', [], 'open_quantity');
  const less = header.single('received', received);
  return [column('quantity', index), ...(less === undefined ? [] : [column('received', less)])];
}

export const OPEN_ORDERS: SideTable = {
  isHeader: (header) => ['due_date', 'due_in'].some((name) => candidates(header, name).length > 0),
  kind: 'open_orders',
  names: Object.keys(COLUMNS),
  mappable: ['open_quantity', 'received', 'unit', 'conversion'],
  blamesRowAbove: true,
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
