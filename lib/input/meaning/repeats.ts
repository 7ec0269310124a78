import { type Cell, textOf } from '../values/cells.ts';
import { numberIn } from './quantity-roles.ts';

const MOST_REMEMBERED_CELLS = 1_000_000;

/** A repeated row counts once. This finds the rows that are repeats only because a column was passed over. */
export class Repeats {
  private readonly used: number[];
  private readonly quantities: number[];
  private unused: number[];
  private readonly seen = new Map<string, Cell[]>();

  constructor(used: number[], quantities: number[], unused: number[]) {
    this.used = used;
    this.quantities = quantities;
    this.unused = unused;
  }

  /** The columns in which the row differs from an earlier one that is otherwise the same. Each is named once. */
  differences(row: Cell[]): number[] {
    if (this.unused.length === 0 || this.quantities.every((column) => numberIn(row[column]) === 0)) return [];
    const key = this.used.map((column) => row[column]).join('\0');
    const earlier = this.seen.get(key);
    if (this.seen.size * row.length > MOST_REMEMBERED_CELLS) this.seen.clear();
    if (earlier === undefined) {
      this.seen.set(key, row);
      return [];
    }
    const differing = this.unused.filter((column) => textOf(row[column]) !== textOf(earlier[column]));
    this.unused = this.unused.filter((column) => !differing.includes(column));
    return differing;
  }
}
