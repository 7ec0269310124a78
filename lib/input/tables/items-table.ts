import type { Period } from '../../time/periods.ts';
import type { Header } from '../layout/header.ts';
import { ITEM_READERS, periodNamed, splitUnit } from '../settings/parameter-values.ts';
import { type Cell, isMissing, textOf } from '../values/cells.ts';
import { squeezed } from '../values/names.ts';
import type { SideColumn, SideTable } from './side-table.ts';

const ITEM_COLUMNS = Object.keys(ITEM_READERS);
const WORD_COLUMNS = ['policies', 'active'];

export const ITEMS: SideTable = {
  isHeader: (header) => ITEM_COLUMNS.some((name) => candidates(header, name).length > 0),
  names: ITEM_COLUMNS,
  columns(header) {
    return ITEM_COLUMNS.flatMap((name): SideColumn[] => {
      const index = header.single(name, candidates(header, name));
      if (index === undefined) return [];
      return [
        {
          name,
          index,
          type: WORD_COLUMNS.includes(name) ? 'word' : 'number',
          complete: completion(header.texts[index]),
        },
      ];
    });
  },
};

/** A lead time may carry its unit in the header, as in "Regular lead time (days)". */
function candidates(header: Header, name: string): number[] {
  if (name === 'on_hand')
    return header.candidates(name, [/^onhand$/, /^((stock|qty|quantity)onhand|onhand(qty|quantity|stock)|netstock)$/]);
  const unit = name.endsWith('lead_time') ? '(in)?(days|weeks|months|periods)?' : '';
  return header.candidates(name, [new RegExp(`^${squeezed(name)}${unit}$`)]);
}

/** Gives a bare number the unit or the percent sign that its header names. */
function completion(title: string): ((cell: Cell) => Cell) | undefined {
  const unit: Period | undefined = periodNamed(/(days|weeks|months)\W*$/i.exec(title)?.[1] ?? '');
  if (unit !== undefined)
    return (cell) => (isMissing(cell) || splitUnit(cell).unit !== undefined ? cell : `${asText(cell)} ${unit}`);
  // A workbook stores 95% as 0.95, so only what is too large to be a share is taken for a percentage.
  if (!title.includes('%')) return undefined;
  return (cell) => {
    if (typeof cell === 'number') return cell > 1 ? cell / 100 : cell;
    return /^(?!0[.,])[\d.,]+$/.test(textOf(cell)) ? `${textOf(cell)}%` : cell;
  };
}

/** A typed number, spelled so that it reads the same under either decimal mark. */
function asText(cell: Cell): string {
  return typeof cell === 'number' ? `${Math.round(cell * 1e6)}e-6` : textOf(cell);
}
