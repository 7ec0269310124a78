import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { csv, day, editedXlsx, parquet, xlsx } from '../../support/dialects.ts';
import { basesurge, folderWith, lines, run, weekly } from '../../support/portfolio.ts';

const long = (...rows) => lines('sku,date,quantity', ...rows);
const TABLE = [
  ['sku', 'date', 'quantity'],
  ['A', day('2024-01-01'), 1],
  ['A', day('2024-01-08'), 2],
];

/** With one byte changed, this table's Parquet file claims a run of millions of values. */
const ENDLESS = [
  TABLE[0],
  ...['A', 'B'].flatMap((sku) => ['01', '08', '15', '22'].map((date) => [sku, day(`2024-01-${date}`), +date])),
];

describe('months', () => {
  test.each([
    long('A,2023-12,1', 'A,2024-02,3'),
    long('A,202312,1', 'A,202402,3'),
    long('A,Dez 2023,1', 'A,février 2024,3'),
    lines('sku,year,month,quantity', 'A,2023,12,1', 'A,2024,Feb,3'),
    lines('sku,Dec-23,Jan-24,Feb-24', 'A,1,0,3'),
  ])('are read from %j', async (file) => {
    const { demand, summary } = await run(file);
    expect([demand.A, summary.period, summary.first_period]).toEqual([[1, 0, 3], 'month', '2023-12-01']);
  });
});

test('numbered columns give the demand, and the columns after them do not', async () => {
  expect((await run(lines('Product_Code,W0,W1,W2,MIN,Normalized 0', 'P1,4,5,6,4,0.1'))).demand).toEqual({
    P1: [4, 5, 6],
  });
});

describe('what is ambiguous stops the run, until an option settles it:', () => {
  test.each([
    ['day or month first', long('A,01/02/2024,1', 'A,01/03/2024,2'), '--date-format', { date_format: 'mdy' }, [1, 2]],
    [
      'the decimal mark',
      lines('sku;period;quantity', 'A;1;1.200', 'A;2;7'),
      '--decimal',
      { decimal: 'comma' },
      [1200, 7],
    ],
    [
      'two quantities',
      lines('sku,period,Orders,Shipments', 'A,1,3,4'),
      '--columns quantity=',
      { columns: 'quantity=Shipments' },
      [4],
    ],
    [
      'a forecast beside the demand',
      lines('sku,period,Forecast Qty,qty', 'A,1,3,4'),
      '--columns',
      { columns: 'quantity=qty' },
      [4],
    ],
    ['two sheets', xlsx({ Old: TABLE.slice(0, 2), New: TABLE }), '--sheet', { sheet: 'new' }, [1, 2]],
  ])('%s', async (_, file, advice, option, series) => {
    await expect(run(await file)).rejects.toThrow(advice);
    expect((await run(await file, option)).demand.A).toEqual(series);
  });

  test('two quantities in open orders', async () => {
    const files = { 'demand/a.csv': csv(TABLE), 'open_orders.csv': lines('sku,Ordered,Open,due_in', 'A,10,4,1') };
    await expect(run(files)).rejects.toThrow('--columns open_quantity=');
    expect((await run(files, { columns: 'open_quantity=Open' })).history.A.open_orders[0].quantity).toBe(4);
  });
});

test('another encoding is read with its option, and flagged without', async () => {
  const file = iconv.encode(weekly({ Насос: [1, 2] }), 'win1251');
  expect((await run(file, { encoding: 'windows-1251' })).demand).toEqual({ Насос: [1, 2] });
  expect((await run(file)).summary.problems.assumed_encoding).toBe(1);
});

test('a column that may be a location is reported', async () => {
  const { demand, problems } = await run(lines('sku,Store,period,quantity', 'A,N,1,3', 'A,S,1,4'));
  expect(demand.A).toEqual([7]);
  expect(problems.find(({ code }) => code === 'possible_location').message).toContain('--columns location="Store"');
});

test('SKUs that look alike stay apart, with a warning where they may be one', async () => {
  const { records } = await run({
    'demand/a.csv': weekly({ '0017': [1], '0042': [1], 42: [1], 'AB-1': [1], 'ab-1': [1] }),
    'items.csv': lines('sku,holding_cost', '17,2'),
  });
  const warned = records.filter(({ warnings }) => warnings.includes('similar_sku')).map(({ sku }) => sku);
  expect([records.length, warned]).toEqual([6, ['0017', '17', 'AB-1', 'ab-1']]);
});

test('twins are found in a portfolio of many shards and tasks', async () => {
  const many = Object.fromEntries(
    Array.from({ length: 250 }, (_, i) => [
      `demand/${i}.csv`,
      weekly({ [`M${i}`]: [1], [`N${i}`]: [1], [`O${i}`]: [1], [`P${i}`]: [1], [`Q${i}`]: [1] }),
    ]),
  );
  const { summary } = await run({ ...many, 'demand/z.csv': weekly({ m0: [1] }) }, { policies: 'tbs' });
  expect(summary.problems.similar_sku).toBe(2);
});

describe('Parquet', () => {
  const withTypes = (date, quantity, rows, options = {}) => {
    const columns = [
      { name: 'sku', type: 'INT64' },
      { name: 'date', ...date },
      { name: 'quantity', ...quantity },
    ];
    const schema = [
      { name: 'root', num_children: 3 },
      ...columns.map((column) => ({ repetition_type: 'OPTIONAL', ...column })),
    ];
    return parquet([TABLE[0], ...rows.map((row) => [9007199254740993n, ...row])], { schema, ...options });
  };
  const instant = { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' } };
  const berlin = ['2023-12-31T23:00Z', '2024-01-07T23:00Z'].map((time) => [new Date(time), 0.1]);
  const pandas = JSON.stringify({ columns: [{ name: 'date', metadata: { timezone: 'Europe/Berlin' } }] });

  test.each([
    [
      'dates and decimals',
      withTypes(
        { type: 'INT32', converted_type: 'DATE' },
        { type: 'INT64', converted_type: 'DECIMAL', scale: 2, precision: 9 },
        TABLE.slice(1).map(([, date]) => [date, 0.1]),
      ),
      {},
    ],
    [
      "instants in their writer's zone",
      withTypes(instant, { type: 'FLOAT' }, berlin, { kvMetadata: [{ key: 'pandas', value: pandas }] }),
      {},
    ],
    ['instants in the given zone', withTypes(instant, { type: 'FLOAT' }, berlin), { time_zone: 'Europe/Berlin' }],
  ])('keeps 64-bit SKUs, with %s', async (_, file, settings) => {
    const { demand, summary } = await run(file, settings);
    expect([demand, summary.first_period]).toEqual([{ '9007199254740993': [0.1, 0.1] }, '2024-01-01']);
  });
});

test('JSON Lines may bring a key late, and loses only the period of a broken line', async () => {
  const { demand, problems } = await run(
    lines(
      '{"sku":"A","period":1,"quantity":5}',
      '{"sku":"A","period":2,"quantity":1',
      '{"sku":"A","period":3,"quantity":0,"in_stock":false}',
      '{"sku":"A","period":4,"quantity":6}',
    ),
  );
  expect(demand.A).toEqual([5, null, null, 6]);
  expect(problems[0]).toMatchObject({ code: 'bad_row', line: '2' });
});

test('one workbook can hold the demand and the items', async () => {
  const book = `${folderWith({
    'book.xlsx': await xlsx({
      Sales: TABLE,
      Items: [
        ['sku', 'holding_cost'],
        ['A', 3],
      ],
    }),
  })}/book.xlsx`;
  expect((await run({}, {}, { inputs: [book], items: book })).record.A).toMatchObject({ periods: 2, holding_cost: 3 });
});

test("a formula's error in a workbook is not taken for a blank", async () => {
  const items = await editedXlsx(
    [
      ['sku', 'holding_cost'],
      ['B', 77],
    ],
    (xml) => xml.replace(/<c r="B2".*?<\/c>/, '<c r="B2" t="e"><v>#REF!</v></c>'),
  );
  const { record } = await run({ 'demand/a.csv': weekly({ A: [1], B: [1] }), 'items.xlsx': items });
  expect(record.B.reason).toContain('holding_cost is "#REF!"');
});

test('clutter is passed over', async () => {
  const clutter = ['~$book.xlsx', '.DS_Store', '_SUCCESS', '.part-0.crc', 'part-0.csv.crc'].map((name) => [
    `demand/${name}`,
    '\0',
  ]);
  const { summary } = await run({ ...Object.fromEntries(clutter), 'demand/a.csv': csv(TABLE) });
  expect(summary.inputs.map(({ name }) => name)).toEqual(['demand/a.csv']);
});

test.each([
  ['cut.csv.gz', gzipSync(csv(TABLE)).subarray(0, -6), 'cut off'],
  ['cut.parquet', parquet(TABLE).subarray(0, -20), 'cut off'],
  ['endless.parquet', Buffer.from(parquet(ENDLESS)).fill(5, 117, 118), 'damaged'],
  ['cut.xlsx', xlsx(TABLE).then((bytes) => bytes.subarray(0, -50)), 'cut off'],
  ['old.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save it as .xlsx'],
  ['page.xls', '<html><table><tr><td>sku', 'HTML'],
  ['archive.zip', zipSync({ 'a.csv': csv(TABLE) }), 'unpack it'],
  ['array.json', '[{"sku": "A"}]', 'JSON Lines'],
  ['empty.csv', '', 'is empty'],
])('%s stops the run by name', async (name, content, advice) => {
  const files = { 'demand/good.csv': weekly({ B: [1, 2] }), [`demand/${name}`]: await content };
  await expect(run(files)).rejects.toThrow(new RegExp(`^demand/${name} .*${advice}`));
});

describe('basesurge check', () => {
  const folder = folderWith({
    'a.csv': iconv.encode('Artikel;Datum;Menge\nÖl;15.01.2024;1.200,5\nÖl;22.01.2024;viel\n', 'win1252'),
  });

  test('says how a file was understood, with no costs given', () => {
    const { stdout, status } = basesurge(['check', 'a.csv'], { cwd: folder });
    expect(status).toBe(0);
    for (const fact of [
      'windows-1252',
      'quantity = "Menge"',
      'day first',
      'a week',
      '2024-01-15 to 2024-01-22',
      '1,200.5',
      '1 rejected',
      'a.csv line 3',
    ])
      expect(stdout).toContain(fact);
  });

  test('says what summary.json says, whatever the zone and locale of the machine', async () => {
    const env = { ...process.env, TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' };
    const { summary } = await run({}, {}, { inputs: [`${folder}/a.csv`] });
    expect(JSON.parse(basesurge(['check', 'a.csv', '--json'], { cwd: folder, env }).stdout).inputs).toEqual(
      summary.inputs,
    );
  });
});
