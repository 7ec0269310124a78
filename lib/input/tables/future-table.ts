import { dateCandidates, dateCellOf } from '../layout/demand-columns.ts';
import { onlyDate } from '../layout/demand-layout.ts';
import type { Header } from '../layout/header.ts';
import { inOrder, periodColumns } from '../layout/wide-columns.ts';
import type { Cell } from '../values/cells.ts';
import { squeezed } from '../values/names.ts';
import type { SideColumn, SideTable } from './side-table.ts';

export const MEASURES = ['forecast', 'promo', 'factor', 'booked'] as const;
export type Measure = (typeof MEASURES)[number];

const NAMES: Record<Measure, RegExp> = {
  forecast:
    /^((demand|sales)?(forecast(ed)?|fcst|plan|prognose)(qty|quantity|units|demand)?|quantity|qty|units|demand)$/,
  promo: /^(is|on)?(promo|promotion|promoted|aktion)(flag|share)?$/,
  factor: /^(factor|multiplier|faktor)$/,
  booked: /^(booked|bookings|(booked|firm|customer)(orders|qty|quantity))$/,
};

export const measureNamed = (word: string): Measure | undefined =>
  MEASURES.find((name) => NAMES[name].test(squeezed(word)));

const candidates = (header: Header, name: Measure): number[] =>
  header.candidates(name, [new RegExp(`^${name}$`), NAMES[name]]);

/** In a wide table a cell is named by this and its column's date code. */
export const WIDE_CELL = '@';

export const FUTURE: SideTable = {
  group: 'category',
  kind: 'other',
  mappable: ['category', 'date', 'period'],
  isHeader: (header) => dateCandidates(header, header.map).length + periodColumns(header).length > 0,
  names: [...MEASURES],
  columns(header) {
    const words = (name: string, ranks?: RegExp[]): SideColumn[] =>
      header.candidates(name, ranks).map((index) => ({ name, index, type: 'word' }));
    const dates = dateCandidates(header, header.map);
    const measures = MEASURES.flatMap((name): SideColumn[] => {
      const index = header.single(name, candidates(header, name));
      return index === undefined ? [] : [{ name, index, type: 'number' }];
    });
    if (dates.length === 0) {
      const periods = inOrder(header, periodColumns(header)).map(
        ({ index, date }): SideColumn => ({ name: WIDE_CELL + date, index, type: 'number', period: date }),
      );
      if (periods.length === 0) throw header.missing('date');
      return [...words('category'), ...words('measure', [/^(measure|metric|keyfigure|type|kind)$/]), ...periods];
    }
    if (measures.length === 0) throw header.missing('forecast');
    const { indexes, kind } = onlyDate(header, dates);
    const complete = (cell: Cell, row: Cell[]): Cell => (indexes.length === 1 ? cell : dateCellOf(row, indexes));
    return [
      ...words('category'),
      { name: 'date', index: indexes[0], type: 'date', complete, dates: kind, also: indexes },
      ...measures,
    ];
  },
};
