import { amount } from '../../../messages/words.ts';
import { type Child, el, linkButton, scrolling } from './dom.ts';

const PAGE_ROWS = 50;

export interface Column<Row> {
  title: string;
  value(row: Row): string | number | null;
  show(row: Row): Child;
  numeric?: boolean;
  /** Left out on a phone. */
  minor?: boolean;
}

export interface TableOptions<Row> {
  columns: Column<Row>[];
  /** The column that is sorted by at first. */
  sortBy: number;
  nameOf(row: Row): string;
  filters?: Map<string, (row: Row) => boolean>;
  /** By the words for no choice, each row's values to choose among. */
  facets?: Record<string, (row: Row) => (string | null)[]>;
}

export interface SkuTable {
  element: HTMLElement;
  showOnly(filter: string): void;
}

export function numberColumn<Row>(
  title: string,
  value: (row: Row) => number | null,
  format: (value: number, row: Row) => string,
): Column<Row> {
  return { title, value, numeric: true, show: (row) => (value(row) === null ? '' : format(value(row) as number, row)) };
}

/** Rows to search, filter and sort. Only a page of them is in the document at a time. */
export function skuTable<Row>(
  rows: Row[],
  { columns, sortBy, nameOf, filters, facets = {} }: TableOptions<Row>,
): SkuTable {
  let [sorted, descending, shown] = [sortBy, true, PAGE_ROWS];
  const collator = new Intl.Collator('en', { numeric: true });
  const restart = (): void => {
    shown = PAGE_ROWS;
    draw();
  };
  const search = el('input', {
    type: 'search',
    placeholder: 'Search SKUs',
    ariaLabel: 'Search SKUs',
    oninput: restart,
  });
  const choices = ['All SKUs', ...(filters?.keys() ?? [])].map((name) => el('option', {}, name));
  const filter = el('select', { ariaLabel: 'Show only', onchange: restart }, choices);
  const pickers = Object.entries(facets).flatMap(([all, valuesOf]) => {
    const values = [...new Set(rows.flatMap(valuesOf))].filter((value) => value !== null).sort(collator.compare);
    const picker = el(
      'select',
      { ariaLabel: all, onchange: restart },
      [all, ...values].map((value) => el('option', { value }, value)),
    );
    return values.length < 2
      ? []
      : { picker, passes: (row: Row) => picker.selectedIndex === 0 || valuesOf(row).includes(picker.value) };
  });
  const classOf = ({ numeric, minor }: Column<Row>): string => `${numeric ? 'number' : ''} ${minor ? 'minor' : ''}`;
  const count = el('span', { className: 'note', role: 'status' });
  const body = el('tbody');
  const more = linkButton('Show more', () => {
    shown += 4 * PAGE_ROWS;
    draw();
  });
  const heads = columns.map(({ title, numeric = false }, index) => {
    const sort = (): void => {
      [sorted, descending] = [index, sorted === index ? !descending : numeric];
      restart();
    };
    return el(
      'th',
      { className: classOf(columns[index]), scope: 'col' },
      el('button', { type: 'button', onclick: sort }, title),
    );
  });

  function compare(a: Row, b: Row): number {
    const [x, y] = [columns[sorted].value(a), columns[sorted].value(b)];
    if (x === null || y === null) return Number(x === null) - Number(y === null);
    return (descending ? -1 : 1) * (typeof x === 'number' ? x - Number(y) : collator.compare(x, String(y)));
  }
  function draw(): void {
    const wanted = search.value.trim().normalize().toLowerCase();
    const passes = filters?.get(filter.value) ?? (() => true);
    const matching = rows
      .filter(
        (row) => passes(row) && pickers.every((one) => one.passes(row)) && nameOf(row).toLowerCase().includes(wanted),
      )
      .sort(compare);
    const line = (row: Row): HTMLElement =>
      el(
        'tr',
        {},
        columns.map((column) => el('td', classOf(column), column.show(row))),
      );
    body.replaceChildren(...matching.slice(0, shown).map(line));
    count.textContent =
      matching.length === 0
        ? 'No SKU matches'
        : `Showing ${amount(Math.min(shown, matching.length))} of ${amount(matching.length)}`;
    more.hidden = shown >= matching.length;
    for (const [index, head] of heads.entries())
      head.ariaSort = index !== sorted ? null : descending ? 'descending' : 'ascending';
  }
  draw();
  const table = el('table', { id: 'skus' }, el('thead', {}, el('tr', {}, heads)), body);
  const element = el(
    'div',
    {},
    el(
      'div',
      'controls',
      search,
      filters && filter,
      pickers.map(({ picker }) => picker),
      count,
    ),
    scrolling(table, 'SKUs'),
    el('p', {}, more),
  );
  return {
    element,
    showOnly(name) {
      [filter.value, search.value] = [name, ''];
      for (const { picker } of pickers) picker.selectedIndex = 0;
      restart();
      element.scrollIntoView();
      filter.focus();
    },
  };
}
