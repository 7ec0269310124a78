import type { Projected } from '../../recommend/ahead/projection.ts';
import type { SkuRecord } from '../../recommend/record.ts';
import { csvLine } from './csv.ts';

const FIGURES = [
  'forecast',
  'arriving',
  'planned_arriving',
  'planned_regular',
  'planned_express',
  'stock',
  'stock_low',
  'stock_high',
  'stockout_chance',
] as const;

export const PROJECTION_FIELDS = ['sku', 'location', 'period', ...FIGURES];

/** A SKU's projection by column. */
export type ProjectionColumns = Record<(typeof FIGURES)[number], number[]>;

type Name = Pick<SkuRecord, 'sku' | 'location'>;

const prefixOf = ({ sku, location }: Name): string => csvLine([sku, location, '']).slice(0, -1);

export function projectionAsCsv(
  name: Name,
  projection: Projected[],
  labelOf: (period: number) => string | number,
): string {
  const prefix = prefixOf(name);
  let text = '';
  for (const [t, p] of projection.entries()) {
    const figures = [
      p.forecast,
      p.arriving,
      p.planned_arriving,
      p.planned_regular,
      p.planned_express,
      p.stock,
      p.stock_low,
      p.stock_high,
      p.stockout_chance,
    ];
    text += `${prefix}${labelOf(t)},${JSON.stringify(figures).slice(1, -1)}\n`;
  }
  return text;
}

/** Reads back what `projectionAsCsv` wrote for one SKU. A name may hold a line break, so rows are split at the name. */
export function projectionIn(name: Name, text: string): ProjectionColumns {
  const rows = `\n${text}`
    .split(`\n${prefixOf(name)}`)
    .slice(1)
    .map((row) => row.split(',').slice(1).map(Number));
  return Object.fromEntries(FIGURES.map((figure, i) => [figure, rows.map((row) => row[i])])) as ProjectionColumns;
}
