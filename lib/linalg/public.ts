// The `linalg` namespace. Arguments are checked and never changed.
// Results are float32 when every argument is, and float64 otherwise.
import { invalidInput, UlmusError } from '../errors.js';
import { runBlocking } from '../slices.js';
import type { FloatData } from './bindings.js';
import {
  choleskyInPlace,
  eigenInPlace,
  type Qr,
  qrInPlace,
  type Svd,
  svdInPlace,
} from './decompositions.js';
import { scaleRows } from './elementwise.js';
import { isList, type MatrixLike, readMatrix, requireFinite } from './input.js';
import { clone, type Matrix, type Matrix64, row, toMatrix64 } from './matrix.js';
import * as products from './products.js';

type Floats = Matrix<FloatData>;

function read(name: string, input: unknown): Floats {
  const matrix = runBlocking(readMatrix(name, input));
  requireFinite(name, matrix);
  return matrix.data.BYTES_PER_ELEMENT === 1 ? toMatrix64(matrix) : (matrix as Floats);
}

function widen(matrix: Floats): Matrix64 {
  return matrix.data.BYTES_PER_ELEMENT === 8 ? (matrix as Matrix64) : toMatrix64(matrix);
}

function readSquare(input: MatrixLike): Floats {
  const a = read('a', input);
  if (a.rows !== a.cols) throw invalidInput('a', 'square', `${a.rows} x ${a.cols}`);
  return clone(a);
}

function requireRows(b: Matrix, rows: number): void {
  if (b.rows !== rows) throw invalidInput('The row count of b', `${rows}, to match a`, b.rows);
}

/**
 * The product a b.
 * @example linalg.matmul([[1, 2]], [[3], [4]]).toArray(); // [[11]]
 */
export function matmul(a: MatrixLike, b: MatrixLike): Matrix<FloatData> {
  const [left, right] = [read('a', a), read('b', b)];
  requireRows(right, left.cols);
  const alike = left.data.BYTES_PER_ELEMENT === right.data.BYTES_PER_ELEMENT;
  return alike ? products.product(left, right) : products.product(widen(left), widen(right));
}

/** The symmetric product a'a. */
export function gram(a: MatrixLike): Matrix<FloatData> {
  return products.gram(read('a', a));
}

/** The lower triangle L with a = L L', from the lower triangle of a positive definite matrix. */
export function cholesky(a: MatrixLike): Matrix<FloatData> {
  const factor = readSquare(a);
  const failedAt = choleskyInPlace(factor);
  if (failedAt > 0) {
    const message = `a is not positive definite: its leading minor of order ${failedAt} is not`;
    throw new UlmusError('NUMERICAL_FAILURE', message);
  }
  for (let i = 0; i < factor.rows; i++) row(factor, i).fill(0, i + 1);
  return factor;
}

/** The thin decomposition a = q r. */
export function qr(a: MatrixLike): Qr<FloatData> {
  return qrInPlace(clone(read('a', a)));
}

/** The thin decomposition a = u diag(s) vt. */
export function svd(a: MatrixLike): Svd<FloatData> {
  return svdInPlace(clone(read('a', a)));
}

/** Ascending eigenvalues, and eigenvectors as columns, from a symmetric matrix's lower triangle. */
export function eigh(a: MatrixLike): { values: FloatData; vectors: Matrix<FloatData> } {
  const vectors = readSquare(a);
  return { values: eigenInPlace(vectors), vectors: products.transpose(vectors) };
}

/**
 * The x of least norm that minimises |a x - b|, by SVD in float64, for `a` of any shape and rank.
 * @example linalg.lstsq([[1, 0], [0, 2], [0, 0]], [1, 1, 1]); // [1, 0.5]
 */
export function lstsq(a: MatrixLike, b: ArrayLike<number>): Float64Array;
export function lstsq(a: MatrixLike, b: MatrixLike): Matrix<Float64Array>;
export function lstsq(a: MatrixLike, b: ArrayLike<number> | MatrixLike): Float64Array | Matrix64 {
  const isVector = isList(b) && !isList(b[0]);
  const left = read('a', a);
  const right = widen(
    read('b', isVector ? Array.from<unknown, unknown>(b, (value) => [value]) : b),
  );
  requireRows(right, left.rows);
  const { u, s, vt } = svdInPlace(toMatrix64(left));
  const epsilon = left.data.BYTES_PER_ELEMENT === 4 ? 2 ** -23 : 0;
  const cutoff = s[0] * Math.max(epsilon, Number.EPSILON * Math.max(left.rows, left.cols));
  const inverses = s.map((value) => (value > cutoff ? 1 / value : 0));
  const x = products.product(vt, scaleRows(products.product(u, right, 'TN'), inverses), 'TN');
  return isVector ? x.data : x;
}
