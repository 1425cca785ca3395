// The distinct values of one column, and its quantiles.
import { ascendingOrder } from '../kernels/order.js';
import { sum } from '../linalg/elementwise.js';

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

/** The place of the least value with this share of the weight at or below it. */
export function quantilePlace({ cumulative }: ColumnValues, share: number): number {
  // Rounding must not decide a share that falls exactly between two values.
  return cumulative.findIndex((below) => below >= share - 1e-9);
}

export function quantile(column: ColumnValues, share: number): number {
  return column.values[quantilePlace(column, share)];
}
