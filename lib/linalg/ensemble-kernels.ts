// The native passes of boosting, voting and the iterative solvers.
import { addon } from './addon.js';
import { shaped } from './bindings.js';
import { type Dense, zeros } from './matrix.js';

/** A loss for each row, and its second derivative or a bound on it. */
export interface RowLosses {
  readonly losses: Float64Array;
  readonly curvatures: Float64Array;
}

function vectors(length: number): [Float64Array, Float64Array] {
  return [zeros(length, 1).data, zeros(length, 1).data];
}

/** The log loss of softmax(scores). `steps` is the Newton step of each row's scores. */
export function logisticLoss(scores: Dense, labels: Int32Array): RowLosses & { steps: Dense } {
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

/** The weights of a random `fraction` of the rows, and 0 for the rest. Equal hashes go together. */
export function thinRows(
  weights: Float64Array,
  hashes: Float64Array,
  fraction: number,
  seed: number,
): Float64Array {
  const thinned = weights.slice();
  addon().thinRows(hashes, fraction, seed, thinned);
  return thinned;
}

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

/** Adds one vote to each row: `tieShare` of it as the scores, and the rest for the highest. */
export function addVotes(votes: Dense, scores: Dense, tieShare: number): Dense {
  addon().addVotes(...shaped(scores), tieShare, ...shaped(votes));
  return votes;
}
