import { amount, counted } from '../../messages/words.ts';
import type { SkuRecord } from '../../recommend/record.ts';

type Rule = Pick<SkuRecord, 'policy_express_level' | 'policy_regular_level' | 'policy_regular_cap'>;

/** A quantity to about a hundredth of the demand's spread, which is as exact as matters. */
export function units(value: number, record: Pick<SkuRecord, 'sd_demand'>): string {
  const finer = Math.floor(Math.log10(Math.abs(value) / (record.sd_demand || Math.abs(value)))) + 2;
  return amount(value, Math.min(Math.max(3, finer || 3), 15));
}

/** A policy as sentences that a planner can follow. `period` is "week", say. */
export function ruleInWords(record: SkuRecord, period: string, rule: Rule = record): string {
  const { policy_express_level: express, policy_regular_level: regular, policy_regular_cap: cap } = rule;
  if (record.mean_demand === 0)
    return 'There was no demand in the fitted periods, so keep no stock and order only to fill backorders.';
  const arriving =
    record.express_lead_time === 0 ? `this ${period}` : `within ${counted(record.express_lead_time ?? 0, period)}`;
  const topUp =
    express === null
      ? 'Never use express.'
      : `When stock plus what arrives ${arriving} is under ${units(express, record)}, order the difference by express.`;
  if (cap === 0) return `${topUp} Order nothing from the regular supplier.`;
  if (regular === null) return `Order ${units(cap ?? 0, record)} a ${period} from the regular supplier. ${topUp}`;
  const refill = `order from the regular supplier what brings stock plus all open orders up to ${units(regular, record)}`;
  if (express === null) return `Each ${period}, ${refill}. ${topUp}`;
  return `${topUp} Then ${refill}${cap === null ? '' : `, but at most ${units(cap, record)} a ${period}`}.`;
}

export function baseSurgeRule({ base_order, express_level }: SkuRecord): Rule {
  return { policy_express_level: express_level, policy_regular_level: null, policy_regular_cap: base_order };
}
