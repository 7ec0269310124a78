import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { groupBy } from 'es-toolkit';
import { expect, test } from 'vitest';

const sources = readdirSync('lib', { recursive: true }).filter(
  (path) => path.endsWith('.ts') && !path.includes('generated/'),
);
const groupsOver = (most, keyOf) => Object.values(groupBy(sources, keyOf)).filter((group) => group.length > most);

test('no folder of lib/ has over 14 source files, and no two files share a name', () => {
  expect(sources).toContain('pipeline/plan/plan-stage.ts');
  expect(groupsOver(14, (path) => dirname(path))).toEqual([]);
  expect(groupsOver(1, (path) => basename(path))).toEqual([]);
});
