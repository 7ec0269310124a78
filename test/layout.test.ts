import { globSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { expect, test } from 'vitest';

const sources = globSync('lib/**/*.ts').filter((path) => !path.includes('/generated/'));
const groupsOver = (most, keyOf) => [...Map.groupBy(sources, keyOf).values()].filter((group) => group.length > most);

test('no folder of lib/ has over 14 source files, and no two files share a name', () => {
  expect(sources).toContain('lib/index.ts');
  expect(groupsOver(14, (path) => dirname(path))).toEqual([]);
  expect(groupsOver(1, (path) => basename(path))).toEqual([]);
});
