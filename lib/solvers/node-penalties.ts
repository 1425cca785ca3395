// Least squares with a penalty for each feature, and what Bayesian inference needs beside it.
import { type FeatureMap, roundingOf } from '../features/feature-map.js';
import { choleskyInPlace, inverseDiagonal, solveTriangular } from '../linalg/decompositions.js';
import { addScaled, rowDots, scaleColumns, scaleRows, sum } from '../linalg/elementwise.js';
import { clone, diagonalOf, type Matrix64, row, zeros } from '../linalg/matrix.js';
import { addGram, product, transpose } from '../linalg/products.js';
import { addToDiagonal } from '../linalg/vectors.js';
import type { Rows } from '../rows/rows.js';
import { centredRows } from './ridge/dual.js';
import { centre } from './ridge/primal.js';
import { gramNoise, type Means, overflowError } from './ridge/ridge-system.js';
import { addRows, createGramSums } from './sums/gram-sums.js';

/** The B that minimises |H B - T|^2 + the sum of d[j] |B[j]|^2, for centred H and T. G = H'H. */
export interface PenalisedFit {
  /** B, with a row for each output. */
  readonly weights: Matrix64;
  /** The sum of squared errors of each output. */
  readonly errors: Float64Array;
  /** 1 - d[j] inverse(G + diag(d))[j, j]: from 0 to 1, how far the rows fix each weight. */
  readonly relevance: Float64Array;
  /** Of I + inverse(diag(d)) G. */
  readonly logDeterminant: number;
  /** The Cholesky factor of the form's matrix, which is G + diag(d) in the primal form. */
  readonly factor: Matrix64;
}

export interface PenalisedProblem {
  readonly form: 'primal' | 'dual';
  readonly means: Means;
  /** Smaller penalties are lost in the rounding of G. */
  readonly leastPenalty: number;
  /** The factor of one call is overwritten by the next. */
  solve(penalties: Float64Array): PenalisedFit;
}

/** Factors a matrix that only an overflow can keep from being positive definite. */
export function factorInPlace(square: Matrix64): Matrix64 {
  if (choleskyInPlace(square) !== 0) throw overflowError();
  return square;
}

/** Replaces each row v by inverse(L L') v. */
export function solveInPlace(lower: Matrix64, rows: Matrix64): Matrix64 {
  return solveTriangular(lower, solveTriangular(lower, rows), 'T');
}

function logDeterminantOf(lower: Matrix64): number {
  return 2 * sum(diagonalOf(lower).map(Math.log));
}

export function primalPenalised(map: FeatureMap, rows: Rows): PenalisedProblem {
  const statistics = addRows(createGramSums(map, rows), map, rows);
  const trace = sum(diagonalOf(statistics.gram));
  const { gram, cross, means } = centre(statistics);
  const [totals, squares] = [row(statistics.totals, 0), row(statistics.totals, 1)];
  const factor = zeros(gram.rows, gram.rows);
  return {
    form: 'primal',
    means,
    leastPenalty: gramNoise(trace, means, roundingOf(map)),
    solve(penalties) {
      factorInPlace(addToDiagonal(addScaled(factor, gram, 1, 0), penalties));
      const weights = solveInPlace(factor, clone(cross));
      // G B = R - diag(d) B, so |H B - T|^2 = |T|^2 - B . (R + diag(d) B).
      const explained = rowDots(weights, addScaled(scaleColumns(clone(weights), penalties), cross));
      return {
        weights,
        errors: explained.map((part, k) =>
          Math.max(squares[k] - totals[k] ** 2 / means.weight - part, 0),
        ),
        relevance: inverseDiagonal(factor).map((value, j) => Math.max(1 - penalties[j] * value, 0)),
        logDeterminant: logDeterminantOf(factor) - sum(penalties.map(Math.log)),
        factor,
      };
    },
  };
}

/** With A = H / sqrt(d), the residuals are inverse(A A' + I) T, and B is A' times them / sqrt(d). */
export function dualPenalised(map: FeatureMap, rows: Rows): PenalisedProblem {
  const { h, t, means } = centredRows(map, rows);
  const [columns, targets] = [transpose(h), transpose(t)];
  const [scaled, ones] = [zeros(h.cols, h.rows), new Float64Array(h.rows).fill(1)];
  return {
    form: 'dual',
    means,
    leastPenalty: gramNoise(sum(rowDots(h)), means, roundingOf(map)),
    solve(penalties) {
      const scales = penalties.map((penalty) => 1 / Math.sqrt(penalty));
      scaleRows(addScaled(scaled, columns, 1, 0), scales);
      const factor = factorInPlace(addToDiagonal(addGram(zeros(h.rows, h.rows), scaled), ones));
      const residuals = solveInPlace(factor, clone(targets));
      return {
        weights: scaleColumns(product(residuals, scaled, 'NT'), scales),
        errors: rowDots(residuals),
        relevance: rowDots(solveTriangular(factor, scaled)),
        logDeterminant: logDeterminantOf(factor),
        factor,
      };
    },
  };
}
