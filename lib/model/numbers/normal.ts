export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
}

/** The z with Φ(z) = share, by Newton's method from 0. Φ is ½ + φ(z) · Σ z^(2k+1) / (1 · 3 · … · (2k+1)). */
export function normalQuantile(share: number): number {
  let z = 0;
  for (let iteration = 0; iteration < 40; iteration++) {
    let series = 0;
    for (let k = 0, term = z; k < 200; term *= (z * z) / (2 * ++k + 1)) series += term;
    z -= series + (0.5 - share) / normalDensity(z);
  }
  return z;
}

/** P(Z > z), to 10⁻⁷: Abramowitz and Stegun (1964), 26.2.17. */
export function normalTail(z: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  return z >= 0 ? normalDensity(z) * series : 1 - normalDensity(z) * series;
}

/** E(Z − z)⁺. */
export function normalShortage(z: number): number {
  return normalDensity(z) - z * normalTail(z);
}
