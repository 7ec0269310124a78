import { existsSync } from 'node:fs';
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../lib/messages/errors.ts';
import { dayOf, isoDate } from '../lib/time/periods.ts';
import { print } from './terminal.ts';

/** Synthetic weekly demand: steady, lumpy and slow. */
const DEMAND = {
  'BOLT-M8': [42, 35, 51, 38, 44, 29, 47, 40, 55, 33, 41, 46, 37, 49, 31, 43],
  'VALVE-25': [0, 18, 0, 6, 31, 0, 12, 0, 0, 24, 9, 0, 15, 0, 27, 5],
  'PUMP-300': [1, 0, 0, 2, 0, 1, 0, 0, 1, 3, 0, 0, 1, 0, 2, 0],
};
const FIRST_WEEK = dayOf(2025, 11, 10);

const FILES = {
  'demand/sales.csv': [
    'sku,date,quantity',
    ...Object.entries(DEMAND).flatMap(([sku, weeks]) =>
      weeks.map((quantity, week) => `${sku},${isoDate(FIRST_WEEK + 7 * week)},${quantity}`),
    ),
  ],
  'items.csv': [
    'sku,regular_cost,express_cost,regular_lead_time,express_lead_time,on_hand,regular_pack_size',
    'BOLT-M8,2.40,2.55,4w,1w,35,10',
    'VALVE-25,38.00,40.50,8w,1w,30,',
    'PUMP-300,410.00,435.00,12w,2w,2,',
  ],
  'open_orders.csv': [
    'sku,quantity,due_date',
    'BOLT-M8,40,2026-03-02',
    'BOLT-M8,40,2026-03-16',
    'BOLT-M8,50,2026-03-23',
    'VALVE-25,25,2026-03-09',
    'VALVE-25,40,2026-04-06',
    'PUMP-300,4,2026-03-16',
  ],
  'settings.json': ['{', '  "holding_rate": 0.25,', '  "service_level": 0.97', '}'],
};

export async function init(folder: string): Promise<void> {
  // Beside real files, the examples would be planned with them.
  if (existsSync(folder) && (await readdir(folder)).some((name) => !name.startsWith('.')))
    throw new InputError(`${folder} is not empty; give a new folder`);
  for (const [name, lines] of Object.entries(FILES)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), `${lines.join('\n')}\n`, { flag: 'wx' });
  }
  print(
    `Wrote three synthetic SKUs to ${folder}: ${Object.keys(FILES).join(', ')}.`,
    'Put your own data in their place, or try them as they are:',
    `  basesurge run ${/^[\w./-]+$/.test(folder) ? folder : 'FOLDER'} --out results`,
  );
}
