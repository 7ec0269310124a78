import type { Header } from '../layout/header.ts';
import { ITEM_READERS } from '../settings/parameter-values.ts';
import { type Cell, isMissing, textOf } from '../values/cells.ts';
import { splitUnit, unitNamed } from '../values/durations.ts';
import { squeezed } from '../values/names.ts';
import { parseNumber } from '../values/numbers.ts';
import type { SideColumn, SideTable } from './side-table.ts';

const ITEM_COLUMNS = Object.keys(ITEM_READERS);
const LOT = /^((lot|batch|bin|serial|charge|shelf|pallet|storagebin|lagerplatz)(no|nr|number|code|id)?|binlocation)$/;
const WORD_COLUMN =
  /^(policies|active|sources|forecast|category|description|unit|replaced_by)$|_(days|supplier|currency)$/;
const DATE_COLUMN = /_(from|date)$/;
const TIME_COLUMN = /_(lead_time|sd|every)$|^horizon$/;
const OTHER_NAMES: Record<string, RegExp> = {
  on_hand: /^((stock|qty|quantity)onhand|onhand(qty|quantity|stock)|netstock)$/,
  category: /^((product|item|sku)(category|group|family)|warengruppe)$/,
  description: /^((product|item|sku|material)(description|desc)|desc|bezeichnung)$/,
  unit: /^((base|stock)?(uom|unitofmeasure)|einheit)$/,
  expiry_date: /^(expir(y|es|ation)(date|on)?|expdate|bestbefore(date)?|useby|mhd|verfalls?datum)$/,
  replaced_by: /^(supersededby|successor(sku)?|replacement(sku)?)$/,
  reserved: /^(qty|quantity|stock)?(reserved|allocated|committed|reserviert)(qty|quantity|stock)?$/,
};

export const ITEMS: SideTable = {
  isHeader: (header) => ITEM_COLUMNS.some((name) => candidates(header, name).length > 0),
  kind: 'items',
  names: ITEM_COLUMNS.filter((name) => !/^lot$|_(currency|exchange_rate)$/.test(name)),
  mappable: ITEM_COLUMNS,
  columns(header) {
    return ITEM_COLUMNS.flatMap((name): SideColumn[] => {
      if (name === 'lot') {
        const also = header.candidates(name, [LOT]);
        const complete = (_: Cell, row: Cell[]): Cell =>
          also.map((column) => textOf(row[column]).slice(0, 50)).join(', ');
        return also.map((index) => ({ name, index, type: 'word', complete }));
      }
      // Several columns may describe an item, and any of them will do.
      const found = candidates(header, name);
      const index = /^(description|category|unit)$/.test(name) ? found[0] : header.single(name, found);
      if (index === undefined) return [];
      return [
        {
          name,
          index,
          type: WORD_COLUMN.test(name) ? 'word' : DATE_COLUMN.test(name) ? 'date' : 'number',
          complete:
            name === 'forecast' ? unlessNumber : WORD_COLUMN.test(name) ? undefined : completion(header.texts[index]),
        },
      ];
    });
  },
};

/** A lead time may carry its unit in the header, as in "Regular lead time (days)". */
function candidates(header: Header, name: string): number[] {
  const unit = TIME_COLUMN.test(name) ? '(in)?((work|working|business|calendar)?days|weeks|months|periods)?' : '';
  const own = new RegExp(`^${squeezed(name)}${unit}$`);
  return header.candidates(name, name in OTHER_NAMES ? [own, OTHER_NAMES[name]] : [own]);
}

/** An export's own forecast figure may stand under that name. */
const unlessNumber = (cell: Cell): Cell | undefined => (parseNumber(cell) === undefined ? cell : undefined);

/** Gives a bare number the unit or the percent sign that its header names. */
function completion(title: string): ((cell: Cell) => Cell) | undefined {
  const unit = unitNamed(/((work(ing)?|business).?)?(days|weeks|months)\W*$/i.exec(title)?.[0] ?? '');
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
