// The losses that boosting and the iterative solvers descend.
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { type Matrix64, zeros } from '../linalg/matrix.js';

/** A loss for each row, and its second derivative or a bound on it. */
export interface RowLosses {
  readonly losses: Float64Array;
  readonly curvatures: Float64Array;
}

function vectors(length: number): [Float64Array, Float64Array] {
  return [zeros(length, 1).data, zeros(length, 1).data];
}

/** Turns each row into probabilities. */
export function softmaxInPlace(logits: Matrix64): Matrix64 {
  addon().softmax(...shaped(logits));
  return logits;
}

export interface SoftmaxMoments {
  /** The weighted sum over rows of log sum exp. */
  readonly logSum: number;
  readonly probabilities: Matrix64;
  /** Derivatives of `logSum` by the slopes and the biases: a row of second ones for each slope, then the first. */
  readonly moments: Matrix64;
}

/** Of softmax(slopes . parts + bias), with the parts side by side. */
export function softmaxMoments(
  parts: Matrix64,
  weights: Float64Array,
  slopes: readonly number[],
  bias: Float64Array | null,
): SoftmaxMoments {
  const classes = parts.cols / slopes.length;
  const probabilities = zeros(parts.rows, classes);
  const moments = zeros(slopes.length + 1, slopes.length + classes);
  const logSum = addon().softmaxMoments(
    ...shaped(probabilities),
    new Float64Array(slopes),
    bias,
    ...shaped(parts),
    weights,
    ...shaped(moments),
  );
  return { logSum, probabilities, moments };
}

/** The log loss of softmax(scores). `steps` is the Newton step of each row's scores. */
export function logisticLoss(
  scores: Matrix64,
  labels: Int32Array,
): RowLosses & { steps: Matrix64 } {
  const [[losses, curvatures], steps] = [vectors(scores.rows), zeros(scores.rows, scores.cols)];
  addon().logisticLoss(
    ...shaped(scores),
    scores.cols,
    labels,
    losses,
    curvatures,
    ...shaped(steps),
  );
  return { losses, curvatures, steps };
}

/**
 * max(|r| - epsilon, 0)^2 / 2, with a softplus for the maximum unless `sharpness` is Infinity.
 * Its derivative is curvature (r - centre).
 */
export function tubeLoss(
  residuals: Float64Array,
  epsilon: number,
  sharpness: number,
): RowLosses & { centres: Float64Array } {
  const [[losses, curvatures], centres] = [vectors(residuals.length), residuals.slice()];
  addon().tubeLoss(residuals, epsilon, sharpness, losses, curvatures, centres);
  return { losses, curvatures, centres };
}
