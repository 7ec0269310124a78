import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputChangedError } from '../../lib/messages/errors.ts';
import { FolderStore } from '../../lib/storage/folder.ts';
import { readBytes, write } from '../../lib/storage/store.ts';
import { folderWith } from '../support/portfolio.ts';
import { keysIn, putAll, startS3 } from '../support/s3.ts';

const s3 = await startS3();
const text = async (...what) => String(await readBytes(...what));
const megabyte = randomBytes(2 ** 20);

describe.each([
  [
    'a folder',
    async (files) => {
      const folder = folderWith(files);
      return Object.assign(new FolderStore(folder), { leftovers: async () => readdirSync(folder) });
    },
  ],
  [
    'S3',
    async (files) => {
      const store = await s3.newBucket(files, 'some/prefix/');
      return Object.assign(store, {
        leftovers: async () => [...s3.openUploads, ...(await keysIn(store))],
      });
    },
  ],
])('%s', (_, open) => {
  test('lists all below a prefix, past one page, and nothing beside it', async () => {
    const keys = Array.from({ length: 1010 }, (_, i) => `a/${i % 3}/${i}`);
    const store = await open(Object.fromEntries([...keys, 'ab/c'].map((key) => [key, 'x'])));
    expect(await keysIn(store, 'a/')).toEqual(keys.sort());
    expect(await keysIn(store, 'none/')).toEqual([]);
  });

  test.each(['a b+c.csv', '100%.csv', 'a%20b', 'größe/été.csv', "q?&=#'.csv"])('keeps the key %s', async (key) => {
    const store = await open();
    await putAll(store, { [key]: key });
    expect(await keysIn(store)).toEqual([key]);
    expect(await text(store, key, { version: (await store.stat(key)).version })).toBe(key);
  });

  test('finds an object by its whole key alone', async () => {
    const store = await open({ 'a/bc': '123' });
    expect(await store.stat('a/bc')).toMatchObject({ key: 'a/bc', size: 3 });
    expect([await store.stat('a/b'), await store.stat('a')]).toEqual([undefined, undefined]);
    await store.remove('a/bc');
    expect(await store.stat('a/bc')).toBeUndefined();
    await expect(text(store, 'a/bc')).rejects.toThrow();
  });

  test.each([
    [2, 5, '234'],
    [7, undefined, '789'],
    [7, 99, '789'],
    [4, 4, ''],
    [10, 20, ''],
  ])('reads from %s up to %s', async (start, end, expected) => {
    expect(await text(await open({ a: '0123456789' }), 'a', { start, end })).toBe(expected);
  });

  test('refuses a pinned read once the object is replaced or gone', async () => {
    const store = await open({ a: 'old' });
    const before = await store.stat('a');
    const fingerprint = await store.fingerprint(before);
    await putAll(store, { a: 'new' });
    expect(await store.fingerprint(await store.stat('a'))).not.toBe(fingerprint);
    await expect(text(store, 'a', before)).rejects.toThrow(InputChangedError);
    await store.remove('a');
    await expect(text(store, 'a', before)).rejects.toThrow(InputChangedError);
  });

  test.each([0, 1, 19])('shows %i MB only once they are committed', async (size) => {
    const store = await open({ a: 'old' });
    const chunks = new Array(size).fill(megabyte);
    const staged = await store.stage('a', chunks);
    expect(await text(store, 'a')).toBe('old');
    await staged.commit();
    expect((await readBytes(store, 'a')).equals(Buffer.concat(chunks))).toBe(true);
  });

  test('leaves nothing behind when a large write fails or is called off', async () => {
    const store = await open();
    function* failing() {
      yield* new Array(10).fill(megabyte);
      throw new Error('cut off');
    }
    await expect(write(store, 'a', failing())).rejects.toThrow('cut off');
    const staged = await store.stage('b', new Array(10).fill(megabyte));
    expect(await store.leftovers()).toHaveLength(1);
    await staged.abort();
    expect(await store.leftovers()).toEqual([]);
  });

  test('swaps only the version that the writer has seen', async () => {
    const store = await open();
    expect([await store.swap('a', 'one', undefined), await store.swap('a', 'two', undefined)]).toEqual([true, false]);
    const { version } = await store.stat('a');
    const wrote = await Promise.all(['three', 'four'].map((content) => store.swap('a', content, version)));
    expect(wrote.toSorted()).toEqual([false, true]);
    expect(await text(store, 'a')).toBe(wrote[0] ? 'three' : 'four');
  });
});
