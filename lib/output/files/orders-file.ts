import { roundNear } from '../../model/numbers/rounding.ts';
import type { SkuRecord } from '../../recommend/record.ts';
import { csvLine } from './csv.ts';

export const ORDER_FIELDS = ['sku', 'location', 'source', 'quantity', 'value', 'order_date', 'due_date'];

/** One line of orders.csv. It can be read back as an open order. */
export interface OrderLine {
  source: 'regular' | 'express';
  quantity: number;
  value: number;
  order_date: string | number;
  due_date: string | number;
}

export function orderValue(record: SkuRecord, source: OrderLine['source']): number {
  return roundNear((record[`order_${source}`] ?? 0) * (record[`${source}_cost`] ?? 0), 12);
}

export function orderAsCsv({ sku, location }: SkuRecord, line: OrderLine): string {
  return csvLine([sku, location, line.source, line.quantity, line.value, line.order_date, line.due_date]);
}
