import { types } from 'node:util';
import { invalidInput } from '../errors.js';
import { addon } from './addon.js';
import type { MatrixData } from './bindings.js';
import { shaped } from './bindings.js';
import { type ArrayType, allocate, requireMemory } from './memory.js';
import { checkSize, SparseMatrix } from './sparse-matrix.js';
import { SparseWriter, sparseRowRange, sparseValueAt, takeSparseRows } from './sparse-rows.js';

/** The matrices that the library computes with and returns. */
export type Matrix64 = Matrix<Float64Array>;

/** Rows of inputs, as the caller holds them. */
export type AnyMatrix = Matrix | SparseMatrix;

/**
 * A row-major matrix over a typed array, which it does not copy.
 *
 * @example
 * const X = new Matrix(2, 3, new Float64Array([1, 2, 3, 4, 5, 6]));
 * X.toArray(); // [[1, 2, 3], [4, 5, 6]]
 */
export class Matrix<Data extends MatrixData = MatrixData> {
  readonly rows: number;
  readonly cols: number;
  readonly data: Data;

  /** @param data a Float64Array, Float32Array or Uint8Array of `rows * cols` numbers */
  constructor(rows: number, cols: number, data: Data) {
    checkSize('Matrix rows', rows);
    checkSize('Matrix cols', cols);
    if (!(data instanceof Float64Array || typeOf(data))) {
      throw invalidInput('Matrix data', 'a Float64Array, Float32Array or Uint8Array', data);
    }
    if (data.length !== rows * cols) {
      throw invalidInput('The length of Matrix data', `${rows} x ${cols}`, data.length);
    }
    this.rows = rows;
    this.cols = cols;
    this.data = data;
  }

  /** A copy, as an array of rows. */
  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => Array.from(row(this, i)));
  }
}

/** Unlike `constructor`, this also suits a Buffer and an array from another realm. */
function typeOf(data: unknown): ArrayType<MatrixData> | undefined {
  if (types.isFloat64Array(data)) return Float64Array;
  if (types.isFloat32Array(data)) return Float32Array;
  return types.isUint8Array(data) ? Uint8Array : undefined;
}

export function zeros(rows: number, cols: number): Matrix64 {
  return new Matrix(rows, cols, allocate(Float64Array, rows * cols, cols));
}

export function identity(order: number): Matrix64 {
  const matrix = zeros(order, order);
  for (let i = 0; i < order; i++) matrix.data[i * (order + 1)] = 1;
  return matrix;
}

/** Zeros of the element type of `like`. */
export function zerosLike<Data extends MatrixData>(
  like: Matrix<Data>,
  rows: number,
  cols: number,
): Matrix<Data> {
  return new Matrix(rows, cols, allocate(typeOf(like.data) as ArrayType<Data>, rows * cols, cols));
}

export function clone<Data extends MatrixData>(matrix: Matrix<Data>): Matrix<Data> {
  const copy = zerosLike(matrix, matrix.rows, matrix.cols);
  copy.data.set(matrix.data);
  return copy;
}

/** A float64 copy. */
export function toMatrix64(matrix: AnyMatrix): Matrix64 {
  if (matrix instanceof SparseMatrix) return withZeros(matrix);
  const copy = zeros(matrix.rows, matrix.cols);
  copy.data.set(matrix.data);
  return copy;
}

function withZeros({ rows, cols, starts, columns, values }: SparseMatrix): Matrix64 {
  requireMemory(
    8 * rows * cols,
    `A dense copy of ${rows} sparse rows of ${cols} columns`,
    'This method, or one of its options, needs dense rows. DlsrClassifier and the plain ELM do not.',
  );
  const dense = zeros(rows, cols);
  for (let i = 0; i < rows; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) dense.data[i * cols + columns[p]] = values[p];
  }
  return dense;
}

/** The matrix itself, or a copy if it is sparse. */
export function asDense(matrix: AnyMatrix): Matrix {
  return matrix instanceof SparseMatrix ? withZeros(matrix) : matrix;
}

/** The matrix itself, or a copy if it is dense. */
export function asSparse(matrix: AnyMatrix): SparseMatrix {
  if (matrix instanceof SparseMatrix) return matrix;
  const { rows, cols, data } = matrix;
  const writer = new SparseWriter(rows, cols);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < cols; k++) writer.add(k, data[i * cols + k]);
    writer.endRow();
  }
  return writer.finish();
}

/** The numbers that the matrix holds in memory. */
export function storedValues(matrix: AnyMatrix): MatrixData {
  return matrix instanceof SparseMatrix ? matrix.values : matrix.data;
}

/** How many of those a row has on average. */
export function storedPerRow(matrix: AnyMatrix): number {
  return matrix instanceof SparseMatrix ? matrix.values.length / (matrix.rows || 1) : matrix.cols;
}

export function valueAt(matrix: AnyMatrix, i: number, k: number): number {
  return matrix instanceof SparseMatrix
    ? sparseValueAt(matrix, i, k)
    : matrix.data[i * matrix.cols + k];
}

/** A view of `values` as one row. */
export function asRow(values: Float64Array): Matrix64 {
  return new Matrix(1, values.length, values);
}

/** A view of one row. */
export function row<Data extends MatrixData>(matrix: Matrix<Data>, index: number): Data {
  return matrix.data.subarray(index * matrix.cols, (index + 1) * matrix.cols) as Data;
}

/** A view of the rows from `begin` up to `end`. */
export function rowRange<M extends AnyMatrix>(matrix: M, begin: number, end: number): M {
  if (matrix instanceof SparseMatrix) return sparseRowRange(matrix, begin, end) as M;
  const { cols, data } = matrix;
  return new Matrix(end - begin, cols, data.subarray(begin * cols, end * cols)) as M;
}

/** A copy of the listed rows. */
export function takeRows<M extends AnyMatrix>(matrix: M, indices: ArrayLike<number>): M {
  if (matrix instanceof SparseMatrix) return takeSparseRows(matrix, indices) as M;
  const taken = zerosLike(matrix, indices.length, matrix.cols);
  addon().takeRows(...shaped(matrix), new Int32Array(indices), ...shaped(taken));
  return taken as M;
}

/** A copy of the columns from `begin` up to `end`. */
export function columnRange(matrix: Matrix64, begin: number, end: number): Matrix64 {
  const taken = zeros(matrix.rows, end - begin);
  for (let i = 0; i < matrix.rows; i++) {
    taken.data.set(row(matrix, i).subarray(begin, end), i * taken.cols);
  }
  return taken;
}

/** The matrices side by side. */
export function joinColumns(parts: readonly Matrix64[]): Matrix64 {
  const width = parts.reduce((sum, part) => sum + part.cols, 0);
  const joined = zeros(parts[0].rows, width);
  let first = 0;
  for (const part of parts) {
    for (let i = 0; i < part.rows; i++) joined.data.set(row(part, i), i * width + first);
    first += part.cols;
  }
  return joined;
}

export function diagonalOf(square: Matrix64): Float64Array {
  const diagonal = new Float64Array(square.rows);
  for (let i = 0; i < square.rows; i++) diagonal[i] = square.data[i * (square.cols + 1)];
  return diagonal;
}

/** Ranges `[begin, end]` that cut `count` rows of `width` numbers into blocks of a few MB. */
export function* rowBlocks(
  count: number,
  width: number,
  leastRows = 512,
): Generator<[number, number]> {
  const step = Math.max(leastRows, Math.floor(2 ** 20 / Math.max(width, 1)));
  for (let begin = 0; begin < count; begin += step) yield [begin, Math.min(begin + step, count)];
}
