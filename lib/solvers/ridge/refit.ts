// A ridge regression that is factored once and then solved for one set of targets after another.
import { UlmusError } from '../../errors.js';
import { columnMoments } from '../../features/moments.js';
import type { Readout } from '../../kernels/layer.js';
import { addScaled, addToRows, scaleRows, sum } from '../../linalg/elementwise.js';
import { asRow, clone, type Matrix64 } from '../../linalg/matrix.js';
import { product, transpose } from '../../linalg/products.js';
import { type Rows, rootWeights, targetMatrix, weightsOf } from '../../rows/rows.js';
import { overflowError, type RidgeSystem } from './ridge-system.js';
import type { ShiftedCholesky } from './shifted-cholesky.js';

export interface Refit {
  /** The model for these targets, and its outputs on the training rows. */
  solve(targets: Matrix64): { readonly fitted: Matrix64; readout(): Readout };
}

/** Factors `matrix` + shift I, a system that holds the penalty `ridge`, or says why it cannot. */
export function requireFactor(
  system: RidgeSystem,
  ridge: number,
  matrix = system.matrix,
  shift = ridge,
): ShiftedCholesky {
  if (!Number.isFinite(system.trace)) throw overflowError();
  const factored = matrix.factor(shift);
  if (factored && (ridge > system.noise || matrix.conditioning().leastEigenvalue > system.noise))
    return matrix;
  throw lostRidgeError(ridge);
}

export function lostRidgeError(ridge: number): UlmusError {
  const message = `A ridge of ${ridge} is lost in the rounding of these features. Raise it`;
  return new UlmusError('NUMERICAL_FAILURE', message);
}

/** Solves for targets less their mean, and adds the mean back to the outputs and the intercept. */
function centredRefit(
  system: RidgeSystem,
  rows: Rows,
  solveCentred: (
    targets: Matrix64,
    mean: Float64Array,
  ) => { solutions: Matrix64; fitted: Matrix64 },
): Refit {
  const weights = weightsOf(rows);
  const total = sum(weights);
  const meanOf = (targets: Matrix64): Float64Array =>
    product(asRow(weights), targets).data.map((value) => value / total);
  // The system's intercept takes the mean features to this mean.
  const firstMean = meanOf(targetMatrix(rows));
  return {
    solve(targets) {
      const mean = meanOf(targets);
      const { solutions, fitted } = solveCentred(targets, mean);
      const readout = (): Readout => {
        const { weights, intercept } = system.readout(solutions);
        return { weights, intercept: intercept.map((value, k) => value + mean[k] - firstMean[k]) };
      };
      return { fitted: addToRows(fitted, mean), readout };
    },
  };
}

/**
 * B = inverse(H'WH + penalty) H'W T and F = H B, for centred H: two thin products a solve.
 * Takes over `features`.
 */
export function primalRefit(
  system: RidgeSystem,
  rows: Rows,
  factor: ShiftedCholesky,
  features: Matrix64,
): Refit {
  const centred = addToRows(features, columnMoments(features, rows.weights).mean, -1);
  return centredRefit(system, rows, (targets) => {
    const weighted = rows.weights ? scaleRows(clone(targets), rows.weights) : targets;
    const solutions = factor.solve(product(weighted, centred, 'TN'));
    return { solutions, fitted: product(centred, solutions, 'NT') };
  });
}

/**
 * (K + ridge D) A = D T and F = D (T - ridge A), for centred rows times sqrt(w).
 * `smooth` multiplies by D, which is I unless the outputs are penalised too.
 */
export function dualRefit(
  system: RidgeSystem,
  rows: Rows,
  factor: ShiftedCholesky,
  ridge: number,
  smooth: (values: Matrix64) => Matrix64 = (values) => values,
): Refit {
  const roots = rootWeights(rows);
  const inverseRoots = roots?.map((root) => 1 / root) ?? null;
  return centredRefit(system, rows, (targets, mean) => {
    const centred = scaleRows(addToRows(clone(targets), mean, -1), roots);
    const solutions = factor.solve(transpose(smooth(centred)));
    const fitted = smooth(addScaled(centred, transpose(solutions), -ridge));
    return { solutions, fitted: scaleRows(fitted, inverseRoots) };
  });
}
