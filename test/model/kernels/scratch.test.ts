import { expect, test } from 'vitest';
import { slide, tapsOf } from '../../../lib/model/kernels/convolution.ts';
import { withScratch } from '../../../lib/model/kernels/scratch.ts';
import { zeros } from '../../../lib/model/numbers/arrays.ts';

test('a kernel reads an array from elsewhere, however far into its own buffer that lies', () => {
  const far = new Float64Array(100_000).fill(3).subarray(50_000, 50_004);
  const doubled = withScratch(() => [...slide(far, tapsOf(Float64Array.of(2), 1), 0, 4, 'zero')]);
  expect(doubled).toEqual([6, 6, 6, 6]);
});

test('an ordinary array outlives the scratch that was open when it was made', () => {
  expect([...withScratch(() => zeros(2).fill(7))]).toEqual([7, 7]);
});
