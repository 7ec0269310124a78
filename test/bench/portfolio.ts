import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { dayOf, isoDate } from '../../lib/time/periods.ts';
import { Synthetic } from '../../scripts/synthetic.ts';

const PERIODS = 104;

/** Each SKU's quantities, from clean files with the columns sku, date and quantity. */
export function historiesIn(files) {
  return files.flatMap((file) => {
    const rows = readFileSync(file, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
    return [...Map.groupBy(rows, ([sku]) => sku).values()].map((own) => own.map((row) => Number(row[2])));
  });
}

export function syntheticHistories(kind, count) {
  const random = new Synthetic(7);
  return Array.from({ length: count }, () => random.history(kind, PERIODS));
}

/** One CSV in date order, so that no SKU is complete before the end. Each SKU is resampled from one of `sources`. */
export function writePortfolio(path, sources, skus) {
  const random = new Synthetic(1);
  const models = Array.from({ length: skus }, () => random.pick(sources));
  const file = openSync(path, 'w');
  writeSync(file, 'sku,date,quantity\n');
  for (let week = 0; week < PERIODS; week++) {
    const date = isoDate(dayOf(2024, 1, 1) + 7 * week);
    writeSync(
      file,
      models.map((model, i) => `SKU-${String(i).padStart(7, '0')},${date},${random.pick(model)}\n`).join(''),
    );
  }
  closeSync(file);
}
