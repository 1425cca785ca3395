// What NPY and IDX share: after a header, an array of elements of one size.
import { UlmusError } from '../../errors.js';
import { Matrix, zeros } from '../../linalg/matrix.js';
import type { ByteReader } from '../input/byte-reader.js';
import { requireColumns, rowsPerBatch } from '../limits.js';
import type { Table } from '../table.js';
import { tableOfMatrix } from '../table-builder.js';

export interface Element {
  readonly bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

function readHalf(view: DataView, at: number, littleEndian: boolean): number {
  const bits = view.getUint16(at, littleEndian);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

/** By NumPy's names. */
export const ELEMENTS: Readonly<Record<string, Element>> = {
  u1: { bytes: 1, read: (view, at) => view.getUint8(at) },
  i1: { bytes: 1, read: (view, at) => view.getInt8(at) },
  u2: { bytes: 2, read: (view, at, little) => view.getUint16(at, little) },
  i2: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  u4: { bytes: 4, read: (view, at, little) => view.getUint32(at, little) },
  i4: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  u8: { bytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
  i8: { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  f2: { bytes: 2, read: readHalf },
  f4: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  f8: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
};

export interface Raster {
  readonly rows: number;
  readonly cols: number;
  readonly element: Element;
  readonly littleEndian: boolean;
}

/** The rows for a shape's first size, and the columns for all the others. */
export function flatShape([rows, ...rest]: readonly number[]): { rows: number; cols: number } {
  return { rows, cols: rest.reduce((total, size) => total * size, 1) };
}

/** The rest of the file, `step` rows at a time. Unsigned bytes stay bytes. */
async function* readRaster(
  reader: ByteReader,
  raster: Raster,
  name: string,
  step = rowsPerBatch(raster.cols),
): AsyncGenerator<Matrix> {
  const { rows, cols, element } = raster;
  const rowBytes = cols * element.bytes;
  const wrongSize = (found: number | string): UlmusError =>
    new UlmusError(
      'INVALID_INPUT',
      `The header of ${name} promises ${rows * rowBytes} bytes of data, but it has ${found}`,
    );
  for (let first = 0; first < rows && cols > 0; first += step) {
    const count = Math.min(step, rows - first);
    const bytes = await reader.take(count * rowBytes);
    if (bytes.length < count * rowBytes) throw wrongSize(first * rowBytes + bytes.length);
    yield decode(bytes, count, raster);
  }
  if ((await reader.take(1)).length > 0) throw wrongSize('more');
}

function decode(bytes: Buffer, rows: number, { cols, element, littleEndian }: Raster): Matrix {
  if (element === ELEMENTS.u1) return new Matrix(rows, cols, new Uint8Array(bytes));
  const matrix = zeros(rows, cols);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0; i < rows * cols; i++)
    matrix.data[i] = element.read(view, i * element.bytes, littleEndian);
  return matrix;
}

export async function* rasterTables(
  reader: ByteReader,
  raster: Raster,
  name: string,
): AsyncGenerator<Table> {
  requireColumns(raster.cols, name);
  let firstRow = 0;
  for await (const matrix of readRaster(reader, raster, name)) {
    yield tableOfMatrix(matrix, { name, firstRow });
    firstRow += matrix.rows;
  }
}

/** The rest of the file as one matrix. */
export async function wholeRaster(
  reader: ByteReader,
  raster: Raster,
  name: string,
): Promise<Matrix> {
  let whole: Matrix | undefined;
  for await (const matrix of readRaster(reader, raster, name, raster.rows)) whole = matrix;
  return whole ?? decode(Buffer.alloc(0), raster.rows, raster);
}
