// The bytes of a file or stream, decompressed.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Reading, Source } from '../read-options.js';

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
  const { createGunzip } = await import('node:zlib');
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

/** Puts back an item that was taken from `rest`. Ending the result ends `rest`, begun or not. */
export function prepend<T>(
  first: T,
  rest: AsyncGenerator<T, void, void>,
): AsyncGenerator<T, void, void> {
  let taken = false;
  return {
    async next() {
      if (taken) return rest.next();
      taken = true;
      return { done: false, value: first };
    },
    return: () => rest.return(),
    throw: (error) => rest.throw(error),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** The path of a regular file. */
export async function seekablePath(source: Source): Promise<string | undefined> {
  if (!isPath(source) || !(await stat(source)).isFile()) return undefined;
  return source instanceof URL ? fileURLToPath(source) : source;
}
