import { type Cell, isEmpty, isSubtotalLabel, isTotalLabel } from '../values/cells.ts';
import type { Header } from './header.ts';

const LEAST_BLANK_SHARE = 0.25;

const isSubtotalRow = (row: Cell[]): boolean => row.some((cell) => isTotalLabel(cell) || isSubtotalLabel(cell));

/** Fills in the labels that a pivot table or a grouped report writes only once. */
export class RepeatedLabels {
  readonly columns: number[];
  private readonly last: Cell[] = [];

  /** `labels` are the columns that might be such. `inner` is one that is known to give a label several rows. */
  constructor(header: Header, labels: (number | undefined)[], inner?: number) {
    const rows = header.below.filter((row) => !row.every(isEmpty) && !isSubtotalRow(row) && !header.repeatsIn(row));
    const sorted = labels.filter((column) => column !== undefined).sort((a, b) => a - b);
    const isGrouped = (column: number): boolean => {
      const blanks = rows.flatMap((row, i) => (isEmpty(row[column]) ? [i] : []));
      if (inner !== undefined && inner !== column)
        return blanks.every((i) => i > 0 && !isEmpty(rows[i][inner]) && rows[i][inner] !== rows[i - 1][inner]);
      // A subtotal with no label of its own, amid the rows, closes a group.
      return header.below.slice(0, -1).some((row) => isEmpty(row[column]) && row.some(isTotalLabel));
    };
    this.columns = sorted.filter((column, i) => isWrittenOnce(rows, column, sorted.slice(0, i), isGrouped(column)));
  }

  /** Changes the row. Returns whether it is a heading, which has its label and nothing else. */
  fill(row: Cell[]): boolean {
    if (this.columns.length === 0 || isSubtotalRow(row)) return false;
    const filled = row.filter((cell) => !isEmpty(cell)).length;
    const labels = this.columns.filter((column) => !isEmpty(row[column]));
    for (const column of this.columns) {
      if (labels.includes(column)) this.last[column] = row[column];
      else if (filled > 0) row[column] = this.last[column] ?? '';
    }
    return filled > 0 && filled === labels.length;
  }
}

/**
 * Blanks are the rule, and no label comes twice within an outer one. Rows that just lack their label show neither.
 * Where the table `isGrouped` by other signs, one blank is enough.
 */
function isWrittenOnce(rows: Cell[][], column: number, outer: number[], isGrouped: boolean): boolean {
  const blanks = rows.filter((row) => isEmpty(row[column])).length;
  if (blanks < (isGrouped ? 1 : Math.max(2, LEAST_BLANK_SHARE * rows.length)) || isEmpty(rows[0][column])) return false;
  const [seen, group]: [Set<string>, Cell[]] = [new Set(), []];
  let followed = 0;
  for (const [i, row] of rows.entries()) {
    for (const other of outer) if (!isEmpty(row[other])) group[other] = row[other];
    if (isEmpty(row[column])) continue;
    const label = JSON.stringify([group, row[column]]);
    if (seen.has(label)) return false;
    seen.add(label);
    if (i + 1 < rows.length && isEmpty(rows[i + 1][column])) followed++;
  }
  return isGrouped || 2 * followed >= seen.size;
}
