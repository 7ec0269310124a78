/**
 * The least long-run cost where a period's demand is its entry of the repeating `forecast` plus one of `errors`, all
 * whole. Express arrives at once and regular two periods on, so a state is the phase, the stock and one open order.
 */
export function seasonalOptimum(forecast, errors, { holding, backorder, premium }) {
  const most = Math.max(...forecast) + Math.max(...errors) + 2;
  const [lowest, width, sizes] = [-3 * most, 7 * most, most + 1];
  const at = (order, stock) => order * width + Math.max(0, Math.min(width - 1, stock - lowest));
  let value = new Float64Array(sizes * width);
  for (let round = 0; round < 2000; round++) {
    const before = value;
    for (const mean of forecast.toReversed()) {
      const next = value;
      value = new Float64Array(next.length);
      for (let arriving = 0; arriving < sizes; arriving++) {
        for (let stock = lowest + width - 1, best = Infinity; stock >= lowest; stock--) {
          best += premium;
          for (let order = 0; order < sizes; order++) {
            let cost = 0;
            for (const error of errors) {
              const left = stock - mean - error;
              cost += Math.max(holding * left, -backorder * left) + next[at(order, left + arriving)];
            }
            best = Math.min(best, cost / errors.length);
          }
          value[at(arriving, stock)] = best;
        }
      }
    }
    const gains = value.map((total, state) => (total - before[state]) / forecast.length);
    if (Math.max(...gains) - Math.min(...gains) < 1e-7) return Math.min(...gains);
  }
  throw new Error('value iteration did not converge');
}
