// The IDX format of MNIST: two zero bytes, a type, a count of sizes, then sizes and data, big-endian.
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { fileError, UlmusError } from '../errors.js';
import { Matrix, zeros } from '../linalg/matrix.js';

const UNSIGNED_BYTE = 0x08;
const TYPES: Record<number, [bytes: number, read: (view: DataView, at: number) => number]> = {
  [UNSIGNED_BYTE]: [1, (view, at) => view.getUint8(at)],
  9: [1, (view, at) => view.getInt8(at)],
  11: [2, (view, at) => view.getInt16(at)],
  12: [4, (view, at) => view.getInt32(at)],
  13: [4, (view, at) => view.getFloat32(at)],
  14: [8, (view, at) => view.getFloat64(at)],
};

/**
 * Reads an IDX file, gzipped or not, with one row for each item. Unsigned bytes stay bytes.
 * @example const labels = (await readIdx('train-labels-idx1-ubyte.gz')).data;
 */
export async function readIdx(path: string | URL): Promise<Matrix> {
  try {
    const bytes = await readFile(path);
    return parseIdx(
      bytes[0] === 0x1f && bytes[1] === 0x8b ? await promisify(gunzip)(bytes) : bytes,
      path,
    );
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function parseIdx(bytes: Uint8Array, path: string | URL): Matrix {
  const [first, second, type, rank] = bytes;
  const start = 4 + 4 * rank;
  if (first !== 0 || second !== 0 || !(type in TYPES) || !rank || bytes.length < start) {
    throw new UlmusError('INVALID_INPUT', `${path} does not begin with an IDX header`);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [rows, ...rest] = Array.from({ length: rank }, (_, k) => view.getUint32(4 + 4 * k));
  const cols = rest.reduce((total, size) => total * size, 1);
  const [width, read] = TYPES[type];
  if (bytes.length - start !== rows * cols * width) {
    const sizes = `${rows * cols * width} bytes of data, but it has ${bytes.length - start}`;
    throw new UlmusError('INVALID_INPUT', `The header of ${path} promises ${sizes}`);
  }
  if (type === UNSIGNED_BYTE) return new Matrix(rows, cols, new Uint8Array(bytes.subarray(start)));
  const matrix = zeros(rows, cols);
  for (let i = 0; i < rows * cols; i++) matrix.data[i] = read(view, start + i * width);
  return matrix;
}
