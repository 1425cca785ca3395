// Single passes over a float64 matrix. Those that return a matrix change and return their first.
import { addon } from './addon.js';
import { shaped } from './bindings.js';
import type { Dense } from './matrix.js';

/** y = beta y + alpha x */
export function addScaled(y: Dense, x: Dense, alpha = 1, beta = 1): Dense {
  addon().combine(alpha, ...shaped(x), beta, ...shaped(y));
  return y;
}

export function multiplyBy(a: Dense, factor: number): Dense {
  return addScaled(a, a, 0, factor);
}

/** a = diag(factors) a; null stands for all ones. */
export function scaleRows(a: Dense, factors: Float64Array | null): Dense {
  if (factors) addon().scale(...shaped(a), factors, null);
  return a;
}

/** a = a diag(factors) */
export function scaleColumns(a: Dense, factors: Float64Array): Dense {
  addon().scale(...shaped(a), null, factors);
  return a;
}

/** Adds alpha times `values` to every row. */
export function addToRows(a: Dense, values: Float64Array, alpha = 1): Dense {
  addon().addToRows(...shaped(a), values, alpha);
  return a;
}

/** The dot product of each row of `a` with the same row of `b`. */
export function rowDots(a: Dense, b: Dense = a): Float64Array {
  const dots = new Float64Array(a.rows);
  addon().rowDots(...shaped(a), ...shaped(b), dots);
  return dots;
}

/** The largest sum of magnitudes in a row: the 1-norm, if the matrix is symmetric. */
export function rowSumNorm(a: Dense): number {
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
