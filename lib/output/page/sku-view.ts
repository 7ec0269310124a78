import { CODES, type Code } from '../../messages/codes.ts';
import { amount, capital, counted, GAP_CAVEAT, LOOSE_GAP, money, POLICY_WORDS, percent } from '../../messages/words.ts';
import { alternatives, fitInWords, serviceInWords } from '../explain/explanation.ts';
import { ordersInWords } from '../explain/order-words.ts';
import { ruleInWords, units } from '../explain/rule-words.ts';
import { type Child, el, note, plainTable, userText } from './dom.ts';
import type { Report, Sku } from './report-model.ts';
import { costChart, distributionChart, historyChart } from './sku-charts.ts';

/** Opens one SKU above the page. Escape closes it, and the focus returns to where it was. */
export function openSku(sku: Sku, report: Report): void {
  const close = el('button', { type: 'button', className: 'close', onclick: () => dialog.close() }, 'Close');
  const findings = Object.entries(sku.findings).map(([code, message]) => {
    const { severity, title, advice } = CODES[code as Code];
    return el('p', `finding ${severity}`, el('strong', {}, `${title}: `), `${message}. `, el('span', 'note', advice));
  });
  const dialog: HTMLDialogElement = el(
    'dialog',
    {
      ariaLabel: sku.name,
      onclose: () => dialog.remove(),
      onclick: ({ target }) => target === dialog && dialog.close(),
    },
    el(
      'div',
      'sheet',
      el('header', {}, el('h2', {}, userText(sku.name)), close),
      sku.record.status === 'ok'
        ? solved(sku, report, findings)
        : [findings, sku.demand.length > 0 && historyChart(sku, report)],
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}

function solved(sku: Sku, report: Report, findings: Child): Child {
  const { record } = sku;
  const { period } = report;
  const policies = alternatives(record, sku, period).map(({ name, chosen, cost, margin, gap, rule }) => [
    chosen ? [el('strong', 'unbroken', capital(name)), el('div', 'note', 'recommended')] : capital(name),
    cost === null ? '' : `${money(cost)}${margin > 0 ? ` ± ${money(margin)}` : ''}`,
    gap === null ? '' : percent(gap),
    el('div', 'wide', rule),
  ]);
  const source = (name: 'regular' | 'express'): string =>
    record[`${name}_cost`] === null
      ? ''
      : `${capital(name)} costs ${amount(record[`${name}_cost`] ?? 0, 6)} a unit and takes ${counted(record[`${name}_lead_time`] ?? 0, period)}.`;
  return [
    el('h3', {}, `The rule: ${POLICY_WORDS[record.policy ?? '']}`),
    el('p', 'rule', ruleInWords(record, period, sku.model?.terms)),
    serviceInWords(record, period).map((sentence) => el('p', {}, sentence)),
    el('h3', {}, "Today's order"),
    ordersInWords(record, sku, period).map((sentence) => el('p', {}, sentence)),
    findings,
    el('h3', {}, 'What it rests on'),
    el('p', {}, fitInWords(record, sku, period)),
    el(
      'p',
      {},
      `${source('regular')} ${source('express')} For each ${period}, a unit in stock costs ${money(record.holding_cost ?? 0)}, and a unit short ${money(record.backorder_cost ?? 0)}.`,
    ),
    historyChart(sku, report),
    el('div', 'pair', distributionChart(sku, report), costChart(sku, report)),
    el('h3', {}, 'The policies'),
    plainTable('The policies', ['Policy', `Cost per ${period}`, 'Gap at most', 'Rule'], policies, [1, 2]),
    note(GAP_CAVEAT, record.terms_cost ? ` ${LOOSE_GAP}` : ''),
    record.tbs_cost !== null &&
      note(
        `Under base-surge, ${percent(record.express_share ?? 0)} of units come by express, ${percent(record.service_level ?? 0)} of ${period}s end with no shortage, ${percent(record.fill_rate ?? 0)} of demand is met at once, and stock averages ${units(record.mean_on_hand ?? 0, record)} units.`,
      ),
  ];
}
