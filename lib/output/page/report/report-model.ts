import type { SkuRecord } from '../../../recommend/record.ts';
import { nameOf } from '../../explain/explanation.ts';
import type { PageSku, ReportData } from '../../html/page-data.ts';
import { labelAfter } from '../parts/chart.ts';

export interface Sku extends PageSku {
  record: SkuRecord;
  name: string;
}

export interface Report extends Omit<ReportData, 'skus'> {
  /** By money at stake. */
  skus: Sku[];
  /** "week", say. */
  period: string;
  /** The label of the period that lies some steps after a labelled one. */
  labelOf(first: string | number, steps: number): string;
}

export function reportOf(data: ReportData): Report {
  const skus = data.skus.map((sku) => {
    const record = Object.fromEntries(data.fields.map((field, i) => [field, sku.values[i]])) as SkuRecord;
    return { ...sku, record, name: nameOf(record) };
  });
  const { period } = data.summary;
  return {
    ...data,
    skus: skus.sort((a, b) => b.stake - a.stake),
    period: period ?? 'period',
    labelOf: (first, steps) => labelAfter(period, first, steps),
  };
}
