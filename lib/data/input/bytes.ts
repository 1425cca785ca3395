// The bytes of a file or stream, decompressed.
import { createReadStream } from 'node:fs';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Reading } from '../read-options.js';

/** A path, a file URL, or a stream of bytes such as `process.stdin`. */
export type Source = string | URL | AsyncIterable<Uint8Array | string>;

export type Chunks = AsyncGenerator<Buffer, void, void>;

export interface Opened {
  /** The first bytes, which `chunks` gives again. */
  readonly head: Buffer;
  readonly chunks: Chunks;
}

const CHUNK_BYTES = 2 ** 20;
const HEAD_BYTES = 8;

export function isPath(source: unknown): source is string | URL {
  return typeof source === 'string' || source instanceof URL;
}

export async function openBytes(
  source: Source,
  reading: Pick<Reading, 'signal' | 'onBytes'> = {},
): Promise<Opened & { readonly compressed: boolean }> {
  const raw = await peek(rawChunks(source, reading));
  if (raw.head[0] !== 0x1f || raw.head[1] !== 0x8b) return { ...raw, compressed: false };
  // An error of either stream reaches whoever reads the last one.
  const gunzip = pipeline(raw.chunks, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  return { ...(await peek(gunzip[Symbol.asyncIterator]() as Chunks)), compressed: true };
}

async function* rawChunks(
  source: Source,
  { signal, onBytes }: Pick<Reading, 'signal' | 'onBytes'>,
): Chunks {
  const stream = isPath(source) ? createReadStream(source, { highWaterMark: CHUNK_BYTES }) : source;
  if (signal && stream instanceof Readable) addAbortSignal(signal, stream);
  for await (const chunk of stream) {
    const bytes = Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk);
    onBytes?.(bytes.length);
    yield bytes;
  }
}

async function peek(chunks: Chunks): Promise<Opened> {
  let head: Buffer = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  return { head, chunks: prepend(head, chunks) };
}

/** Puts back an item that was taken from `rest`. */
export async function* prepend<T>(
  first: T,
  rest: AsyncGenerator<T, void, void>,
): AsyncGenerator<T, void, void> {
  try {
    yield first;
    yield* rest;
  } finally {
    await rest.return();
  }
}

export async function allBytes(chunks: Chunks): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}
