import { CODES, type Code } from '../lib/messages/codes.ts';
import { InputError, UsageError } from '../lib/messages/errors.ts';
import { amount, counted, GAP_CAVEAT, listOf, money, POLICY_WORDS, percent, quoted } from '../lib/messages/words.ts';
import { provedBound } from '../lib/model/solve.ts';
import { alternatives, fitInWords, fittedDemand, nameOf, ordersInWords } from '../lib/output/explain/explanation.ts';
import { ruleInWords, units } from '../lib/output/explain/rule-words.ts';
import type { SkuHistory } from '../lib/output/files/histories-file.ts';
import type { Summary } from '../lib/output/files/summary-file.ts';
import { lookUp } from '../lib/pipeline/finished/lookup.ts';
import type { PolicyInputs } from '../lib/recommend/policy/choose-policy.ts';
import { type Economics, problemOf } from '../lib/recommend/policy/parameters.ts';
import { whatIfs } from '../lib/recommend/policy/what-if.ts';
import type { SkuRecord } from '../lib/recommend/record.ts';
import { paragraph, print, table } from './terminal.ts';

const MOST_LOCATIONS = 3;
const MOST_PERIODS_SHOWN = 52;
/** The parameters that may stand in for another. */
const GIVEN_AS: Record<string, string> = { holding_cost: 'holding_rate', backorder_cost: 'service_level' };

export async function explain(sku: string, { from, location }: { from: string; location?: string }): Promise<void> {
  const { summary, skus } = await lookUp(from, sku);
  const chosen = skus.filter(({ record }) => location === undefined || record.location === location.normalize());
  if (chosen.length === 0 || chosen.length > MOST_LOCATIONS) {
    const places = skus.flatMap(({ record }) => (record.location === null ? [] : quoted(record.location)));
    throw new UsageError(
      places.length === 0
        ? `${quoted(sku)} has no locations; leave out --location`
        : `give --location with ${listOf(places, 'or')}`,
    );
  }
  for (const { record, history } of chosen) {
    print(`${nameOf(record)}, as planned for ${summary.as_of}`);
    for (const [heading, lines] of sections(record, history, summary))
      if (lines.length > 0) print('', heading, ...lines);
    if (record.status === 'ok') print('', 'Proof', ...proof(record, history, summary.period ?? 'period'), '');
  }
}

function sections(record: SkuRecord, history: SkuHistory, summary: Summary): [string, string[]][] {
  const period = summary.period ?? 'period';
  const findings = Object.entries(history.findings).flatMap(([code, message]) =>
    paragraph(`${code}: ${message}. ${CODES[code as Code]?.advice ?? ''}`),
  );
  const shown = history.demand.slice(-MOST_PERIODS_SHOWN).map((value) => value ?? '?');
  const demand = paragraph(`The last ${counted(shown.length, period)}, to ${summary.last_period}: ${shown.join(' ')}`);
  if (record.status !== 'ok')
    return [
      ['Skipped', findings],
      ['Data', shown.length > 0 ? demand : []],
    ];

  const due = history.open_orders.map(
    ({ quantity, due_in: wait }) =>
      `${amount(quantity, 7)} ${wait < 0 ? 'overdue' : wait === 0 ? 'now' : `in ${counted(wait, period)}`}`,
  );
  const compared = alternatives(record, history, period).map(({ name, chosen, cost, margin, gap }) => [
    `${name}${chosen ? ' (recommended)' : ''}`,
    cost === null ? 'not simulated' : `${money(cost)}${margin > 0 ? ` ± ${money(margin)}` : ''}`,
    gap === null ? '' : percent(gap),
  ]);
  return [
    [`Rule: ${POLICY_WORDS[record.policy ?? '']}`, paragraph(ruleInWords(record, period))],
    [
      "Today's order",
      [
        ...ordersInWords(record, history, period),
        ...(due.length > 0 ? [`Open orders: ${listOf(due, 'and', 30)}.`] : []),
      ].flatMap(paragraph),
    ],
    ['Warnings', findings],
    ['Data', [...paragraph(fitInWords(record, period)), ...demand]],
    [`Parameters (times and rates per ${period})`, table(parameterRows(history), 3)],
    ['Policies', table([['', `Cost per ${period}`, 'Gap at most'], ...compared])],
    ['What if', table(whatIfRows(record, history, period), 2)],
  ];
}

function parameterRows({ parameters, sources, on_hand }: SkuHistory): string[][] {
  return Object.entries({ ...parameters, ...(on_hand !== null && { on_hand }) }).map(([name, value]) => {
    const source =
      sources[name] ?? (GIVEN_AS[name] in sources ? `${GIVEN_AS[name]} in ${sources[GIVEN_AS[name]]}` : 'the default');
    return [name, typeof value === 'number' ? amount(value, 5) : value, `from ${source}`];
  });
}

function whatIfRows(record: SkuRecord, history: SkuHistory, period: string): string[][] {
  const level = (value: number | null): string => (value === null ? 'none' : units(value, record));
  const row = (change: string, name: string, levels: (number | null)[], cost: number): string[] => [
    change,
    POLICY_WORDS[name],
    ...levels.map(level),
    money(cost),
  ];
  const known = history.demand.filter((value) => value !== null);
  return [
    ['', 'Policy', 'Express level', 'Regular level', 'Cap', `Cost per ${period}`],
    row(
      'As it is',
      record.policy ?? '',
      [record.policy_express_level, record.policy_regular_level, record.policy_regular_cap],
      record.policy_cost ?? 0,
    ),
    ...whatIfs(known, history.parameters as unknown as PolicyInputs, period).map(({ change, policy }) =>
      row(change, policy.name, [policy.expressLevel, policy.regularLevel, policy.regularCap], policy.cost),
    ),
  ];
}

function proof(record: SkuRecord, history: SkuHistory, period: string): string[] {
  const problem = problemOf(fittedDemand(record, history), record as Economics);
  const [prices, claimed] = [record.certificate ?? [], record.lower_bound ?? 0];
  const admissible = prices.length <= problem.leadTimeDifference && prices.every((price) => price >= 0);
  const proved = admissible ? provedBound(problem, prices, claimed) : 0;
  if (proved < claimed) {
    throw new InputError(
      `the certificate of ${nameOf(record)} proves only ${proved}, not ${claimed}; the run's files have been changed, so run again`,
    );
  }
  return paragraph(
    `The certificate was checked again, and holds: no policy can cost less than ${money(claimed)} a ${period}. ${GAP_CAVEAT}`,
  );
}
