/** The first `most` bytes, or all there are. */
export async function firstBytes(chunks: AsyncIterable<Uint8Array>, most = Number.POSITIVE_INFINITY): Promise<Buffer> {
  const taken: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    taken.push(chunk);
    length += chunk.length;
    if (length >= most) break;
  }
  return Buffer.concat(taken, Math.min(length, most));
}
