// Fits softmax(slopes[0] * parts[0] + slopes[1] * parts[1] + ... + bias) to labels, by Newton's
// method on the log loss, which is convex. Each part has a row of class scores for each label.

import { type SoftmaxMoments, softmaxMoments } from '../kernels/losses.js';
import { choleskyInPlace, solveCholesky } from '../linalg/decompositions.js';
import {
  addScaled,
  addToRows,
  multiplyBy,
  scaleRows,
  squaredNorm,
  sum,
} from '../linalg/elementwise.js';
import type { Matrix64 } from '../linalg/matrix.js';
import { asRow, clone, diagonalOf, joinColumns, row, zeros } from '../linalg/matrix.js';
import { product } from '../linalg/products.js';
import { addToDiagonal, dot } from '../linalg/vectors.js';
import type { Rows } from '../rows/rows.js';
import { targetMatrix, weightsOf } from '../rows/rows.js';

export interface SoftmaxModel {
  readonly slopes: readonly number[];
  /** One for each class. If it is absent from the start of a fit, none is fitted. */
  readonly bias?: Float64Array | undefined;
}

export interface SoftmaxProblem {
  /** Side by side. */
  readonly parts: Matrix64;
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
  const observed = parts.map((part) => dot(part.data, targets.data));
  return { parts: parts.length > 1 ? joinColumns(parts) : parts[0], weights, totals, observed };
}

export function logitsOf(parts: readonly Matrix64[], { slopes, bias }: SoftmaxModel): Matrix64 {
  const logits = parts.reduce(
    (total, part, f) => addScaled(total, part, slopes[f]),
    zeros(parts[0].rows, parts[0].cols),
  );
  return bias ? addToRows(logits, bias) : logits;
}

function evaluate(problem: SoftmaxProblem, model: SoftmaxModel): SoftmaxMoments & { loss: number } {
  const { parts, weights, observed, totals } = problem;
  const { slopes, bias } = model;
  const found = softmaxMoments(parts, weights, slopes, bias ?? null);
  const fit = slopes.reduce(
    (total, slope, f) => total + slope * observed[f],
    bias ? dot(bias, totals) - (BIAS_PENALTY / 2) * squaredNorm(bias) : 0,
  );
  return { ...found, loss: found.logSum - fit };
}

/** The Newton step in the slopes and then the biases, and the fall of the deviance that it promises. */
function newtonStep(
  { weights, observed, totals }: SoftmaxProblem,
  { slopes, bias }: SoftmaxModel,
  { probabilities: p, moments }: SoftmaxMoments,
): { step: Float64Array; fall: number } {
  const [count, expected] = [slopes.length, row(moments, slopes.length)];
  const order = count + (bias?.length ?? 0);
  const [descent, hessian] = [zeros(1, order), zeros(order, order)];
  for (let f = 0; f < count; f++) {
    descent.data[f] = observed[f] - expected[f];
    for (let j = f; j < order; j++)
      hessian.data[j * order + f] = moments.data[f * moments.cols + j];
  }
  if (bias) {
    const overlap = product(scaleRows(clone(p), weights), p, 'TN');
    for (let k = 0; k < bias.length; k++) {
      const own = row(hessian, count + k).subarray(count);
      own.set(row(overlap, k).map((value) => -value));
      own[k] += expected[count + k] + BIAS_PENALTY;
      descent.data[count + k] = totals[k] - expected[count + k] - BIAS_PENALTY * bias[k];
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
    const { step, fall } = newtonStep(problem, model, here);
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
