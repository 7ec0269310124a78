const WEYL = 0x9e3779b9 | 0;

const NUMBER = new Float64Array(1);
const WORDS = new Int32Array(NUMBER.buffer);

/** Seeded random numbers, by a Weyl sequence through a 32-bit mixer. */
export class Draws {
  private state: number;

  /** The seed follows from these numbers alone. */
  constructor(numbers: number[]) {
    let seed = 0;
    for (const number of numbers) {
      NUMBER[0] = number;
      seed = (mixed(((mixed(seed ^ WORDS[0]) + WEYL) | 0) ^ WORDS[1]) + WEYL) | 0;
    }
    this.state = seed;
  }

  shuffle(values: Int32Array): void {
    let { state } = this;
    for (let i = values.length - 1; i > 0; i--) {
      state = (state + WEYL) | 0;
      const j = ((mixed(state) >>> 1) * 2 ** -31 * (i + 1)) | 0;
      const value = values[i];
      values[i] = values[j];
      values[j] = value;
    }
    this.state = state;
  }

  /** States for four streams that go on from here. They lie about 2³⁰ steps apart, so they never meet. */
  streams(): number[] {
    return [0, 1, 2, 3].map((lane) => (this.state + Math.imul(WEYL, lane * 2 ** 30 + lane * 7_654_321)) | 0);
  }
}

function mixed(state: number): number {
  const once = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
  return Math.imul(once ^ (once >>> 15), 0x735a2d97);
}
