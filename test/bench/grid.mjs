// The baseline, in plain JavaScript so that any Node can time it. It prints the median milliseconds of one search.
// The usual way to find (r, S): simulate each whole-number pair on 6,000 demands from 0 … 100, and keep the cheapest.

let seed = 1;
const path = new Int32Array(6000).map(() => {
  seed = (seed * 48_271) % (2 ** 31 - 1);
  return seed % 101;
});

function simulatedCost(baseOrder, level) {
  let total = 0;
  for (let t = 0, position = level; t < 6000; t++) {
    const topUp = Math.max(0, level - position);
    const left = position + topUp - path[t];
    total += 20 * topUp + (left > 0 ? 5 * left : -495 * left);
    position = left + baseOrder;
  }
  return total / 6000;
}

function timedSearch() {
  const start = performance.now();
  let least = Infinity;
  for (let baseOrder = 0; baseOrder <= 50; baseOrder++) {
    for (let level = 0; level <= 100; level++) least = Math.min(least, simulatedCost(baseOrder, level));
  }
  return least > 0 ? performance.now() - start : Number.NaN;
}

timedSearch();
console.log(Array.from({ length: 9 }, timedSearch).sort((a, b) => a - b)[4]);
