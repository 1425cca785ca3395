// The quadratic that a reweighting pass lowers: trace(E'M E) + the sum of d[j] |B[j]|^2, for the
// residuals E = T - H B - intercept.

import { addScaled, multiplyBy, rowDots, scaleColumns } from '../../linalg/elementwise.js';
import { clone, type Matrix64, zeros } from '../../linalg/matrix.js';
import { addProduct, product, transpose } from '../../linalg/products.js';
import { dot } from '../../linalg/vectors.js';
import { solvePenalised } from '../ridge/penalties.js';
import type { ShiftedCholesky } from '../ridge/shifted-cholesky.js';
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

/** With fewer features for each output, two thin products cost about as much as a new factor. */
const LEAST_FEATURES_TO_REUSE = 16;

/** `h` should be near centred. */
export function primalSolver(h: Matrix64, t: Matrix64): SurrogateSolver {
  let summed: { metric: RowMetric; gram: Matrix64 } | undefined;
  let factor: ShiftedCholesky;
  const work = zeros(h.cols, h.cols);

  // An exact line search along the preconditioned gradient. With a fresh factor it ends at the minimum.
  function descend({ metric, penalties }: Surrogate, from: Estimate): Estimate {
    const residuals = metric.centre(clone(from.residuals));
    const pull = multiplyBy(scaleColumns(clone(from.weights), penalties), -1);
    const gradient = addProduct(pull, metric.times(residuals), h, 'TN');
    const direction = factor.solve(gradient);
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
      // Only the factor is wanted: a step from the last estimate keeps more digits than a solve.
      factor = solvePenalised({ gram: summed.gram, cross: zeros(0, h.cols) }, penalties, work)
        .equations.matrix;
      return descend(surrogate, from);
    },
    improve: h.cols >= LEAST_FEATURES_TO_REUSE * t.cols ? descend : undefined,
  };
}

/** With M = F F', this is a fit of F'T on F'H, which divides by no row weight. */
export function dualSolver(h: Matrix64, t: Matrix64, slack = 1): SurrogateSolver {
  const work = zeros(h.rows, h.cols);
  return {
    form: 'dual',
    minimise({ metric, penalties }) {
      const [a, b] = [addScaled(work, h, 1, 0), clone(t)].map((part) =>
        metric.whiten(metric.centre(part)),
      );
      const { weights } = solvePenalised({ h: a, t: b }, penalties, work, slack);
      return { weights, residuals: metric.centre(addProduct(clone(t), h, weights, 'NT', -1)) };
    },
  };
}
