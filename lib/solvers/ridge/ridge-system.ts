import { UlmusError } from '../../errors.js';
import type { Readout } from '../../kernels/layer.js';
import { squaredNorm } from '../../linalg/elementwise.js';
import { asRow, type Matrix64 } from '../../linalg/matrix.js';
import { addProduct } from '../../linalg/products.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import type { ShiftedCholesky } from './shifted-cholesky.js';

/** The equations (S + ridge I) c = b of a ridge fit with a free intercept, for any ridge. */
export interface RidgeSystem {
  readonly form: 'primal' | 'dual';
  readonly matrix: ShiftedCholesky;
  /** A row b for each output. */
  readonly rightSides: Matrix64;
  /** The sum of the eigenvalues of S. */
  readonly trace: number;
  /** Eigenvalues below this are lost in the rounding of S. */
  readonly noise: number;
  /** The model that the solutions c stand for. */
  readout(solutions: Matrix64): Readout;
  /** Targets less predictions, with each probe row left out of the fit at the factored ridge. */
  leftOutResiduals(probe: LeaveOneOutSample): Matrix64;
}

/** Means under the row weights, and the total weight. */
export interface Means {
  readonly features: Float64Array;
  readonly targets: Float64Array;
  readonly weight: number;
}

/** Adds the intercept that takes the mean features to the mean targets. */
export function withIntercept(weights: Matrix64, means: Means): Readout {
  const intercept = means.targets.slice();
  addProduct(asRow(intercept), asRow(means.features), weights, 'NT', -1);
  return { weights, intercept };
}

/**
 * The noise in a float64 Gram matrix of this trace: that of its sums, and that of features
 * which differ from their means by little more than their own relative `rounding`.
 */
export function gramNoise(trace: number, means: Means, rounding: number): number {
  const magnitude = trace + means.weight * squaredNorm(means.features);
  return 1e-13 * trace + rounding ** 2 * magnitude;
}

export function overflowError(): UlmusError {
  const message = 'The sums of the fit overflow. Scale X, y or the weights down, or lower the gain';
  return new UlmusError('NUMERICAL_FAILURE', message);
}
