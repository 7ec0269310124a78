import { quantityCandidates } from '../layout/demand-columns.ts';
import type { Header } from '../layout/header.ts';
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
  status: ['word', /^status$/, /^(po|order|line)status$/],
};

const OPEN = /^((open|outstanding|remaining|balance|pending|onorder)(qty|quantity)?|offen|rest(menge)?)$/;
const RECEIVED = /^(received|rcvd|recv?d|delivered|geliefert)$/;

const candidates = (header: Header, name: string): number[] =>
  header.candidates(name, COLUMNS[name].slice(1) as RegExp[]);

/** It has a name of its own for --columns, where `quantity` is taken by the demand. */
function quantities(header: Header): number[] {
  const mapped = header.candidates('open_quantity');
  if (mapped.length > 0) return mapped;
  const open = header.where(
    (key, words) => !key.includes('date') && [key, ...words].some((word) => OPEN.test(word) || RECEIVED.test(word)),
  );
  return [...new Set([...quantityCandidates(header, {}), ...open])];
}

export const OPEN_ORDERS: SideTable = {
  isHeader: (header) => ['due_date', 'due_in'].some((name) => candidates(header, name).length > 0),
  names: Object.keys(COLUMNS).filter((name) => name !== 'status'),
  blamesRowAbove: true,
  columns(header) {
    const rivals = quantities(header);
    if (rivals.length === 0) throw header.missing('quantity', [], 'open_quantity');
    const columns: SideColumn[] = [
      { name: 'quantity', index: header.single('open_quantity', rivals) as number, type: 'number' },
    ];
    if (wordsOf(header.texts[columns[0].index]).some((word) => RECEIVED.test(word)))
      throw header.missing('quantity', [], 'open_quantity');
    for (const [name, [type]] of Object.entries(COLUMNS)) {
      const index = header.single(name, candidates(header, name));
      if (index !== undefined) columns.push({ name, index, type });
    }
    if (!OPEN_ORDERS.isHeader(header)) throw header.missing('due_date');
    return columns;
  },
};
