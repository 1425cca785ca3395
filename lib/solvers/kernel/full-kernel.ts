// A landmark for each row: M A + 1 c' = T and 1'A = 0, where M = K + ridge inverse(W).
// Without an intercept c, it is M A = T.
// Only the lower triangle exists. Its factor replaces it, so each ridge computes K anew.

import { fillLowerFeatures } from '../../kernels/kernel-matrix.js';
import type { Layer, Readout } from '../../kernels/layer.js';
import {
  choleskyInPlace,
  inverseDiagonal,
  inverseNormEstimate,
  solveTriangular,
} from '../../linalg/decompositions.js';
import { scaleRows, sum } from '../../linalg/elementwise.js';
import { asRow, clone, diagonalOf, type Matrix64, rowRange, zeros } from '../../linalg/matrix.js';
import { addProduct, product, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { addToDiagonal, dot } from '../../linalg/vectors.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { type Rows, targetMatrix, weightsOf } from '../../rows/rows.js';
import { CALIBRATION_ROWS } from '../calibration.js';
import type { KernelSystem } from './kernel-ridge.js';

/** Eigenvalues below this share of the trace are lost in rounding. */
export const KERNEL_NOISE = 1e-13;
/** Keeps ridge / weight finite; a row with this much on its diagonal plays no part. */
const MOST_SHIFT = 1e300;

/**
 * @param layer a node for each of `rows`
 * @param rows one for each group of `all`, with the group's weight
 */
export function fullKernelSystem(
  layer: Layer,
  rows: Rows,
  all: LeaveOneOutSample,
  withIntercept: boolean,
): KernelSystem {
  const [order, weights] = [rows.X.rows, weightsOf(rows)];
  const lower = zeros(order, order);
  const fill = (): Matrix64 =>
    during('solving', 0, 0, () => fillLowerFeatures(layer, rows.X, lower));
  const diagonal = diagonalOf(fill());
  const trace = dot(diagonal, weights) || 1;
  const noise = KERNEL_NOISE * trace;
  let factored: { ridge: number; trusted: boolean } | undefined;

  function factor(ridge: number): boolean {
    if (factored?.ridge === ridge) return factored.trusted;
    if (factored) fill();
    addToDiagonal(
      lower,
      weights.map((weight) => Math.min(ridge / weight, MOST_SHIFT)),
    );
    const trusted =
      choleskyInPlace(lower) === 0 &&
      (ridge > noise || 1 / inverseNormEstimate(lower) > KERNEL_NOISE * sum(diagonal));
    factored = { ridge, trusted };
    return trusted;
  }

  // With z = inverse(M) 1: c = T'z / 1'z and A = inverse(M) (T - 1 c').
  function solve(): Readout & { z: Float64Array; shares: Float64Array } {
    const inverse = (v: Matrix64): Matrix64 =>
      solveTriangular(lower, solveTriangular(lower, v), 'T');
    const ones = asRow(new Float64Array(order).fill(1));
    const z = withIntercept ? inverse(clone(ones)).data : new Float64Array(order);
    const [total, targets] = [sum(z) || 1, transpose(targetMatrix(rows))];
    const shares = z.map((value) => value / total);
    const intercept = product(targets, asRow(shares), 'NT').data;
    addProduct(targets, asRow(intercept), ones, 'TN', -1);
    return { weights: inverse(targets), intercept, z, shares };
  }

  // A row's left-out residual is A[i] / p, with p = inverse(M)[i, i] - z[i]^2 / 1'z. If only a
  // share s of its weight w leaves, p gives way to s p + (1 - s) w / ridge.
  function leftOutResiduals({ indices, source, together }: LeaveOneOutSample): Matrix64 {
    const { weights: coefficients, z, shares } = solve();
    const [first, ridge] = [order - indices.length, factored?.ridge ?? 0];
    const factors = inverseDiagonal(lower, indices.length).map((entry, g) => {
      const [p, weight] = [entry - z[first + g] * shares[first + g], weights[first + g]];
      const share = together ? 1 : (source.weights?.[indices[g]] ?? 1) / weight;
      return 1 / (share * p + ((1 - share) * weight) / ridge);
    });
    return scaleRows(rowRange(transpose(coefficients), first, order), factors);
  }

  // The groups are in the order of their hashes, so the last ones, which are the cheapest to
  // leave out, are a fair sample.
  function probe(selecting: boolean): LeaveOneOutSample {
    if (selecting || order <= CALIBRATION_ROWS) return all;
    const [indices, kept] = [
      all.indices.slice(-CALIBRATION_ROWS),
      weights.slice(-CALIBRATION_ROWS),
    ];
    return { ...all, indices, weights: kept, complete: false };
  }

  function readout(): Readout {
    const { weights: coefficients, intercept } = solve();
    return { weights: coefficients, intercept };
  }

  return { trace, noise, matrix: { factor }, leftOutResiduals, probe, readout };
}
