// The variance penalties of the approximate kernel ELM. With A = G + ridge Kz, the column sums s
// of H, and the class sizes on the diagonal of D:
//
//   total variance:        ((1 + weight / N) A - weight s s' / N^2) B = R
//   within-class variance: ((1 + weight) A - weight R inverse(D) R') B = R
//
// For classes s = R 1, and with an intercept H is centred, so s = 0. Either solution is therefore
// that of A B = R times a small square matrix, which follows from C = R' inverse(A) R.

import { overflowError } from '../../errors.js';
import { choleskyInPlace, solveCholesky } from '../../linalg/decompositions.js';
import { addToRows, multiplyBy, scaleColumns, sum } from '../../linalg/elementwise.js';
import { asRow, clone, type Matrix64 } from '../../linalg/matrix.js';
import { addProduct, product, transpose } from '../../linalg/products.js';
import { addToDiagonal } from '../../linalg/vectors.js';
import type { KernelRidgeReport } from '../../solvers/ridge/kernel-ridge.js';
import type { RidgeFit } from '../../solvers/ridge/ridge.js';
import type { CentredSums, Means } from '../../solvers/sums/centring.js';

export interface VariancePenalty {
  readonly penalty: 'variance' | 'class-variance';
  readonly weight: number;
  readonly intercept: boolean;
}

/** Multiplies rows of outputs by the small matrix, in place. */
type Mixing = (outputs: Matrix64) => Matrix64;

/** Stands in for the size of a class that has no weight. */
const LEAST_CLASS_SHARE = 1e-9;

/** Adds the penalty to a `fit` with these right sides. The means are those of the rows. */
export function penaliseVariance(
  fit: RidgeFit<KernelRidgeReport>,
  { means, cross }: Omit<CentredSums, 'gram'>,
  { penalty, weight, intercept }: VariancePenalty,
): RidgeFit<KernelRidgeReport> {
  const explained = product(fit.readout.weights, cross, 'NT');
  const mix =
    penalty === 'variance'
      ? totalMixing(multiplyBy(explained, intercept ? 0 : 1), means, weight)
      : withinClassMixing(explained, means, weight);
  const origin = means.targets.map((mean) => (intercept ? mean : 0));
  const aboutOrigin = (outputs: Matrix64): Matrix64 =>
    addToRows(mix(addToRows(clone(outputs), origin, -1)), origin);
  const readout = {
    weights: transpose(mix(transpose(fit.readout.weights))),
    intercept: aboutOrigin(asRow(fit.readout.intercept)).data,
  };
  const heldOut = fit.heldOut && { ...fit.heldOut, scores: aboutOrigin(fit.heldOut.scores) };
  return { ...fit, readout, heldOut };
}

/** inverse((1 + weight / N) I - weight 1 1'C / N^2), by Sherman and Morrison's formula. */
function totalMixing(explained: Matrix64, { weight: total }: Means, weight: number): Mixing {
  const ones = asRow(new Float64Array(explained.cols).fill(1));
  const shrink = 1 + weight / total;
  const pull = multiplyBy(multiplyBy(product(ones, explained), 1 / total), weight / total);
  const factor = 1 / (shrink - sum(pull.data));
  return (outputs) =>
    multiplyBy(addProduct(outputs, product(outputs, ones, 'NT'), pull, 'NN', factor), 1 / shrink);
}

/** inverse((1 + weight) D - weight C) D */
function withinClassMixing(explained: Matrix64, means: Means, weight: number): Mixing {
  const sizes = means.targets.map((share) => Math.max(share, LEAST_CLASS_SHARE) * means.weight);
  const lower = addToDiagonal(
    multiplyBy(explained, -weight),
    sizes.map((size) => (1 + weight) * size),
  );
  if (choleskyInPlace(lower) !== 0) throw overflowError();
  return (outputs) => scaleColumns(solveCholesky(lower, outputs), sizes);
}
