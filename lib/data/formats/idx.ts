// The IDX format of MNIST: two zero bytes, a type, a count of sizes, then sizes and data, big-endian.
import { UlmusError } from '../../errors.js';
import type { Matrix } from '../../linalg/matrix.js';
import { ByteReader } from '../input/byte-reader.js';
import type { Chunks } from '../input/bytes.js';
import type { Reading } from '../read-options.js';
import type { Table } from '../table.js';
import { ELEMENTS, flatShape, type Raster, rasterTables, wholeRaster } from './raster.js';

const TYPES: Record<number, string> = { 8: 'u1', 9: 'i1', 11: 'i2', 12: 'i4', 13: 'f4', 14: 'f8' };

export function isIdx([first, second, type, rank]: Uint8Array): boolean {
  return first === 0 && second === 0 && type in TYPES && rank > 0;
}

async function readHeader(reader: ByteReader, name: string): Promise<Raster> {
  const magic = await reader.take(4);
  const sizes = isIdx(magic) ? await reader.take(4 * magic[3]) : undefined;
  if (sizes?.length !== 4 * magic[3])
    throw new UlmusError('INVALID_INPUT', `${name} does not begin with an IDX header`);
  const shape = Array.from({ length: magic[3] }, (_, k) => sizes.readUInt32BE(4 * k));
  return { ...flatShape(shape), element: ELEMENTS[TYPES[magic[2]]], littleEndian: false };
}

export async function* readIdxTables(chunks: Chunks, { name }: Reading): AsyncGenerator<Table> {
  const reader = new ByteReader(chunks);
  yield* rasterTables(reader, await readHeader(reader, name), name);
}

export async function readIdxMatrix(chunks: Chunks, name: string): Promise<Matrix> {
  const reader = new ByteReader(chunks);
  return wholeRaster(reader, await readHeader(reader, name), name);
}
