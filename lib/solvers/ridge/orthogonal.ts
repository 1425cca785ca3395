// Least squares by QR and SVD. They never square H, so they see twice the digits that a Gram
// matrix keeps. Rows are folded into a triangle a block at a time.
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
import {
  clone,
  columnRange,
  joinColumns,
  type Matrix64,
  row,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { product, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { presentRows, type Rows, sliceRows } from '../../rows/rows.js';
import { type Origins, originsFor, weightedBlock } from '../sums/gram-sums.js';
import { type Means, withIntercept } from './ridge-system.js';

/** R of the rows sqrt(w) [1, features - origin, targets - targetOrigin]. */
export interface QrFactor extends Origins {
  readonly r: Matrix64;
}

export interface OrthogonalSolution {
  readonly readout: Readout;
  /** Of the centred features. */
  readonly rank: number;
}

export function createQrFactor(map: FeatureMap, rows: Rows): QrFactor {
  const order = 1 + widthOf(map) + rows.targets.width;
  return { ...originsFor(map, rows), r: zeros(order, order) };
}

/** The rows of which a triangle is the factor. */
export function qrRows(origins: Origins, map: FeatureMap, rows: Rows): Matrix64 {
  const { h, t } = weightedBlock(origins, map, rows);
  return joinColumns([columnRange(t, t.cols - 1, t.cols), h, columnRange(t, 0, t.cols - 1)]);
}

export function foldRows(triangle: QrFactor, map: FeatureMap, rows: Rows): QrFactor {
  const count = rows.X.rows;
  for (const [begin, end] of rowBlocks(count, triangle.r.cols)) {
    during('statistics', begin / count, end / count, () => {
      updateQr(triangle.r, qrRows(triangle, map, sliceRows(rows, begin, end)));
    });
  }
  return triangle;
}

/**
 * An orthonormal basis, as columns, for the differences between the rows of H. The solution of
 * least norm lies in it, so a fit with fewer rows than features shrinks to one with more.
 */
export function rowBasis(map: FeatureMap, rows: Rows): Matrix64 {
  const h = featuresOf(map, presentRows(rows).X);
  return qrInPlace(transpose(addToRows(rowRange(h, 1, h.rows), row(h, 0), -1))).q;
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
export function solveByQr(
  triangle: QrFactor,
  ridge: number,
  rounding: number,
): Readout | undefined {
  const { lower, z, means } = centred(ridge > 0 ? withRidgeRows(triangle, ridge) : triangle);
  const leastSingularValue = 1 / Math.sqrt(inverseNormEstimate(lower));
  if (!(leastSingularValue > cutoffFor(lower, means, rounding))) return undefined;
  return withIntercept(solveTriangular(lower, z, 'T'), means);
}

/** A ridge is one more row for each feature: sqrt(ridge) there, and 0 elsewhere. */
function withRidgeRows(triangle: QrFactor, ridge: number): QrFactor {
  const r = clone(triangle.r);
  for (const [begin, end] of rowBlocks(triangle.origin.length, r.cols)) {
    const rows = zeros(end - begin, r.cols);
    for (let i = 0; i < rows.rows; i++) rows.data[i * r.cols + 1 + begin + i] = Math.sqrt(ridge);
    updateQr(r, rows);
  }
  return { ...triangle, r };
}

/** B = z V diag(s / (s^2 + ridge)) U' for lower = U diag(s) V': at ridge 0, of least norm. */
export function solveBySvd(
  triangle: QrFactor,
  ridge: number,
  rounding: number,
): OrthogonalSolution {
  const { lower, z, means } = centred(triangle);
  const cutoff = cutoffFor(lower, means, rounding);
  const { u, s, vt } = svdInPlace(lower);
  const filter = s.map((value) => (value > cutoff ? 1 / (value + ridge / value) : 0));
  const weights = product(scaleColumns(product(z, vt, 'NT'), filter), u, 'NT');
  return {
    readout: withIntercept(weights, means),
    rank: s.filter((value) => value > cutoff).length,
  };
}
