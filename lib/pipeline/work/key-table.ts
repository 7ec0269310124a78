/** Numbers the keys that an ingest task meets, and keeps them in order. */
export class KeyTable {
  readonly keys: string[] = [];
  characters = 0;
  private readonly ids = new Map<string, number>();
  /** For each key, the one that came after it last time. */
  private readonly followers: number[] = [0];
  private lastId = 0;
  private readonly order: number[] = [];

  idOf(key: string): number {
    // SKUs mostly come in runs, or in the same order for each date, and a comparison is far cheaper than a hash.
    const guess = this.followers[this.lastId];
    const id = this.keys[guess] === key ? guess : (this.ids.get(key) ?? this.add(key));
    this.followers[this.lastId] = id;
    this.lastId = id;
    return id;
  }

  /** All ids, by key. Those that were sorted before cost little to sort again. */
  sorted(): readonly number[] {
    const { keys, order } = this;
    if (order.length === keys.length) return order;
    while (order.length < keys.length) order.push(order.length);
    return order.sort((a, b) => (keys[a] < keys[b] ? -1 : 1));
  }

  private add(slice: string): number {
    // A longer slice of a string would keep the whole chunk of text that it came from alive.
    const key = slice.length < 13 ? slice : ` ${slice}`.slice(1);
    const id = this.keys.push(key) - 1;
    this.followers[id] = id;
    this.ids.set(key, id);
    this.characters += key.length;
    return id;
  }
}
