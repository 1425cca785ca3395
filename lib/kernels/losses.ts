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

/** Turns each row into probabilities. `logSums` gets the log of each row's sum of exp. */
export function softmaxInPlace(logits: Matrix64, logSums: Float64Array | null = null): Matrix64 {
  addon().softmax(...shaped(logits), logSums);
  return logits;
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
