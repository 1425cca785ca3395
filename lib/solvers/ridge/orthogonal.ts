// Least squares by QR and SVD. They never square H, so they see twice the digits that a Gram
// matrix keeps.

import { type FeatureMap, featuresOf, widthOf } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import {
  inverseNormEstimate,
  qrInPlace,
  solveTriangular,
  svdInPlace,
  updateQr,
} from '../../linalg/decompositions.js';
import { addToRows, rowDots, scaleColumns, squaredNorm, sum } from '../../linalg/elementwise.js';
import type { Matrix } from '../../linalg/matrix.js';
import {
  clone,
  columnRange,
  type Matrix64,
  row,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { product, transpose } from '../../linalg/products.js';
import { presentRows, type Rows } from '../../rows/rows.js';
import type { Means } from '../sums/centring.js';
import { withIntercept } from '../sums/centring.js';
import type { QrFactor } from '../sums/qr-factor.js';
import { createQrFactor, foldRows, qrFactorOfSums } from '../sums/qr-factor.js';
import type { RidgeSums } from '../sums/ridge-sums.js';
import { suitsDual } from './equations.js';

export interface OrthogonalSolution {
  readonly readout: Readout;
  /** Of the centred features. */
  readonly rank: number;
}

/** A QR factor of the features or, with a `basis`, of their coordinates along its columns. */
export interface RowFactor {
  readonly factor: QrFactor;
  readonly basis?: Matrix64;
}

/**
 * The solution of least norm lies in the span of the differences between the rows of H. In a basis
 * of that span, a fit with fewer rows than features shrinks to one with more.
 */
export function factorRows(map: FeatureMap, rows: Rows): RowFactor {
  const factorOf = (own: FeatureMap): QrFactor => foldRows(createQrFactor(own, rows), own, rows);
  if (!suitsDual(rows, widthOf(map))) return { factor: factorOf(map) };
  const h = featuresOf(map, presentRows(rows).X);
  const basis = qrInPlace(transpose(addToRows(rowRange(h, 1, h.rows), row(h, 0), -1))).q;
  const apply = (X: Matrix): Matrix64 => product(featuresOf(map, X), basis);
  return { factor: factorOf({ width: basis.cols, apply }), basis };
}

/** The factor that the sums keep, or else one with the digits of their Gram matrix. */
export function factorSums({ triangle, statistics, float32Sums }: RidgeSums): RowFactor {
  return { factor: triangle ?? qrFactorOfSums(statistics, float32Sums) };
}

/** The first row of R holds the means. The rest is the centred problem B lower = z, transposed. */
function centred({ origin, targetOrigin, r }: QrFactor): {
  lower: Matrix64;
  z: Matrix64;
  means: Means;
} {
  const nodes = origin.length;
  const [root, columns] = [r.data[0], columnRange(transpose(r), 1, 1 + nodes)];
  const means = {
    features: origin.map((value, j) => value + r.data[1 + j] / root),
    targets: targetOrigin.map((value, k) => value + r.data[1 + nodes + k] / root),
    weight: root ** 2,
  };
  return { lower: rowRange(columns, 1, 1 + nodes), z: rowRange(columns, 1 + nodes, r.rows), means };
}

/** Singular values below this are the features' relative `rounding`, not signal. */
function cutoffFor(lower: Matrix64, means: Means, rounding: number): number {
  const norm = Math.sqrt(sum(rowDots(lower)) + means.weight * squaredNorm(means.features));
  return Math.max(rounding, 64 * Number.EPSILON) * norm;
}

/** By back substitution; undefined if the features are dependent and the ridge does not help. */
export function solveByQr(factor: QrFactor, ridge: number, rounding: number): Readout | undefined {
  const { lower, z, means } = centred(ridge > 0 ? withRidgeRows(factor, ridge) : factor);
  const leastSingularValue = 1 / Math.sqrt(inverseNormEstimate(lower));
  if (!(leastSingularValue > cutoffFor(lower, means, rounding))) return undefined;
  return withIntercept(solveTriangular(lower, z, 'T'), means);
}

/** A ridge is one more row for each feature: sqrt(ridge) there, and 0 elsewhere. */
function withRidgeRows(factor: QrFactor, ridge: number): QrFactor {
  const r = clone(factor.r);
  for (const [begin, end] of rowBlocks(factor.origin.length, r.cols)) {
    const rows = zeros(end - begin, r.cols);
    for (let i = 0; i < rows.rows; i++) rows.data[i * r.cols + 1 + begin + i] = Math.sqrt(ridge);
    updateQr(r, rows);
  }
  return { ...factor, r };
}

/** B = z V diag(s / (s^2 + ridge)) U' for lower = U diag(s) V': at ridge 0, of least norm. */
export function solveBySvd(factor: QrFactor, ridge: number, rounding: number): OrthogonalSolution {
  const { lower, z, means } = centred(factor);
  const cutoff = cutoffFor(lower, means, rounding);
  const { u, s, vt } = svdInPlace(lower);
  const filter = s.map((value) => (value > cutoff ? 1 / (value + ridge / value) : 0));
  const weights = product(scaleColumns(product(z, vt, 'NT'), filter), u, 'NT');
  return {
    readout: withIntercept(weights, means),
    rank: s.filter((value) => value > cutoff).length,
  };
}
