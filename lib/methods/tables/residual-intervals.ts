// Prediction intervals from the residuals of held-out rows. Errors often grow with the prediction, so
// each residual is measured in the typical error of predictions like its own.

import type { Curve, Warp } from '../../features/warp.js';
import { applyWarp, flatBeyond, warpOf } from '../../features/warp.js';
import { ascendingOrder } from '../../kernels/order.js';
import { addScaled, scaleColumns, sum } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, clone, row } from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import { dot, times } from '../../linalg/vectors.js';
import type { Scored } from '../../metrics/left-out.js';
import { finiteRows } from '../../metrics/left-out.js';
import { meanOf } from '../../metrics/scores.js';
import { targetMatrix, weightsOf } from '../../rows/rows.js';
import type { Interval } from '../ensemble/intervals.js';

/** Each warp has a column for each target. */
export interface ResidualSpread {
  /** From a prediction to its typical error. */
  readonly size: Warp;
  /** From a probability to that quantile of the residuals, in typical errors. */
  readonly quantiles: Warp;
  /** Their root mean square, in the same unit. */
  readonly deviation: Float64Array;
}

const [LEAST_ROWS_PER_GROUP, MOST_GROUPS] = [150, 10];
/** No group's typical error is taken to be less than this share of the overall one. */
const LEAST_SIZE = 0.1;
const MOST_QUANTILES = 1024;

/** Rows in groups by their prediction, with the mean prediction and the mean absolute error of each. */
function sizeCurve(predicted: Float64Array, residuals: Float64Array): Curve {
  const order = ascendingOrder(predicted);
  const groups = Math.min(
    Math.max(Math.floor(order.length / LEAST_ROWS_PER_GROUP), 1),
    MOST_GROUPS,
  );
  const overall = meanOf(residuals.map(Math.abs)) || 1;
  const points = Array.from({ length: groups }, (_, g) => {
    const own = Array.from(
      order.subarray(
        Math.floor((g * order.length) / groups),
        Math.floor(((g + 1) * order.length) / groups),
      ),
    );
    const size = meanOf(own.map((i) => Math.abs(residuals[i])));
    return [meanOf(own.map((i) => predicted[i])), Math.max(size, LEAST_SIZE * overall)] as const;
  });
  return flatBeyond(points);
}

/** Of n residuals, a new one falls below the kth with probability k / (n + 1). */
function quantileCurve(residuals: Float64Array, weights: Float64Array): Curve {
  const [order, total, count] = [ascendingOrder(residuals), sum(weights), residuals.length];
  const stride = Math.ceil(count / MOST_QUANTILES);
  let below = 0;
  const points = Array.from(order, (i) => {
    below += weights[i] / total;
    return [(count * (below - weights[i] / total / 2) + 0.5) / (count + 1), residuals[i]] as const;
  });
  // The tails are kept whole.
  return flatBeyond(
    points.filter(
      (_, place) => place % stride === 0 || Math.min(place, count - 1 - place) < stride,
    ),
  );
}

/** Null if no row was held out. */
export function fitResidualSpread(heldOut: Scored): ResidualSpread | null {
  const rows = finiteRows(heldOut);
  if (rows.X.rows < 2) return null;
  const [residuals, weights] = [addScaled(targetMatrix(rows), rows.X, -1), weightsOf(rows)];
  const [predictions, errors] = [rows.X, residuals].map((part) => transpose(part));
  const each = <T>(make: (k: number) => T): T[] =>
    Array.from({ length: errors.rows }, (_, k) => make(k));
  const size = warpOf(each((k) => sizeCurve(row(predictions, k), row(errors, k))));
  const sizes = transpose(applyWarp(size, rows.X) as Matrix64);
  const relative = each((k) => row(errors, k).map((error, i) => error / row(sizes, k)[i]));
  return {
    size,
    quantiles: warpOf(relative.map((own) => quantileCurve(own, weights))),
    deviation: Float64Array.from(relative, (own) =>
      Math.sqrt(dot(times(own, own), weights) / sum(weights)),
    ),
  };
}

export function intervalsFrom(
  { size, quantiles, deviation }: ResidualSpread,
  mean: Matrix64,
  level: number,
): Interval<Matrix64> {
  const sizes = applyWarp(size, mean) as Matrix64;
  const [lower, upper] = [(1 - level) / 2, (1 + level) / 2].map((share) => {
    const reach = applyWarp(quantiles, asRow(deviation.map(() => share))).data as Float64Array;
    return addScaled(scaleColumns(clone(sizes), reach), mean);
  });
  return { mean, standardDeviation: scaleColumns(sizes, deviation), lower, upper };
}
