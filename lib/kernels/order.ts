// Sorting and order statistics.
import { addon } from '../linalg/addon.js';

/** The places of `values` from the least on. Equal values keep their order. */
export function ascendingOrder(values: Float64Array): Int32Array {
  const order = new Int32Array(values.length);
  addon().ascendingOrder(values, order);
  return order;
}

/** The least value with half the weight at or below it; NaN if there is no weight. */
export function weightedMedian(values: Float64Array, weights: Float64Array): number {
  return addon().weightedMedian(values, weights);
}
