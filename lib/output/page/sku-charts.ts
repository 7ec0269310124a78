import { amount, capital, money } from '../../messages/words.ts';
import { priceProblem } from '../../model/solve.ts';
import { type Economics, problemOf } from '../../recommend/policy/parameters.ts';
import { fittedDemand } from '../explain/explanation.ts';
import { units } from '../explain/rule-words.ts';
import { bars, chart, dots, line } from './chart.ts';
import type { Report, Sku } from './report-model.ts';

const CURVE_POINTS = 24;
const MOST_BINS = 24;

export function historyChart({ record, demand, first_period: first }: Sku, { period, labelOf }: Report): HTMLElement {
  const known = demand.flatMap((value, t) => (value === null ? [] : t));
  const from = record.periods === null ? demand.length : known[known.length - record.periods];
  const caption =
    record.base_order === null
      ? record.status === 'ok'
        ? 'With one source there is no base order.'
        : 'This SKU was skipped, so nothing was fitted.'
      : `The line is the standing order that base-surge would place (the base order, r*): ${units(record.base_order, record)} a ${period}.`;
  const part = (fitted: boolean): (number | null)[] => demand.map((value, t) => (t >= from === fitted ? value : null));
  return chart('Demand history', caption, ({ main, faint, accent }) => {
    const layers = [
      { show: from > 0, values: part(false), series: bars('Not fitted', faint) },
      { show: from < demand.length, values: part(true), series: bars('Fitted', main) },
      {
        show: from < demand.length,
        values: demand.map((_, t) => (t >= from ? record.base_order : null)),
        series: line('Base order', accent),
      },
    ].filter(({ show }) => show);
    return {
      data: [demand.map((_, t) => t), ...layers.map(({ values }) => values)],
      series: [{}, ...layers.map(({ series }) => series)],
      x: {
        space: 95,
        incrs: [1, 2, 4, 6, 12, 26, 52, 104, 365, 730, 1825, 7300],
        grid: { show: false },
        values: (_, steps) => steps.map((t) => labelOf(first ?? 0, t)),
      },
      y: { label: `Units a ${period}` },
      scales: { x: { range: [-0.6, demand.length - 0.4] }, y: { range: (_, __, most) => [0, 1.05 * most || 1] } },
    };
  });
}

export function distributionChart(sku: Sku, { period }: Report): HTMLElement {
  const fitted = fittedDemand(sku.record, sku);
  const [least, most] = [Math.min(...fitted), Math.max(...fitted)];
  const whole = fitted.every(Number.isInteger);
  const rough = (most - least) / Math.min(MOST_BINS, Math.max(8, fitted.length / 3)) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const single = whole && most - least <= MOST_BINS;
  const width = single ? 1 : power * ([1, 2, 5, 10].find((factor) => power * factor >= rough) ?? 10);
  const binOf = (value: number): number => Math.floor(value / width) - Math.floor(least / width);
  const shares = new Array<number>(binOf(most) + 1).fill(0);
  for (const value of fitted) shares[binOf(value)] += 100 / fitted.length;
  const centres = shares.map((_, bin) => width * (Math.floor(least / width) + bin + (single ? 0 : 0.5)));
  const caption = `How often each demand came in the fitted ${period}s${single ? '' : `, in steps of ${amount(width)}`}.`;
  return chart('Fitted demand', caption, ({ main }) => ({
    data: [centres, shares],
    series: [{}, bars(`Share of ${period}s`, main, { size: [0.9, 80] })],
    x: { label: `Units a ${period}`, grid: { show: false }, ...(single && { incrs: [1, 2, 5, 10] }) },
    y: { values: (_, steps) => steps.map((share) => `${share}%`) },
    scales: {
      x: { range: [centres[0] - 0.6 * width, centres[centres.length - 1] + 0.6 * width] },
      y: { range: (_, __, top) => [0, 1.05 * top] },
    },
  }));
}

/** The curve is priced here, by the code that made the record. Constant demand has none. */
export function costChart(sku: Sku, { period }: Report): HTMLElement | undefined {
  const { record } = sku;
  if (!record.sd_demand || record.tbs_cost === null) return undefined;
  const problem = problemOf(fittedDemand(record, sku), record as Economics);
  const [mean, best, bound] = [record.mean_demand ?? 0, record.base_order ?? 0, record.lower_bound ?? 0];
  const [from, to] = [Math.max(0, best - 3 * (mean - best)), best + 0.75 * (mean - best)];
  const grid = Array.from({ length: CURVE_POINTS + 1 }, (_, i) => from + ((to - from) * i) / CURVE_POINTS);
  const orders = [...new Set([...grid, best])].sort((a, b) => a - b);
  const costs = orders.map((order) => (order === best ? (record.tbs_cost ?? 0) : priceProblem(problem, order).cost));
  const caption = `Under base-surge the cost is least at ${units(best, record)} a ${period}. No policy of any kind costs less than ${money(bound)}.`;
  return chart('Cost against the base order', caption, ({ main, accent, good }) => ({
    data: [orders, costs, orders.map((order) => (order === best ? record.tbs_cost : null)), orders.map(() => bound)],
    series: [{}, line('Base-surge', main), dots('Best (r*)', accent, 10), line('Lower bound', good, [6, 4])],
    x: { label: `Base order, units a ${period}` },
    y: { label: capital(`cost per ${period}`) },
  }));
}
