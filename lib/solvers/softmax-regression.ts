// Fits softmax(slopes[0] * parts[0] + slopes[1] * parts[1] + ... + bias) to labels, by Newton's
// method on the log loss, which is convex. Each part has a row of class scores for each label.

import { softmaxInPlace } from '../kernels/losses.js';
import { choleskyInPlace, solveCholesky } from '../linalg/decompositions.js';
import {
  addScaled,
  addToRows,
  multiplyBy,
  rowDots,
  scaleRows,
  squaredNorm,
  sum,
} from '../linalg/elementwise.js';
import type { Matrix64 } from '../linalg/matrix.js';
import { asRow, clone, diagonalOf, Matrix, row, zeros } from '../linalg/matrix.js';
import { addProduct, product } from '../linalg/products.js';
import { addToDiagonal, dot, times } from '../linalg/vectors.js';
import type { Rows } from '../rows/rows.js';
import { targetMatrix, weightsOf } from '../rows/rows.js';

export interface SoftmaxModel {
  readonly slopes: readonly number[];
  /** One for each class. If it is absent from the start of a fit, none is fitted. */
  readonly bias?: Float64Array | undefined;
}

export interface SoftmaxProblem {
  readonly parts: readonly Matrix64[];
  /** They add up to the number of observations. */
  readonly weights: Float64Array;
  /** The weighted sum over rows of the target times each part, and of the targets of each class. */
  readonly observed: readonly number[];
  readonly totals: Float64Array;
}

const MOST_STEPS = 50;
/** The fall of the deviance below which a step is not worth taking. */
const TOLERANCE = 1e-9;
/** A faint pull towards 0, as the softmax is blind to a shift of all biases. */
const BIAS_PENALTY = 1e-3;

/**
 * Platt's smoothing doubts each of n labels by 1 / (n + 2), so a few rows never give certainty.
 * @param count the observations that the rows stand for
 */
export function softmaxProblem(
  parts: readonly Matrix64[],
  rows: Rows,
  count = rows.X.rows,
): SoftmaxProblem {
  const [given, classes, doubt] = [weightsOf(rows), rows.targets.width, 1 / (count + 2)];
  const total = sum(given);
  const weights = given.map((weight) => (weight / total) * count);
  const floor = doubt / (classes - 1);
  const targets = multiplyBy(targetMatrix(rows), 1 - doubt - floor);
  scaleRows(addToRows(targets, new Float64Array(classes).fill(floor)), weights);
  const totals = product(asRow(weights.map(() => 1)), targets).data;
  return { parts, weights, totals, observed: parts.map((part) => dot(part.data, targets.data)) };
}

export function logitsOf(parts: readonly Matrix64[], { slopes, bias }: SoftmaxModel): Matrix64 {
  const logits = parts.reduce(
    (total, part, f) => addScaled(total, part, slopes[f]),
    zeros(parts[0].rows, parts[0].cols),
  );
  return bias ? addToRows(logits, bias) : logits;
}

function evaluate(
  problem: SoftmaxProblem,
  model: SoftmaxModel,
): { loss: number; probabilities: Matrix64 } {
  const { parts, weights, observed, totals } = problem;
  const { slopes, bias } = model;
  const logSums = new Float64Array(weights.length);
  const probabilities = softmaxInPlace(logitsOf(parts, model), logSums);
  const fit = slopes.reduce(
    (total, slope, f) => total + slope * observed[f],
    bias ? dot(bias, totals) : 0,
  );
  return {
    loss: dot(weights, logSums) - fit + (bias ? (BIAS_PENALTY / 2) * squaredNorm(bias) : 0),
    probabilities,
  };
}

/** The Newton step in the slopes and then the biases, and the fall of the deviance that it promises. */
function newtonStep(
  problem: SoftmaxProblem,
  { bias }: SoftmaxModel,
  p: Matrix64,
): { step: Float64Array; fall: number } {
  const { parts, weights, observed, totals } = problem;
  const classes = bias ? p.cols : 0;
  const [descent, hessian] = [1, parts.length + classes].map((rows) =>
    zeros(rows, parts.length + classes),
  );
  const weighted = scaleRows(clone(p), weights);
  const ones = asRow(new Float64Array(p.cols).fill(1));
  // Each part about its mean under p. The Hessian is the covariance of the parts and the classes.
  const centred = parts.map((part) =>
    addProduct(clone(part), asRow(rowDots(part, p)), ones, 'TN', -1),
  );
  const columnSums = (values: Float64Array): Float64Array =>
    product(asRow(weights.map(() => 1)), new Matrix(p.rows, p.cols, values)).data;
  parts.forEach((part, f) => {
    const pulled = times(centred[f].data, weighted.data);
    descent.data[f] = observed[f] - dot(part.data, weighted.data);
    for (let g = 0; g <= f; g++) row(hessian, f)[g] = dot(pulled, centred[g].data);
    if (bias)
      for (const [k, value] of columnSums(pulled).entries())
        row(hessian, parts.length + k)[f] = value;
  });
  if (bias) {
    const [expected, overlap] = [columnSums(weighted.data), product(weighted, p, 'TN')];
    for (let k = 0; k < classes; k++) {
      const own = row(hessian, parts.length + k).subarray(parts.length);
      own.set(row(overlap, k).map((value) => -value));
      own[k] += expected[k] + BIAS_PENALTY;
      descent.data[parts.length + k] = totals[k] - expected[k] - BIAS_PENALTY * bias[k];
    }
  }
  const damping = diagonalOf(hessian).map((value) => 1e-10 * value + Number.MIN_VALUE);
  if (choleskyInPlace(addToDiagonal(hessian, damping)) !== 0)
    return { step: descent.data, fall: 0 };
  const step = solveCholesky(hessian, clone(descent)).data;
  return { step, fall: dot(step, descent.data) };
}

/** @param leastFall `start` is kept unless the first step promises the deviance this much: a score test */
export function fitSoftmax(
  problem: SoftmaxProblem,
  start: SoftmaxModel,
  leastFall = TOLERANCE,
): SoftmaxModel {
  let [model, here] = [start, evaluate(problem, start)];
  for (let count = 0; count < MOST_STEPS; count++) {
    const { step, fall } = newtonStep(problem, model, here.probabilities);
    if (!(fall > (count === 0 ? leastFall : TOLERANCE) && fall < Infinity)) break;
    const { slopes, bias } = model;
    let length = 1;
    for (; length > 1e-12; length /= 4) {
      const trial = {
        slopes: slopes.map((slope, f) => slope + length * step[f]),
        bias: bias?.map((value, k) => value + length * step[slopes.length + k]),
      };
      const there = evaluate(problem, trial);
      if (!(there.loss < here.loss)) continue;
      [model, here] = [trial, there];
      break;
    }
    if (model.slopes === slopes) break;
  }
  return model;
}
