const CHUNK_BYTES = 1 << 18;

/** Text gathered as bytes, which the garbage collector need not move as it would strings. */
export class TextFile {
  private readonly full: Buffer[] = [];
  private chunk = Buffer.alloc(0);
  private used = 0;
  /** In bytes. */
  size = 0;

  add(text: string): void {
    // A UTF-16 unit takes three bytes at most.
    if (this.used + 3 * text.length > this.chunk.length) {
      this.full.push(this.chunk.subarray(0, this.used));
      this.chunk = Buffer.allocUnsafe(Math.max(CHUNK_BYTES, 3 * text.length));
      this.used = 0;
    }
    const written = this.chunk.write(text, this.used);
    this.used += written;
    this.size += written;
  }

  chunks(): Buffer[] {
    return [...this.full, this.chunk.subarray(0, this.used)];
  }
}
