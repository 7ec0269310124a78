import type { SideCells, SideRow } from '../../input/tables/side-table.ts';
import { FRAGMENT } from '../../input/values/date-codes.ts';
import type { Survey } from '../calendar/calendar-stage.ts';
import { partsOfKey, skuOf } from '../work/row-keys.ts';
import type { Gathered } from './gather.ts';

/** By the index of the file. */
export type FileCounts = Record<number, { skus: number; quantity: number; rejected: number }>;

/** All that the files hold on one SKU. */
export interface SkuRows {
  sku: string;
  /** By location, the index of its key. */
  demand: Map<string, number>;
  items: SideRow[];
  orders: SideRow[];
}

export function* bySku({ keys, starts, rows, cells }: Gathered, { files }: Survey): Iterable<SkuRows> {
  for (let k = 0; k < keys.length; ) {
    const found: SkuRows = { sku: skuOf(keys[k]), demand: new Map(), items: [], orders: [] };
    for (; k < keys.length && skuOf(keys[k]) === found.sku; k++) {
      const { location, kind: rowKind } = partsOfKey(keys[k]);
      if (rowKind === 'demand') {
        if (rows.dates.subarray(starts[k], starts[k + 1]).some((date) => date !== FRAGMENT))
          found.demand.set(location, k);
        continue;
      }
      for (let row = starts[k]; row < starts[k + 1]; row++) {
        const { name, kind, conventions } = files[rows.files[row]];
        (kind === 'items' ? found.items : found.orders).push({
          ...(JSON.parse(cells.get(row) as string) as SideCells),
          location,
          file: name,
          line: rows.lines[row],
          conventions,
        });
      }
    }
    found.items.sort((a, b) => a.line - b.line);
    yield found;
  }
}

export function countByFile({ keys, starts, rows }: Gathered): FileCounts {
  const files: FileCounts = {};
  const lastSku: string[] = [];
  for (const [k, key] of keys.entries()) {
    const sku = skuOf(key);
    for (let row = starts[k], previous = -1; row < starts[k + 1]; row++) {
      const file = rows.files[row];
      files[file] ??= { skus: 0, quantity: 0, rejected: 0 };
      if (rows.dates[row] === FRAGMENT) continue;
      if (file !== previous && lastSku[file] !== sku) files[file].skus++;
      previous = file;
      lastSku[file] = sku;
      files[file].quantity += rows.quantities[row] || 0;
    }
  }
  return files;
}
