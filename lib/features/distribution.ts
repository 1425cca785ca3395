// The distinct values of one column, and its quantiles.

import { ascendingOrder } from '../kernels/order.js';
import { sum } from '../linalg/elementwise.js';
import { type AnyMatrix, row, toMatrix64 } from '../linalg/matrix.js';
import { transpose } from '../linalg/products.js';
import { transposeSparse } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';

export interface ColumnValues {
  /** Ascending. */
  readonly values: readonly number[];
  /** The share of the weight that has each value, and the share at or below it. */
  readonly shares: readonly number[];
  readonly cumulative: readonly number[];
}

/** @param extremes values of no weight to include: the least and greatest of rows beyond a sample */
export function columnValues(
  column: Float64Array,
  weights: Float64Array,
  extremes: readonly [number, number],
): ColumnValues {
  const total = sum(weights);
  const [values, shares, cumulative] = [[extremes[0]], [0], [0]];
  let last = 0;
  for (const i of ascendingOrder(column)) {
    if (column[i] > values[last]) {
      values.push(column[i]);
      shares.push(0);
      cumulative.push(cumulative[last++]);
    }
    shares[last] += weights[i] / total;
    cumulative[last] += weights[i] / total;
  }
  if (extremes[1] > values[last]) {
    values.push(extremes[1]);
    shares.push(0);
    cumulative.push(1);
  }
  return { values, shares, cumulative };
}

/** Gives `columnValues` of any column of X. The zeros of a sparse one count as a single row. */
export function columnReader(
  X: AnyMatrix,
  weights: Float64Array,
): (k: number, extremes: readonly [number, number]) => ColumnValues {
  if (!(X instanceof SparseMatrix)) {
    const columns = transpose(toMatrix64(X));
    return (k, extremes) => columnValues(row(columns, k), weights, extremes);
  }
  const [{ starts, columns: rows, values }, total] = [transposeSparse(X), sum(weights)];
  return (k, extremes) => {
    const stored = values.subarray(starts[k], starts[k + 1]);
    const own = stored.map((_, p) => weights[rows[starts[k] + p]]);
    if (stored.length === X.rows) return columnValues(stored, own, extremes);
    const ofZeros = Math.max(total - sum(own), 0);
    return columnValues(
      Float64Array.from([0, ...stored]),
      Float64Array.from([ofZeros, ...own]),
      extremes,
    );
  };
}

/** The place of the least value with this share of the weight at or below it. */
export function quantilePlace({ cumulative }: ColumnValues, share: number): number {
  // Rounding must not decide a share that falls exactly between two values.
  return cumulative.findIndex((below) => below >= share - 1e-9);
}

export function quantile(column: ColumnValues, share: number): number {
  return column.values[quantilePlace(column, share)];
}
