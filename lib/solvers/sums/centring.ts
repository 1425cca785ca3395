// A free intercept is the same as fitting features and targets about their means.

import type { FeatureMap } from '../../features/feature-map.js';
import { featuresOf } from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import type { Readout } from '../../kernels/layer.js';
import { addToRows, scaleRows, squaredNorm, sum } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, clone, row, rowRange } from '../../linalg/matrix.js';
import { addGram, addProduct } from '../../linalg/products.js';
import type { Rows } from '../../rows/rows.js';
import { rootWeights, targetMatrix, weightsOf } from '../../rows/rows.js';
import type { GramSums } from './gram-sums.js';
import { totalWeight } from './gram-sums.js';

/** Means under the row weights, and the total weight. */
export interface Means {
  readonly features: Float64Array;
  readonly targets: Float64Array;
  readonly weight: number;
}

/** Adds the intercept that takes the mean features to the mean targets. */
export function withIntercept(weights: Matrix64, means: Means): Readout {
  const intercept = means.targets.slice();
  addProduct(asRow(intercept), asRow(means.features), weights, 'NT', -1);
  return { weights, intercept };
}

/**
 * The noise in a float64 Gram matrix of this trace: that of its sums, and that of features
 * which differ from their means by little more than their own relative `rounding`.
 */
export function gramNoise(trace: number, means: Means, rounding: number): number {
  const magnitude = trace + means.weight * squaredNorm(means.features);
  return 1e-13 * trace + rounding ** 2 * magnitude;
}

/** How far the means of the features and of the targets lie from their origins. */
function offsetsOf(statistics: GramSums): [Float64Array, Float64Array] {
  const [weight, outputs] = [totalWeight(statistics), statistics.targetOrigin.length];
  return [
    row(statistics.cross, outputs).map((total) => total / weight),
    statistics.totals.data.subarray(0, outputs).map((total) => total / weight),
  ];
}

export function meansOf(statistics: GramSums): Means {
  const [offset, targetOffset] = offsetsOf(statistics);
  return {
    features: statistics.origin.map((value, j) => value + offset[j]),
    targets: statistics.targetOrigin.map((value, k) => value + targetOffset[k]),
    weight: totalWeight(statistics),
  };
}

export interface CentredSums {
  /** H'WH, lower triangle. */
  readonly gram: Matrix64;
  /** T'WH */
  readonly cross: Matrix64;
  readonly means: Means;
}

export interface CentredRows {
  /** H and T about their means, times sqrt(w). */
  readonly h: Matrix64;
  readonly t: Matrix64;
  readonly means: Means;
}

/** Turns the Gram matrix, in place, and a copy of the cross products into sums about the means. */
export function centre(statistics: GramSums): CentredSums {
  const [[offset, targetOffset], means] = [offsetsOf(statistics), meansOf(statistics)];
  const centred = clone(rowRange(statistics.cross, 0, targetOffset.length));
  return {
    gram: addGram(statistics.gram, asRow(offset), 'TN', -means.weight),
    cross: addProduct(centred, asRow(targetOffset), asRow(offset), 'TN', -means.weight),
    means,
  };
}

export function centredRows(map: FeatureMap, rows: Rows): CentredRows {
  const [h, t] = [featuresOf(map, rows.X), targetMatrix(rows)];
  const means: Means = {
    features: columnMoments(h, rows.weights).mean,
    targets: columnMoments(t, rows.weights).mean,
    weight: sum(weightsOf(rows)),
  };
  scaleRows(addToRows(h, means.features, -1), rootWeights(rows));
  scaleRows(addToRows(t, means.targets, -1), rootWeights(rows));
  return { h, t, means };
}

/** The weighted squares of each target about its mean. */
export function targetSquares(sums: GramSums): Float64Array {
  const [totals, squares] = [0, 1].map((i) => row(sums.totals, i).subarray(0, -1));
  return squares.map((square, k) => square - totals[k] ** 2 / totalWeight(sums));
}
