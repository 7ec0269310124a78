import type { SkuRecord } from '../../recommend/record.ts';
import { csvLine } from './csv.ts';

export const CHANGE_FIELDS = ['sku', 'location', 'change', 'field', 'previous', 'current'] as const;
const LEVELS = [
  'policy_express_level',
  'policy_regular_level',
  'policy_regular_cap',
  'base_order',
  'express_level',
] as const;

/** One line of changes.csv. */
export interface Change extends Pick<SkuRecord, 'sku' | 'location'> {
  change: 'new' | 'dropped' | 'status' | 'policy' | 'level';
  field: string | null;
  previous: string | number | null;
  current: string | number | null;
}

/** How one SKU differs between two runs. A level counts once it has moved by more than `threshold` of what it was. */
export function changesOf(
  previous: SkuRecord | undefined,
  current: SkuRecord | undefined,
  threshold: number,
): Change[] {
  const { sku, location } = (current ?? previous) as SkuRecord;
  if (previous === undefined || current === undefined)
    return [{ sku, location, change: previous ? 'dropped' : 'new', field: null, previous: null, current: null }];
  const of = (change: Change['change'], field: 'status' | 'policy' | (typeof LEVELS)[number]): Change => ({
    sku,
    location,
    change,
    field,
    previous: previous[field],
    current: current[field],
  });
  if (previous.status !== current.status) return [of('status', 'status')];
  const moved = LEVELS.filter((field) => {
    const [before, now] = [previous[field], current[field]];
    return before !== null && now !== null && Math.abs(now - before) > threshold * Math.abs(before) * (1 + 1e-12);
  });
  return [
    ...(previous.policy === current.policy ? [] : [of('policy', 'policy')]),
    ...moved.map((field) => of('level', field)),
  ];
}

/** What a change is worth: the value of the units that a level moved by, or else of a period's demand. */
export function worthOf({ change, previous, current }: Change, record: SkuRecord): number {
  const units = change === 'level' ? Math.abs(Number(current) - Number(previous)) : (record.mean_demand ?? 0);
  return units * (record.regular_cost || record.holding_cost || 0);
}

export function changeAsCsv(change: Change): string {
  return csvLine(CHANGE_FIELDS.map((field) => change[field]));
}
