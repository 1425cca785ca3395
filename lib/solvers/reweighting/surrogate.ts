// The quadratic that a reweighting pass lowers: trace(E'M E) + the sum of d[j] |B[j]|^2, for the
// residuals E = T - H B - intercept.
import { addScaled, multiplyBy, rowDots, scaleColumns, sum } from '../../linalg/elementwise.js';
import { clone, diagonalOf, type Matrix64, zeros } from '../../linalg/matrix.js';
import { addGram, addProduct, product, transpose } from '../../linalg/products.js';
import { addToDiagonal, dot } from '../../linalg/vectors.js';
import { factorInPlace, solveInPlace } from '../node-penalties.js';
import type { RowMetric } from './row-metric.js';

export interface Surrogate {
  readonly metric: RowMetric;
  /** d */
  readonly penalties: Float64Array;
}

export interface Estimate {
  /** B, with a row for each output. */
  readonly weights: Matrix64;
  readonly residuals: Matrix64;
}

export interface SurrogateSolver {
  readonly form: 'primal' | 'dual';
  /** Starting `from` an earlier estimate changes the result by rounding alone. */
  minimise(surrogate: Surrogate, from?: Estimate): Estimate;
  /** Lowers a later surrogate with the factor of the last `minimise`, if that is much cheaper. */
  readonly improve?: ((surrogate: Surrogate, from: Estimate) => Estimate) | undefined;
}

/** A share of the trace that keeps a Gram matrix positive definite in spite of rounding. */
const JITTER = 1e-13;
/** With fewer features for each output, two thin products cost about as much as a new factor. */
const LEAST_FEATURES_TO_REUSE = 16;

/** `h` should be near centred. */
export function primalSolver(h: Matrix64, t: Matrix64): SurrogateSolver {
  let summed: { metric: RowMetric; gram: Matrix64 } | undefined;
  const factor = zeros(h.cols, h.cols);

  // An exact line search along the preconditioned gradient. With a fresh factor it ends at the minimum.
  function descend({ metric, penalties }: Surrogate, from: Estimate): Estimate {
    const residuals = metric.centre(clone(from.residuals));
    const pull = multiplyBy(scaleColumns(clone(from.weights), penalties), -1);
    const gradient = addProduct(pull, metric.times(residuals), h, 'TN');
    const direction = solveInPlace(factor, clone(gradient));
    const change = metric.centre(product(h, direction, 'NT'));
    const curvature =
      dot(change.data, metric.times(change).data) + dot(penalties, rowDots(transpose(direction)));
    const step = curvature > 0 ? dot(gradient.data, direction.data) / curvature : 0;
    return {
      weights: addScaled(direction, from.weights, 1, step),
      residuals: addScaled(residuals, change, -step),
    };
  }

  return {
    form: 'primal',
    minimise(surrogate, from = { weights: zeros(t.cols, h.cols), residuals: t }) {
      const { metric, penalties } = surrogate;
      if (summed?.metric !== metric) summed = { metric, gram: metric.centredGram(h) };
      const least = JITTER * sum(diagonalOf(summed.gram));
      addToDiagonal(
        addScaled(factor, summed.gram, 1, 0),
        penalties.map((penalty) => Math.max(penalty, least)),
      );
      factorInPlace(factor);
      return descend(surrogate, from);
    },
    improve: h.cols >= LEAST_FEATURES_TO_REUSE * t.cols ? descend : undefined,
  };
}

/**
 * With A = F'H / sqrt(d), B = A' inverse(A A' + I) F'T / sqrt(d), which divides by no row weight.
 * A `slack` of 0 in place of that I gives the least penalty among the B that leave no residual.
 */
export function dualSolver(h: Matrix64, t: Matrix64, slack = 1): SurrogateSolver {
  const scratch = zeros(h.rows, h.cols);
  return {
    form: 'dual',
    minimise({ metric, penalties }) {
      const scales = penalties.map((penalty) => 1 / Math.sqrt(penalty));
      const a = scaleColumns(metric.whiten(metric.centre(addScaled(scratch, h, 1, 0))), scales);
      const gram = addGram(zeros(h.rows, h.rows), a, 'NT');
      const shift = Math.max(slack, JITTER * sum(diagonalOf(gram))) || 1;
      factorInPlace(addToDiagonal(gram, new Float64Array(h.rows).fill(shift)));
      const solutions = solveInPlace(gram, transpose(metric.whiten(metric.centre(clone(t)))));
      const weights = scaleColumns(product(solutions, a), scales);
      return { weights, residuals: metric.centre(addProduct(clone(t), h, weights, 'NT', -1)) };
    },
  };
}
