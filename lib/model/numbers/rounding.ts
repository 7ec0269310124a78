const DIGITS = 7;
const POWERS = Float64Array.from({ length: 32 }, (_, i) => 10 ** i);

/** `value` to a number of decimals, which may be negative. Dividing by a power of ten gives the shortest digits. */
function toDecimals(value: number, decimals: number, round: (scaled: number) => number): number {
  const scale = Math.abs(decimals) < POWERS.length ? POWERS[Math.abs(decimals)] : 10 ** Math.abs(decimals);
  if (!Number.isFinite(scale * value)) return value;
  return (decimals >= 0 ? round(value * scale) / scale : round(value / scale) * scale) + 0;
}

function decimalsFor(size: number, digits: number): number {
  return digits - 1 - Math.floor(Math.log10(Math.abs(size)));
}

/** To significant digits of `size`, so that a level is as exact as its spread needs, however large it is. */
export function roundNear(value: number, digits = DIGITS, size = value): number {
  return toDecimals(value, decimalsFor(size, digits), Math.round);
}

/** Down to seven significant digits. Floating-point dust under a round number does not count. */
export function roundDown(value: number): number {
  return toDecimals(value, decimalsFor(value, DIGITS), (scaled) => Math.floor(scaled + 1e-7));
}

/** Up to seven significant digits. */
export function roundUp(value: number): number {
  return 0 - roundDown(-value);
}
