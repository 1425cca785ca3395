// The variance penalties of the approximate kernel ELM. With A = G + ridge Kz and R centred,
//
//   total variance:        (1 + weight / N) A B = R
//   within-class variance: ((1 + weight) A - weight R inverse(D) R') B = R,  D = diag(class sizes)
//
// Either solution is that of A B = R times a small square matrix, so neither needs another factor.
import { choleskyInPlace, solveTriangular } from '../../linalg/decompositions.js';
import { addToRows, multiplyBy, scaleColumns } from '../../linalg/elementwise.js';
import { asRow, clone, type Dense } from '../../linalg/matrix.js';
import { product, transpose } from '../../linalg/products.js';
import type { KernelRidgeFit } from '../../solvers/kernel-ridge.js';
import { centre } from '../../solvers/primal.js';
import { overflowError } from '../../solvers/ridge-system.js';
import type { Statistics } from '../../solvers/statistics.js';

/** Multiplies rows of centred outputs by the small matrix, in place. */
type Mixing = (outputs: Dense) => Dense;

/** Stands in for the size of a class that has no weight. */
const LEAST_CLASS_SHARE = 1e-9;

/** The fit with the penalty added. Uses up `statistics`. */
export function penaliseVariance(
  fit: KernelRidgeFit,
  statistics: Statistics,
  penalty: 'variance' | 'class-variance',
  weight: number,
): KernelRidgeFit {
  const { cross, means } = centre(statistics);
  const sizes = means.targets.map((share) => Math.max(share, LEAST_CLASS_SHARE) * means.weight);
  const mix: Mixing =
    penalty === 'variance'
      ? (outputs) => multiplyBy(outputs, 1 / (1 + weight / means.weight))
      : withinClassMixing(product(fit.readout.weights, cross, 'NT'), sizes, weight);
  const aboutMeans = (outputs: Dense): Dense =>
    addToRows(mix(addToRows(clone(outputs), means.targets, -1)), means.targets);
  const readout = {
    weights: transpose(mix(transpose(fit.readout.weights))),
    intercept: aboutMeans(asRow(fit.readout.intercept)).data,
  };
  const heldOut = fit.heldOut && { ...fit.heldOut, scores: aboutMeans(fit.heldOut.scores) };
  return { ...fit, readout, heldOut };
}

/** inverse((1 + weight) D - weight C) D, where C = R' inverse(A) R is `explained`. */
function withinClassMixing(explained: Dense, sizes: Float64Array, weight: number): Mixing {
  const lower = multiplyBy(explained, -weight);
  for (const [c, size] of sizes.entries()) lower.data[c * (lower.cols + 1)] += (1 + weight) * size;
  if (choleskyInPlace(lower) !== 0) throw overflowError();
  return (outputs) =>
    scaleColumns(solveTriangular(lower, solveTriangular(lower, outputs), 'T'), sizes);
}
