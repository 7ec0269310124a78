import { counted, listOf, quoted } from '../../messages/words.ts';
import { sum } from '../../model/numbers/arrays.ts';
import { roundNear } from '../../model/numbers/rounding.ts';
import { tidy } from '../../model/rule/lots.ts';
import { SOURCES } from '../../model/rule/outlook.ts';
import type { Timeline } from '../../time/periods.ts';
import { isSumOf } from '../meaning/stock-lots.ts';
import { ALTERNATIVES, ITEM_READERS, type ItemName, type ParameterValues } from '../settings/parameter-values.ts';
import { cellReader } from '../tables/side-cells.ts';
import type { SideRow } from '../tables/side-table.ts';
import { Skip } from '../tables/skip.ts';
import { ValueError } from '../values/cells.ts';
import { Kind, kindOf, payloadOf } from '../values/date-codes.ts';
import { parseDate } from '../values/dates.ts';
import { currencyOf } from '../values/numbers.ts';

/** Values from one place: a row of items, the flags or the settings file. */
export interface Layer {
  source: string;
  values: ParameterValues;
  /** The stock that was left out of on_hand for its expiry date. */
  expired?: number | undefined;
}

/** The rows of items for one SKU and location, as layers: its own row over the row for all locations. */
export function itemLayers(rows: SideRow[], location: string, today: Pick<Timeline, 'dated' | 'asOf'>): Layer[] {
  return (location === '' ? [''] : [location, '']).flatMap((place) => {
    const matching = rows.filter((row) => row.location === place);
    if (matching.length === 0) return [];
    const layer = matching.length === 1 ? withUsableStock(matching[0], today) : joined(withoutSummary(matching), today);
    // Stock lies in one place, so a row for all locations cannot give it.
    if (place !== location) for (const name of SUMMED) delete layer.values[name];
    return layer;
  });
}

const SUMMED = ['on_hand', 'reserved'] as const;
const OF_A_LOT = [...SUMMED, 'lot', 'expiry_date'];

/** Rows of different lots or bins add up their stock. In all else they must agree, and a repeated row counts once. */
function joined(rows: SideRow[], today: Pick<Timeline, 'dated' | 'asOf'>): Layer {
  const lots = new Map<string, Layer>();
  const values: Record<string, unknown> = {};
  const conflict = (row: SideRow): Skip =>
    new Skip('conflicting_items', `this row disagrees with line ${rows[0].line}; keep one of them`, row);
  for (const row of rows) {
    const layer = withUsableStock(row, today);
    if ('on_hand' in row.cells && row.place !== rows[0].place) {
      const mend = 'add them up in one row, or name that column with --columns location=NAME';
      throw new Skip(
        'conflicting_items',
        `it has stock at ${quoted(rows[0].place)} and at ${quoted(row.place)}; ${mend}`,
        row,
      );
    }
    const lot = JSON.stringify([row.cells.lot, row.cells.expiry_date, row.verdict === 'held']);
    if (JSON.stringify((lots.get(lot) ?? layer).values) !== JSON.stringify(layer.values)) throw conflict(row);
    lots.set(lot, layer);
    for (const [name, value] of Object.entries(layer.values).filter(([one]) => !OF_A_LOT.includes(one))) {
      if ((values[name] ?? value) !== value) throw conflict(row);
      values[name] = value;
    }
  }
  const layers = [...lots.values()];
  const total = (parts: number[]): number => tidy(sum(parts.sort((a, b) => a - b)));
  for (const name of SUMMED) {
    const parts = layers.flatMap((layer) => layer.values[name] ?? []);
    if (parts.length > 0) values[name] = total(parts);
  }
  const source = `${layers[0].source}${lots.size > 1 ? ` and ${counted(lots.size - 1, 'other lot')}` : ''}`;
  return { source, values, expired: total(layers.map(({ expired = 0 }) => expired)) };
}

function withUsableStock(row: SideRow, { dated, asOf }: Pick<Timeline, 'dated' | 'asOf'>): Layer {
  const layer = readItemRow(row);
  const { values } = layer;
  if (row.verdict === 'retired') values.active = false;
  forOneUnit(values);
  inOneCurrency(values, row);
  takeOffUnusable(values);
  const expiry = parseDate(values.expiry_date ?? '', dated ? 'date' : 'period');
  const isExpired = kindOf(expiry) === (dated ? Kind.day : Kind.number) && payloadOf(expiry) < asOf;
  if ((values.on_hand ?? 0) <= 0 || !(isExpired || row.verdict === 'held')) return layer;
  return { ...layer, values: { ...values, on_hand: 0 }, expired: isExpired ? values.on_hand : 0 };
}

function forOneUnit(values: ParameterValues): void {
  for (const name of SOURCES.map((source) => `${source}_cost` as const))
    if (name in values && 'priced_for' in values)
      values[name] = roundNear((values[name] as number) / (values.priced_for as number), 12);
  delete values.priced_for;
}

/** Several columns may give it, as "unusable", "unusable 2" and so on. */
function takeOffUnusable(values: ParameterValues): void {
  for (const name of Object.keys(values).filter((one) => one.startsWith('unusable')) as 'unusable'[]) {
    const { on_hand: stock = 0, [name]: unusable = 0 } = values;
    if (stock > 0) values.on_hand = tidy(Math.max(0, stock - unusable));
    delete values[name];
  }
}

/** The rows without the stock of one that has no lot and is the sum of the lots. */
function withoutSummary(rows: SideRow[]): SideRow[] {
  const stockIn = (row: SideRow): number => readItemRow(row).values.on_hand ?? 0;
  const lots = rows.filter(({ cells }) => 'lot' in cells);
  return rows.map((row) => {
    if (row.lotless === undefined || !isSumOf(stockIn(row), lots.map(stockIn))) return row;
    if (row.lotless === 'total') {
      const cells = Object.entries(row.cells).filter(([name]) => !OF_A_LOT.includes(name));
      return { ...row, cells: Object.fromEntries(cells) };
    }
    if (lots.length === 1) return row;
    const mend = 'if it is their total leave its stock blank, and otherwise give it a lot or bin';
    throw new Skip('conflicting_items', `it has no lot or bin, and as much stock as all that have; ${mend}`, row);
  });
}

/** An exchange rate multiplies its price. Without one, both prices must be in the same currency. */
function inOneCurrency(values: ParameterValues, row: SideRow): void {
  const [regular, express] = SOURCES.map((source) => {
    const written = values[`${source}_currency`];
    return written === undefined
      ? currencyOf(row.cells[`${source}_cost`])
      : (currencyOf(written) ?? written.toUpperCase());
  });
  const converted = SOURCES.filter((source) => `${source}_exchange_rate` in values && `${source}_cost` in values);
  for (const source of converted)
    values[`${source}_cost`] = roundNear(
      (values[`${source}_cost`] as number) * (values[`${source}_exchange_rate`] as number),
      12,
    );
  if (regular && express && regular !== express && converted.length === 0) {
    const message = `its prices are in two currencies, ${regular} and ${express}; use one, or add the column express_exchange_rate`;
    throw new Skip('mixed_units', message, row);
  }
}

function readItemRow(row: SideRow): Layer {
  const values: Record<string, unknown> = {};
  try {
    const read = cellReader(row);
    for (const name in row.cells) values[name] = read<unknown>(name, ITEM_READERS[name.split(' ')[0] as ItemName]);
  } catch (error) {
    throw error instanceof ValueError ? new Skip('bad_parameter', error.message, row) : error;
  }
  const both = ALTERNATIVES.find((pair) => pair.every((name) => name in values));
  if (both !== undefined) throw new Skip('bad_parameter', `${listOf(both)} are both given; leave one blank`, row);
  return { source: `${row.file} line ${row.line}`, values };
}
