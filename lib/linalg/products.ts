// Matrix products. A layout names the operands as BLAS does: 'NT' is a b', 'TN' is a' b.
import { addon } from './addon.js';
import type { FloatData } from './bindings.js';
import { shaped } from './bindings.js';
import { type Matrix, type Matrix64, takeRows, zerosLike } from './matrix.js';

type Transposes = 'NN' | 'NT' | 'TN' | 'TT';

/** total += alpha op(a) op(b) */
export function addProduct<Data extends FloatData>(
  total: Matrix<Data>,
  a: Matrix<Data>,
  b: Matrix<Data>,
  transposes: Transposes = 'NN',
  alpha = 1,
): Matrix<Data> {
  const [transposeA, transposeB] = [transposes[0] === 'T', transposes[1] === 'T'];
  addon().addProduct(...shaped(a), transposeA, ...shaped(b), transposeB, ...shaped(total), alpha);
  return total;
}

/** op(a) op(b) */
export function product<Data extends FloatData>(
  a: Matrix<Data>,
  b: Matrix<Data>,
  transposes: Transposes = 'NN',
): Matrix<Data> {
  const rows = transposes[0] === 'T' ? a.cols : a.rows;
  const cols = transposes[1] === 'T' ? b.rows : b.cols;
  return addProduct(zerosLike(a, rows, cols), a, b, transposes);
}

/** The lower triangle of total += alpha a'a ('TN') or alpha a a' ('NT'). */
export function addGram<Data extends FloatData>(
  total: Matrix<Data>,
  a: Matrix<Data>,
  transposes: 'TN' | 'NT' = 'TN',
  alpha = 1,
): Matrix<Data> {
  addon().addGram(...shaped(a), transposes === 'TN', ...shaped(total), alpha);
  return total;
}

/** a'a ('TN') or a a' ('NT'), with both triangles. */
export function gram<Data extends FloatData>(
  a: Matrix<Data>,
  transposes: 'TN' | 'NT' = 'TN',
): Matrix<Data> {
  const order = transposes === 'TN' ? a.cols : a.rows;
  return mirror(addGram(zerosLike(a, order, order), a, transposes), 'lower');
}

/** Makes `square` symmetric in place, from its `source` triangle. */
export function mirror<Data extends FloatData>(
  square: Matrix<Data>,
  source: 'lower' | 'upper',
): Matrix<Data> {
  addon().mirror(...shaped(square), source === 'upper');
  return square;
}

/** Writes the lower triangle of `square` into that of `to`. */
export function copyLower<Data extends FloatData>(
  square: Matrix64,
  to: Matrix<Data>,
): Matrix<Data> {
  addon().copyLower(...shaped(square), ...shaped(to));
  return to;
}

export function transpose<Data extends FloatData>(a: Matrix<Data>): Matrix<Data> {
  const result = zerosLike(a, a.cols, a.rows);
  addon().transpose(...shaped(a), ...shaped(result));
  return result;
}

/** A copy of the listed columns. */
export function takeColumns<Data extends FloatData>(
  a: Matrix<Data>,
  indices: ArrayLike<number>,
): Matrix<Data> {
  return transpose(takeRows(transpose(a), indices));
}
