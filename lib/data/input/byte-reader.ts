import type { Chunks } from './bytes.js';

/** Takes exact numbers of bytes from a stream. */
export class ByteReader {
  readonly #chunks: Chunks;
  #held: Buffer = Buffer.alloc(0);

  constructor(chunks: Chunks) {
    this.#chunks = chunks;
  }

  /** Fewer only at the end, so a false count cannot take more memory than the stream has bytes. */
  async take(count: number): Promise<Buffer> {
    const parts = [this.#held];
    for (let size = this.#held.length; size < count; ) {
      const { done, value } = await this.#chunks.next();
      if (done) break;
      parts.push(value);
      size += value.length;
    }
    const bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    this.#held = bytes.subarray(Math.min(count, bytes.length));
    return bytes.subarray(0, bytes.length - this.#held.length);
  }
}
