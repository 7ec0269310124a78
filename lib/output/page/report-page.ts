import { CODES, type Code } from '../../messages/codes.ts';
import { amount, capital, counted, GAP_CAVEAT, LOOSE_GAP, money, POLICY_WORDS, percent } from '../../messages/words.ts';
import { units } from '../explain/rule-words.ts';
import { orderValue } from '../files/orders-file.ts';
import { headline } from '../files/tally.ts';
import { attention, skuLink } from './attention.ts';
import { type Child, el, note, plainTable, section, tile, userText } from './dom.ts';
import type { Report, Sku } from './report-model.ts';
import { type Column, numberColumn, skuTable } from './sku-table.ts';

export function reportPage(report: Report): Child {
  const { summary, period, skus } = report;
  const table = skuTable(skus, {
    columns: columnsOf(report),
    sortBy: 1,
    nameOf: ({ name }) => name,
    filters: filtersOf(report),
  });
  const isPartial = skus.length < summary.counts.skus;
  return [
    el(
      'h1',
      {},
      typeof summary.as_of === 'number'
        ? `Replenishment plan for ${period} ${summary.as_of}`
        : `Replenishment plan of ${summary.as_of}`,
    ),
    note(`${summary.notes.join(' ')} The history runs from ${summary.first_period} to ${summary.last_period}.`),
    tiles(report),
    note(
      `Costs are the express premium, holding and shortage. The regular price is left out, since every policy pays it. The gap is how much dearer a policy can be than the best possible one. ${GAP_CAVEAT}${summary.totals.terms_cost ? ` ${LOOSE_GAP}` : ''}`,
    ),
    attention(report, table.showOnly),
    section(
      'SKUs',
      isPartial &&
        el(
          'p',
          { id: 'partial' },
          `This page holds the ${amount(skus.length)} of ${counted(summary.counts.skus, 'SKU')} that matter most. The totals above are for all, and recommendations.csv has every one.`,
        ),
      table.element,
    ),
    inputs(report),
  ];
}

function tiles({ summary: { counts, totals, has_stock: hasStock }, period }: Report): HTMLElement {
  const { saving, savingShare, left, leftShare } = headline(totals);
  const withheld = counts.orders_withheld > 0 ? `; withheld for ${counted(counts.orders_withheld, 'SKU')}` : '';
  return el(
    'div',
    'tiles',
    hasStock
      ? tile(
          'orders',
          "Value of today's orders",
          money(totals.order_regular_value + totals.order_express_value),
          `${money(totals.order_regular_value)} regular and ${money(totals.order_express_value)} express${withheld}`,
        )
      : tile('orders', "Today's orders", 'Not known', 'Add on_hand to items, and an open_orders file'),
    tile(
      'solved',
      'SKUs solved',
      amount(counts.solved),
      `${amount(counts.skipped)} skipped, ${amount(counts.with_warnings)} with warnings`,
    ),
    tile(
      'cost',
      `Cost per ${period}`,
      money(totals.policy_cost),
      `by the model; expect ${money(totals.expected_cost ?? 0)}, going by the past`,
    ),
    tile(
      'saving',
      `Saving per ${period}`,
      money(saving),
      `${percent(savingShare)} against each SKU's best single source`,
    ),
    tile('left', 'Any policy could still save', money(left), `a ${period} at most, which is ${percent(leftShare)}`),
  );
}

function columnsOf(report: Report): Column<Sku>[] {
  const { period, skus } = report;
  const order = (source: 'regular' | 'express'): Column<Sku> => {
    const column = numberColumn<Sku>(
      `Order ${source}`,
      ({ record }) => record[`order_${source}`],
      (value) => amount(value, 6),
    );
    return { ...column, show: (sku) => ('orders_withheld' in sku.findings ? 'withheld' : column.show(sku)) };
  };
  const value = ({ record, ordering }: Sku): number | null =>
    ordering && orderValue(record, 'regular') + orderValue(record, 'express');
  const policy = ({ record }: Sku): string => capital(POLICY_WORDS[record.policy ?? ''] ?? 'skipped');
  const titles = ({ findings }: Sku): string =>
    Object.keys(findings)
      .map((code) => CODES[code as Code].title)
      .join('; ');
  return [
    { title: 'SKU', value: ({ name }) => name, show: (sku) => skuLink(sku, report) },
    numberColumn('At stake', ({ stake }) => stake || null, money),
    ...(skus.some(({ on_hand }) => on_hand !== null)
      ? [order('regular'), order('express'), numberColumn('Order value', value, money)]
      : []),
    numberColumn(
      `Demand a ${period}`,
      ({ record }) => record.mean_demand,
      (mean, { record }) => units(mean, record),
    ),
    numberColumn(`Cost per ${period}`, ({ record }) => record.policy_cost, money),
    numberColumn('Gap at most', ({ record }) => record.policy_gap_bound, percent),
    { title: 'Policy', value: policy, show: (sku) => el('span', 'unbroken', policy(sku)) },
    { title: 'Attention', value: (sku) => titles(sku) || null, show: (sku) => el('div', 'remark', titles(sku)) },
  ];
}

function filtersOf({ skus, summary }: Report): Map<string, (sku: Sku) => boolean> {
  type Filter = [string, (sku: Sku) => boolean];
  const filters: Filter[] = [
    ['With an order today', ({ record }) => Boolean(record.order_regular || record.order_express)],
    ['With an express order today', ({ record }) => Boolean(record.order_express)],
    ['Skipped', ({ record }) => record.status === 'skipped'],
    ['With any warning', ({ record }) => record.warnings.length > 0],
    ...Object.keys(summary.policies).map(
      (name): Filter => [`Policy: ${POLICY_WORDS[name]}`, ({ record }) => record.policy === name],
    ),
    ...Object.keys(summary.problems).map(
      (code): Filter => [CODES[code as Code].title, ({ findings }) => code in findings],
    ),
  ];
  return new Map(filters.filter(([, passes]) => skus.some(passes)));
}

function inputs({ summary }: Report): HTMLElement {
  const rows = summary.inputs.map(({ name, kind, rows: count, rejected_rows: rejected }) => [
    userText(name),
    kind.replace('_', ' '),
    ...(kind === 'settings' ? ['', ''] : [amount(count), amount(rejected)]),
  ]);
  return el(
    'details',
    {},
    el(
      'summary',
      {},
      el('span', 'title', `Read from ${counted(summary.input_count, 'file')}`),
      el('span', 'note', `run ${summary.run_id}, basesurge ${summary.basesurge_version}`),
    ),
    plainTable('Input files', ['File', 'Holds', 'Rows', 'Rejected'], rows, [2, 3]),
    note('summary.json says how each file was understood.'),
  );
}
