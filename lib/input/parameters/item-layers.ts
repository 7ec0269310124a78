import { listOf, quoted } from '../../messages/words.ts';
import { ALTERNATIVES, ITEM_READERS, type ItemName, type ParameterValues } from '../settings/parameter-values.ts';
import { cellReader } from '../tables/side-cells.ts';
import type { SideRow } from '../tables/side-table.ts';
import { Skip } from '../tables/skip.ts';
import { ValueError } from '../values/cells.ts';

/** Values from one place: a row of items, the flags or the settings file. */
export interface Layer {
  source: string;
  values: ParameterValues;
}

/** The rows of items for one SKU and location, as layers: its own row over the row for all locations. */
export function itemLayers(rows: SideRow[], location: string): Layer[] {
  return (location === '' ? [''] : [location, '']).flatMap((place) => {
    const matching = rows.filter((row) => row.location === place);
    const layers = matching.map(readItemRow);
    const other = layers.findIndex(({ values }) => JSON.stringify(values) !== JSON.stringify(layers[0].values));
    if (other > 0)
      throw new Skip(
        'conflicting_items',
        `this row disagrees with line ${matching[0].line}; keep one of them`,
        matching[other],
      );
    const elsewhere = matching.find((row) => 'on_hand' in row.cells && row.place !== matching[0].place);
    if (elsewhere !== undefined) {
      const mend = 'add them up in one row, or name that column with --columns location=NAME';
      throw new Skip(
        'conflicting_items',
        `it has stock at ${quoted(matching[0].place)} and at ${quoted(elsewhere.place)}; ${mend}`,
        elsewhere,
      );
    }
    // Stock lies in one place, so a row for all locations cannot give it.
    if (place !== location) for (const name of ['on_hand', 'reserved'] as const) delete layers[0]?.values[name];
    return layers.slice(0, 1);
  });
}

function readItemRow(row: SideRow): Layer {
  const values: Record<string, unknown> = {};
  try {
    const read = cellReader(row);
    for (const name in row.cells) values[name] = read<unknown>(name, ITEM_READERS[name as ItemName]);
  } catch (error) {
    throw error instanceof ValueError ? new Skip('bad_parameter', error.message, row) : error;
  }
  const both = ALTERNATIVES.find((pair) => pair.every((name) => name in values));
  if (both !== undefined) throw new Skip('bad_parameter', `${listOf(both)} are both given; leave one blank`, row);
  return { source: `${row.file} line ${row.line}`, values };
}
