/** The `count` items of the highest rank among any number, in memory for twice that. The earlier of equals stays. */
export class Top<Item> {
  private readonly count: number;
  private ranked: { item: Item; rank: number }[] = [];

  constructor(count: number) {
    this.count = count;
  }

  add(item: Item, rank: number): void {
    if (this.ranked.push({ item, rank }) >= 2 * this.count) this.trim();
  }

  items(): Item[] {
    this.trim();
    return this.ranked.map(({ item }) => item);
  }

  private trim(): void {
    this.ranked = this.ranked.sort((a, b) => b.rank - a.rank).slice(0, this.count);
  }
}
