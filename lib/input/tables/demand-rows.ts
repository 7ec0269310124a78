import { InputError } from '../../messages/errors.ts';
import { quoted } from '../../messages/words.ts';
import { clamp } from '../../model/numbers/arrays.ts';
import { MOST_MAGNITUDE } from '../../recommend/policy/parameters.ts';
import type { Batch } from '../formats/source.ts';
import type { DateColumns } from '../layout/demand-columns.ts';
import { dateCellOf } from '../layout/demand-columns.ts';
import { type DemandLayout, isDemandHeader } from '../layout/demand-layout.ts';
import type { Settings } from '../settings/settings.ts';
import {
  type Cell,
  isEmpty,
  isMissing,
  isNo,
  isTotalLabel,
  readBoolean,
  readName,
  textOf,
  ValueError,
} from '../values/cells.ts';
import { FRAGMENT, UNREADABLE } from '../values/date-codes.ts';
import { parseDate } from '../values/dates.ts';
import { Form, parseNumber, smallWholeNumber } from '../values/numbers.ts';
import { type Sighting, sight } from './conventions.ts';
import { type FileReport, widthFault } from './file-report.ts';

/** Takes one observation. A quantity of NaN makes its period unknown. */
export type DemandSink = (
  sku: string,
  location: string,
  date: number,
  quantity: number,
  form: number,
  line: number,
  kind?: 'promo',
) => void;

interface KnownDate {
  cell: Cell;
  code: number;
  sighting: Sighting;
}

const MOST_CACHED_DATES = 50_000;

/** Turns the rows under a header into observations, and reports those that cannot be used. */
export class DemandRows {
  private readonly layout: DemandLayout;
  private readonly settings: Settings;
  private readonly report: FileReport;
  private readonly sink: DemandSink;
  private readonly width: number;
  private readonly columnSkus: string[];
  private readonly dates = new Map<Cell, KnownDate>();
  private lastDate: KnownDate | undefined;

  constructor(layout: DemandLayout, settings: Settings, report: FileReport, sink: DemandSink) {
    this.layout = layout;
    this.settings = settings;
    this.report = report;
    this.sink = sink;
    const { header, quantities } = layout;
    this.width = header.cells.length;
    this.columnSkus = quantities.map(({ sku }) => {
      try {
        return readName(sku);
      } catch (error) {
        throw error instanceof ValueError
          ? header.error(`the column ${quoted(sku)} cannot be a SKU: ${error.message}`)
          : error;
      }
    });
    const twice = this.columnSkus.toSorted().find((sku, i, all) => sku !== '' && sku === all[i + 1]);
    if (twice !== undefined) throw header.error(`two columns are named ${quoted(twice)}; rename or remove one`);
  }

  read({ rows, lines, broken }: Batch, afterLine: number): void {
    for (let i = 0; i < rows.length; i++) {
      if (lines[i] <= afterLine) continue;
      const row = rows[i];
      const fault =
        broken?.get(i) ?? (row.length === this.width ? undefined : widthFault(row, this.width, this.layout.leastWidth));
      this.readRow(row, lines[i], fault);
    }
  }

  private readRow(row: Cell[], line: number, shapeFault: string | undefined): void {
    const { layout, report } = this;
    const date = layout.date === undefined ? undefined : this.dateOf(row, layout.date, line);
    let fault = shapeFault;
    let sku = '';
    let location = '';
    let inStock = true;
    let reading = layout.sku;
    try {
      if (reading !== undefined) sku = readName(row[reading]);
      reading = layout.location;
      if (reading !== undefined) location = readName(row[reading]);
      reading = layout.inStock;
      if (reading !== undefined && !isMissing(row[reading])) inStock = readBoolean(row[reading]);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      fault ??= `${layout.header.texts[reading ?? 0]} is ${quoted(row[reading ?? 0])}; ${error.message}`;
    }
    const nameless = layout.sku !== undefined && sku === '';
    const unusual =
      this.hasTotalPart(row) || fault !== undefined || nameless || date === UNREADABLE || layout.name !== 'long';
    if (unusual && this.passesOver(row, line, sku, location, date)) return;

    report.rows++;
    const isBlankPeriod = layout.sku === undefined && layout.quantities.every(({ index }) => isEmpty(row[index]));
    if (isBlankPeriod && this.lastDate !== undefined) this.lastDate.sighting.count--;
    if (nameless) {
      if (fault === undefined) report.withoutSku++;
      if (date !== undefined) report.orphans.add(date);
      report.reject('bad_row', line, fault ?? 'the SKU is blank; fill it in on every row');
      return;
    }
    if (fault !== undefined) report.reject('bad_row', line, fault, sku);
    else if (date === UNREADABLE) {
      const written = quoted(dateCellOf(row, (layout.date as DateColumns).indexes));
      report.reject(
        'bad_date',
        line,
        `the date is ${written}; write it as 2026-03-15, or give a whole period number`,
        sku,
      );
    }
    if (layout.promo !== undefined && fault === undefined && date !== UNREADABLE)
      this.readPromo(row[layout.promo], sku, location, date as number, line);
    const known = fault === undefined && date !== UNREADABLE && inStock;
    for (let i = 0; i < layout.quantities.length; i++) {
      const column = layout.quantities[i];
      const name = layout.sku === undefined ? this.columnSkus[i] : sku;
      // Columns that are blank throughout, as in a template for the whole year, are not yet history.
      if (date === undefined && !isEmpty(row[column.index]))
        sight(report.evidence.dates, column.date as number, layout.header.line, layout.header.texts[column.index]);
      const when = date ?? (column.date as number);
      if (known) this.readQuantity(row[column.index], name, location, when, line);
      else this.sink(name, location, when, Number.NaN, Form.plain, line);
    }
  }

  private readQuantity(cell: Cell, sku: string, location: string, date: number, line: number): void {
    const whole = smallWholeNumber(cell);
    const written = whole >= 0 ? undefined : parseNumber(cell);
    if (whole >= 0) this.sink(sku, location, date, whole, Form.plain, line);
    else if (written !== undefined && !written.percent && Math.abs(written.value) <= MOST_MAGNITUDE) {
      if (written.form !== Form.plain) sight(this.report.evidence.forms, written.form, line, cell);
      this.sink(sku, location, date, written.value, written.form, line);
    } else if (this.settings.blank === 'zero' && /^[-–—]?$/.test(textOf(cell))) {
      this.sink(sku, location, date, 0, Form.plain, line);
    } else {
      // Blanks are part of a wide table's shape, so they are counted for each SKU and not listed one by one.
      if (this.layout.name === 'long' || !isMissing(cell)) {
        const mend =
          written !== undefined && !written.percent
            ? 'it is over the limit of a million million'
            : 'give a number, with 0 for no demand';
        this.report.reject(
          'bad_quantity',
          line,
          `the quantity is ${isEmpty(cell) ? 'blank' : quoted(cell)}; ${mend}`,
          sku,
        );
      }
      this.sink(sku, location, date, Number.NaN, Form.plain, line);
    }
  }

  /** Exports put all sorts in such a column, and any of it but a no means a promotion. */
  private readPromo(cell: Cell, sku: string, location: string, date: number, line: number): void {
    const written = parseNumber(cell);
    const isShare =
      written !== undefined && written.form !== Form.eitherWithPoint && written.form !== Form.eitherWithComma;
    const share = isShare ? clamp(written.value, 0, 1) : Number(!isMissing(cell) && !isNo(cell));
    this.sink(sku, location, date, share, Form.plain, line, 'promo');
  }

  /** Whether the row is no data at all: empty, the header again, a total or a note. */
  private passesOver(row: Cell[], line: number, sku: string, location: string, date: number | undefined): boolean {
    const { header, name, quantities } = this.layout;
    const labels = name === 'long' ? row : row.slice(0, quantities[0].index);
    if (row.every(isEmpty)) return true;
    if (
      date === undefined ? sku.toLowerCase() === header.texts[this.layout.sku ?? 0].toLowerCase() : date === UNREADABLE
    ) {
      if (header.repeatsIn(row)) return true;
      const sameNames = row.filter((cell) => !isEmpty(cell) && header.titled(textOf(cell)).length > 0).length;
      if (
        (date === undefined ? sku !== '' : sameNames >= Math.min(2, header.cells.length - 1)) &&
        isDemandHeader(row, this.settings.columns)
      ) {
        throw new InputError(
          `${this.report.file} has a second header with other columns, ${quoted(row.join(', '))}; put each table in a file of its own`,
        );
      }
    }
    const undated = date === undefined || date === UNREADABLE;
    const subtotal = (cell: Cell): boolean => /.\s(total|ergebnis)$|^total\s./i.test(textOf(cell));
    const isNamedTotal =
      name === 'a column a period'
        ? isTotalLabel(sku) ||
          isTotalLabel(location) ||
          (sku === '' && labels.some(isTotalLabel)) ||
          (subtotal(sku) && labels.length > 1 && labels.filter((cell) => !isEmpty(cell)).length === 1)
        : (undated || (name === 'long' && sku === '')) && labels.some((cell) => isTotalLabel(cell) || subtotal(cell));
    const isTotal = isNamedTotal || this.hasTotalPart(row);
    const isNote =
      undated &&
      row.filter((cell) => !isEmpty(cell)).length === 1 &&
      !isEmpty(row[0]) &&
      (name !== 'a column a period' || row.length < this.width || /:\s|(\s\S+){3}/.test(sku));
    if (!isTotal && !isNote) return false;
    this.report.warn(
      'ignored_row',
      line,
      `${quoted(row.filter((cell) => !isEmpty(cell)).join(', '))} was taken for a ${isTotal ? 'total' : 'note'}`,
    );
    if (!isTotal && sku !== '') this.sink(sku, location, FRAGMENT, Number.NaN, Form.plain, line);
    return true;
  }

  private hasTotalPart(row: Cell[]): boolean {
    const { parting } = this.layout;
    return parting.length > 0 && parting.some((column) => isTotalLabel(row[column]));
  }

  private dateOf(row: Cell[], columns: DateColumns, line: number): number {
    const cell = dateCellOf(row, columns.indexes);
    let known = cell === this.lastDate?.cell ? this.lastDate : this.dates.get(cell);
    if (known === undefined) {
      if (this.dates.size === MOST_CACHED_DATES) this.dates.clear();
      const code = parseDate(cell, columns.kind);
      known = { cell, code, sighting: sight(this.report.evidence.dates, code, line, cell, 0) };
      this.dates.set(cell, known);
    }
    this.lastDate = known;
    known.sighting.count++;
    return known.code;
  }
}
