// What Bayesian inference needs of a fit with a penalty for each feature.

import { type FeatureMap, roundingOf, widthOf } from '../../features/feature-map.js';
import { inverseDiagonal } from '../../linalg/decompositions.js';
import { addScaled, rowDots, scaleColumns, sum } from '../../linalg/elementwise.js';
import { clone, diagonalOf, type Matrix64, zeros } from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import { traceOf } from '../../linalg/vectors.js';
import type { Rows } from '../../rows/rows.js';
import { presentRows } from '../../rows/rows.js';
import { suitsDual } from '../../solvers/ridge/equations.js';
import { solvePenalised } from '../../solvers/ridge/penalties.js';
import type { Means } from '../../solvers/sums/centring.js';
import { centre, centredRows, gramNoise, targetSquares } from '../../solvers/sums/centring.js';
import { sumRows } from '../../solvers/sums/gram-sums.js';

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

export function penalisedProblem(
  map: FeatureMap,
  rows: Rows,
  form = suitsDual(rows, widthOf(map)) ? 'dual' : 'primal',
): PenalisedProblem {
  const sums = form === 'primal' ? sumRows(map, rows) : undefined;
  const summedTrace = sums && traceOf(sums.gram);
  const data = sums ? centre(sums) : centredRows(map, presentRows(rows));
  const like = 'h' in data ? data.h : data.gram;
  const work = zeros(like.rows, like.cols);
  return {
    form: sums ? 'primal' : 'dual',
    means: data.means,
    leastPenalty: gramNoise(summedTrace ?? sum(rowDots(like)), data.means, roundingOf(map)),
    solve(penalties) {
      const { weights, solutions, equations } = solvePenalised(data, penalties, work);
      const { matrix, rightSides } = equations;
      const factor = matrix.lower;
      const logDeterminant = 2 * sum(diagonalOf(factor).map(Math.log));
      // The dual solutions are the residuals.
      if (!sums) {
        const relevance = matrix.inverseQuadratics(transpose(work));
        return { weights, errors: rowDots(solutions), relevance, logDeterminant, factor };
      }
      // G B = R - diag(d) B, so |H B - T|^2 = |T|^2 - B . (R + diag(d) B).
      const explained = rowDots(
        weights,
        addScaled(scaleColumns(clone(weights), penalties), rightSides),
      );
      return {
        weights,
        errors: targetSquares(sums).map((square, k) => Math.max(square - explained[k], 0)),
        relevance: inverseDiagonal(factor).map((value, j) => Math.max(1 - penalties[j] * value, 0)),
        logDeterminant: logDeterminant - sum(penalties.map(Math.log)),
        factor,
      };
    },
  };
}
