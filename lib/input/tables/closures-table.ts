import type { Grid } from '../../time/periods.ts';
import { ValueError } from '../values/cells.ts';
import { matchingName } from '../values/names.ts';
import { cellReader, readPoint } from './side-cells.ts';
import type { SideRow, SideTable } from './side-table.ts';

const NAMES: Record<string, RegExp[]> = {
  from: [/^from$/, /^((closed)?from(date)?|datefrom|(start|begin|first)(s|da(te|y))?|von|du|desde)$/],
  to: [/^to$/, /^((closed)?(to|until|till|through)(date)?|dateto|(end|last)(s|da(te|y))?|bis|au|hasta)$/],
};

export const CLOSURES: SideTable = {
  key: 'supplier',
  kind: 'other',
  mappable: ['from', 'to'],
  isHeader: (header) => header.candidates('from', NAMES.from).length > 0,
  names: [],
  blamesRowAbove: true,
  columns: (header) =>
    Object.entries(NAMES).map(([name, ranks]) => {
      const index = header.single(name, header.candidates(name, ranks));
      if (index === undefined) throw header.missing(name);
      return { name, index, type: 'date' };
    }),
};

/** One supplier's closures. With a `doubt`, one of them could not be read. */
export interface Closed {
  /** As it was first written, and where. */
  name: string;
  file: string;
  line: number;
  spans: [number, number][];
  doubt?: string;
}

/** The rows of closures, by `matchingName`. */
export function readClosures(
  rows: (SideRow & { name: string })[],
  grid: Grid,
  reject: (row: SideRow, message: string) => void,
): [string, Closed][] {
  const suppliers = new Map<string, Closed>();
  for (const row of rows) {
    const { name, file, line } = row;
    const closed = suppliers.get(matchingName(name)) ?? { name, file, line, spans: [] };
    suppliers.set(matchingName(name), closed);
    try {
      const read = cellReader(row);
      const [from, to] = ['from', 'to'].map((end) => read(end, (cell) => readPoint(cell, row, grid)));
      if (from === null || to === null) throw new ValueError('from or to is blank; give both, the same for one day');
      if (to < from) throw new ValueError('it ends before it starts; check whether from and to are swapped');
      closed.spans.push([from, to]);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      reject(row, error.message);
      closed.doubt ??= `${file} line ${line} was rejected; mend it`;
    }
  }
  return [...suppliers];
}
