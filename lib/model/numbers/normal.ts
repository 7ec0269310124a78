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
