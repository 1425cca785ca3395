// Single passes over a float64 matrix. Those that return a matrix change and return their first.
import { addon } from './addon.js';
import { shaped } from './bindings.js';
import type { Matrix64 } from './matrix.js';

/** y = beta y + alpha x */
export function addScaled(y: Matrix64, x: Matrix64, alpha = 1, beta = 1): Matrix64 {
  addon().combine(alpha, ...shaped(x), beta, ...shaped(y));
  return y;
}

export function multiplyBy(a: Matrix64, factor: number): Matrix64 {
  return addScaled(a, a, 0, factor);
}

/** a = diag(factors) a; null stands for all ones. */
export function scaleRows(a: Matrix64, factors: Float64Array | null): Matrix64 {
  if (factors) addon().scale(...shaped(a), factors, null);
  return a;
}

/** a = a diag(factors) */
export function scaleColumns(a: Matrix64, factors: Float64Array): Matrix64 {
  addon().scale(...shaped(a), null, factors);
  return a;
}

/** Adds alpha times `values` to every row. */
export function addToRows(a: Matrix64, values: Float64Array, alpha = 1): Matrix64 {
  addon().addToRows(...shaped(a), values, alpha);
  return a;
}

/** The dot product of each row of `a` with the same row of `b`. */
export function rowDots(a: Matrix64, b: Matrix64 = a): Float64Array {
  const dots = new Float64Array(a.rows);
  addon().rowDots(...shaped(a), ...shaped(b), dots);
  return dots;
}

/** The largest sum of magnitudes in a row: the 1-norm, if the matrix is symmetric. */
export function rowSumNorm(a: Matrix64): number {
  return addon().rowSumNorm(...shaped(a));
}

export function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

export function squaredNorm(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i] * values[i];
  return total;
}
