// The variance that kernel ridge regression leaves at a row, for a kernel with k(x, x) = 1: near 0
// among the training rows, and 1 far from them. k lists the kernel between x and each landmark.
//
//   every row a landmark:  1 - k' inverse(K + ridge inverse(W)) k
//   fewer landmarks:       1 - k' inverse(Kz) k + ridge k' inverse(H'WH + ridge Kz) k
//
// The second is what the landmarks cannot express, plus the variance of a fit on their features H.

import { fillLowerFeatures } from '../../kernels/kernel-matrix.js';
import { type Layer, layerFeatures } from '../../kernels/layer.js';
import { inverseDiagonal, solveCholesky, solveTriangular } from '../../linalg/decompositions.js';
import { multiplyBy, rowDots, scaleRows } from '../../linalg/elementwise.js';
import {
  type AnyMatrix,
  clone,
  diagonalOf,
  Matrix,
  type Matrix64,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { addToDiagonal } from '../../linalg/vectors.js';
import { type Rows, weightsOf } from '../../rows/rows.js';
import { fullKernelEquations, landmarkEquations } from '../../solvers/ridge/kernel-ridge.js';
import { factorOrRaise, type Recovery } from '../../solvers/ridge/recovery.js';
import { ShiftedCholesky } from '../../solvers/ridge/shifted-cholesky.js';
import { sumRows } from '../../solvers/sums/gram-sums.js';

/** 1 - |inverse(explained) k|^2 + |inverse(uncertain) k|^2, for lower triangular factors. */
export interface RidgeVariance {
  readonly layer: Layer;
  readonly explained: Matrix64;
  /** Null if every row is a landmark. */
  readonly uncertain: Matrix64 | null;
}

/** Distinct training rows, of which the first are the landmarks. */
export interface JudgedRows {
  readonly X: AnyMatrix;
  readonly weights: Float64Array;
  /** The part of each weight that is left out. */
  readonly leaving: Float64Array;
}

export interface VarianceFit extends Recovery {
  readonly variance: RidgeVariance;
  /** The variance at each judged row, had the fit not seen it. */
  readonly leftOut: Float64Array;
}

/** Added to the diagonal of Kz, which is singular to rounding where landmarks crowd. */
const JITTER = 1e-7;

/** k' inverse(L L') k for each row of X and each factor L. */
function quadratics(layer: Layer, factors: readonly Matrix64[], X: AnyMatrix): Float64Array[] {
  const results = factors.map(() => new Float64Array(X.rows));
  for (const [begin, end] of rowBlocks(X.rows, layer.bias.length)) {
    during('statistics', begin / X.rows, end / X.rows, () => {
      const k = layerFeatures(layer, rowRange(X, begin, end));
      for (const [f, factor] of factors.entries())
        results[f].set(rowDots(solveTriangular(factor, clone(k))), begin);
    });
  }
  return results;
}

/** One column. */
export function varianceAt({ layer, explained, uncertain }: RidgeVariance, X: AnyMatrix): Matrix64 {
  const [known, unsure] = quadratics(layer, uncertain ? [explained, uncertain] : [explained], X);
  const variances = known.map((value, i) => 1 - value + (unsure?.[i] ?? 0));
  return new Matrix(X.rows, 1, variances);
}

/** @param layer a node for each of `rows`, which are also the judged ones */
export function fitExactVariance(
  layer: Layer,
  rows: Rows,
  { leaving }: JudgedRows,
  wanted: number,
): VarianceFit {
  const equations = fullKernelEquations(layer, rows, false, false);
  const { ridge, fallback } = during('solving', 0, 0.5, () => factorOrRaise(equations, wanted));
  const [{ lower }, weights] = [equations.matrix, weightsOf(rows)];
  const leftOut = during('solving', 0.5, 1, () => inverseDiagonal(lower)).map((entry, i) => {
    const alone = (1 / entry - ridge) / weights[i];
    // A weight w that stays at the row adds w / ridge to the reciprocal of its variance.
    return 1 / (1 / alone + (weights[i] - leaving[i]) / ridge);
  });
  const explained = scaleRows(
    lower,
    weights.map((weight) => weight ** -0.5),
  );
  return { variance: { layer, explained, uncertain: null }, leftOut, ridge, fallback };
}

/**
 * What k' inverse(M) k loses at each landmark when that landmark is taken out of k and M:
 * (inverse(M) k)[j]^2 / inverse(M)[j, j].
 */
function ownShares(layer: Layer, factor: Matrix64, landmarks: AnyMatrix): Float64Array {
  const solved = diagonalOf(solveCholesky(factor, layerFeatures(layer, landmarks)));
  return inverseDiagonal(factor).map((entry, j) => solved[j] ** 2 / entry);
}

/** @param layer a node for each of the first judged rows */
export function fitLandmarkVariance(
  layer: Layer,
  rows: Rows,
  { X, weights, leaving }: JudgedRows,
  wanted: number,
): VarianceFit {
  const landmarks = rowRange(X, 0, layer.bias.length);
  const fill = (square: Matrix64, jitter: number): Matrix64 =>
    addToDiagonal(fillLowerFeatures(layer, landmarks, square), jitter);
  const sums = during('statistics', 0, 0.6, () => sumRows(layer, rows));
  const { factors, recovery } = during('solving', 0.6, 0.7, () => {
    const order = landmarks.rows;
    const matrix = new ShiftedCholesky((jitter) => fill(zeros(order, order), jitter));
    const { ridge: jitter } = factorOrRaise({ matrix, trace: order, noise: 0 }, JITTER);
    const equations = landmarkEquations(layer, sums, (square) => fill(square, jitter), false);
    const recovery = factorOrRaise(equations, wanted);
    const uncertain = multiplyBy(equations.matrix.lower, recovery.ridge ** -0.5);
    return { factors: [matrix.lower, uncertain], recovery };
  });

  const [known, unsure] = during('solving', 0.7, 0.9, () => quadratics(layer, factors, X));
  // A landmark that leaves whole is no landmark either.
  const own = during('solving', 0.9, 1, () => factors.map((L) => ownShares(layer, L, landmarks)));
  const leftOut = leaving.map((left, i) => {
    const lost = i < landmarks.rows && left === weights[i] ? own.map((all) => all[i]) : [0, 0];
    const fitted = unsure[i] - lost[1];
    const leverage = (left * fitted) / recovery.ridge;
    return 1 - (known[i] - lost[0]) + fitted / Math.max(1 - leverage, 0);
  });
  const [explained, uncertain] = factors;
  return { variance: { layer, explained, uncertain }, leftOut, ...recovery };
}
