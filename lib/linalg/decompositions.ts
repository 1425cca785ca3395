// LAPACK's decompositions. Each overwrites its argument; clone one that must survive.
import { addon } from './addon.js';
import type { FloatData } from './bindings.js';
import { shaped } from './bindings.js';
import { type Matrix, type Matrix64, zerosLike } from './matrix.js';
import { requireMemory } from './memory.js';
import { timed } from './stage-clock.js';

/**
 * Overwrites the lower triangle with L, where a = L L'; the upper triangle is not touched.
 * Returns 0, or the order of the first leading minor that is not positive definite.
 */
export function choleskyInPlace(a: Matrix<FloatData>): number {
  return timed('factoring', () => addon().cholesky(...shaped(a)));
}

/** Replaces each row v of `rows` by inverse(L) v, or by inverse(L') v. */
export function solveTriangular<Data extends FloatData>(
  lower: Matrix<Data>,
  rows: Matrix<Data>,
  layout: 'N' | 'T' = 'N',
): Matrix<Data> {
  addon().solveTriangular(...shaped(lower), layout === 'T', ...shaped(rows));
  return rows;
}

/** Replaces each row v of `rows` by inverse(L L') v. */
export function solveCholesky<Data extends FloatData>(
  lower: Matrix<Data>,
  rows: Matrix<Data>,
): Matrix<Data> {
  return solveTriangular(lower, solveTriangular(lower, rows), 'T');
}

/** An estimate of the 1-norm of inverse(L L'). */
export function inverseNormEstimate(lower: Matrix<FloatData>): number {
  return addon().inverseNormEstimate(...shaped(lower));
}

/** The last `count` diagonal entries of inverse(L L'), in count^3 / 3 operations. */
export function inverseDiagonal(lower: Matrix64, count = lower.rows): Float64Array {
  const diagonal = new Float64Array(count);
  addon().inverseDiagonal(...shaped(lower), diagonal);
  return diagonal;
}

export interface Qr<Data extends FloatData> {
  /** Orthonormal columns. */
  readonly q: Matrix<Data>;
  /** Upper triangular. */
  readonly r: Matrix<Data>;
}

export function qrInPlace<Data extends FloatData>(a: Matrix<Data>): Qr<Data> {
  const rank = Math.min(a.rows, a.cols);
  const [q, r] = [zerosLike(a, a.rows, rank), zerosLike(a, rank, a.cols)];
  addon().qr(...shaped(a), ...shaped(q), ...shaped(r));
  return { q, r };
}

/** Updates the square upper triangle `r` so that r'r grows by rows'rows. */
export function updateQr<Data extends FloatData>(r: Matrix<Data>, rows: Matrix<Data>): void {
  addon().updateQr(...shaped(r), ...shaped(rows));
}

/** a = u diag(s) vt */
export interface Svd<Data extends FloatData> {
  readonly u: Matrix<Data>;
  /** The singular values, largest first. */
  readonly s: Data;
  readonly vt: Matrix<Data>;
}

export function svdInPlace<Data extends FloatData>(a: Matrix<Data>): Svd<Data> {
  const rank = Math.min(a.rows, a.cols);
  const elements = rank * (a.rows + a.cols + 4 * rank);
  requireMemory(elements * a.data.BYTES_PER_ELEMENT, `The SVD of a ${a.rows} x ${a.cols} matrix`);
  const [u, vt] = [zerosLike(a, a.rows, rank), zerosLike(a, rank, a.cols)];
  const s = zerosLike(a, 1, rank).data;
  addon().svd(...shaped(a), ...shaped(u), s, ...shaped(vt));
  return { u, s, vt };
}

/** The ascending eigenvalues of a lower triangle. The rows of `a` become the eigenvectors. */
export function eigenInPlace<Data extends FloatData>(a: Matrix<Data>): Data {
  requireMemory(2 * a.data.byteLength, `The eigenvectors of a ${a.rows} x ${a.rows} matrix`);
  const values = zerosLike(a, 1, a.rows).data;
  addon().symmetricEigen(...shaped(a), values);
  return values;
}
