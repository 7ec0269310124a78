// A dual index with no cap, tuned by brute force on the true demand. It shares no code with the product.

const lot = (need, { pack = 1, minimum = 0 }) => (need <= 0 ? 0 : pack * Math.ceil(Math.max(need, minimum) / pack));

function waitAfter(source, t) {
  let wait = 1;
  while (source.isOpen && !source.isOpen(t + wait)) wait++;
  return wait;
}

/** Each period's net stock and express order. A level of null is never ordered up to. */
function live(world, { demands, leadTimes }, expressLevel, regularLevel) {
  const { regular, express, mean } = world;
  const due = new Float64Array(demands.length + 4 * regular.leadTime + 400);
  const [stocks, expressed] = [new Float64Array(demands.length), new Float64Array(demands.length)];
  let [net, onOrder] = [0, 0];
  for (let t = 0; t < demands.length; t++) {
    if (expressLevel !== null && (express.isOpen?.(t) ?? true)) {
      const wait = waitAfter(express, t);
      let position = net;
      for (let k = 0; k < express.leadTime + wait; k++) position += due[t + k];
      expressed[t] = lot(expressLevel + Math.round((wait - 1) * mean) - position, express);
      due[t + express.leadTime] += expressed[t];
      onOrder += expressed[t];
    }
    if (regularLevel !== null && (regular.isOpen?.(t) ?? true)) {
      const order = lot(regularLevel + Math.round((waitAfter(regular, t) - 1) * mean) - net - onOrder, regular);
      due[t + leadTimes[t]] += order;
      onOrder += order;
    }
    onOrder -= due[t];
    net += due[t] - demands[t];
    stocks[t] = net;
  }
  return { stocks, expressed };
}

function costOf({ holding, backorder, premium }, { stocks, expressed }, from, shift = 0) {
  let cost = 0;
  for (let t = from; t < stocks.length; t++)
    cost += premium * expressed[t] + Math.max(holding * (stocks[t] + shift), -backorder * (stocks[t] + shift));
  return cost / (stocks.length - from);
}

/** Tunes on one path, and returns the cost of another from the period `from` on. */
export function yardstickCost(world, tuning, path, from) {
  const { regular, express, mean, holding, backorder } = world;
  const widest = 3 * (regular.leadTime + 4) * mean + (express.minimum ?? 0) + (express.pack ?? 0);
  const tune = ([expressLevel, regularLevel]) => {
    const lived = live(world, tuning, expressLevel, regularLevel);
    const sorted = lived.stocks.slice(from).sort();
    // Both levels move together by the quantile.
    const shift = -sorted[Math.floor((sorted.length * holding) / (holding + backorder))];
    const levels = [expressLevel, regularLevel].map((level) => (level === null ? null : level + shift));
    return { levels, span: regularLevel, cost: costOf(world, lived, from, shift) };
  };
  const best = (tried) => tried.reduce((a, b) => (b.cost < a.cost ? b : a));
  let [dual, stride] = [{ span: widest / 2 }, widest / 20];
  for (const reach of [10, 5, 5]) {
    dual = best(
      Array.from({ length: 2 * reach + 1 }, (_, i) => tune([0, Math.round(dual.span + (i - reach) * stride)])),
    );
    stride /= 5;
  }
  const { levels } = best([dual, tune([0, null]), tune([null, 0])]);
  return costOf(world, live(world, path, ...levels), from);
}
