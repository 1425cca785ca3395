// The QR factor of the rows: sums that keep twice the digits of a Gram matrix.

import { overflowError } from '../../errors.js';
import type { FeatureMap } from '../../features/feature-map.js';
import { widthOf } from '../../features/feature-map.js';
import { eigenInPlace, updateQr } from '../../linalg/decompositions.js';
import { addScaled, scaleRows } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import {
  asRow,
  clone,
  columnRange,
  joinColumns,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { traceOf } from '../../linalg/vectors.js';
import type { Rows } from '../../rows/rows.js';
import { sliceRows } from '../../rows/rows.js';
import { centre } from './centring.js';
import type { GramSums, Origins } from './gram-sums.js';
import { copyGramSums, movesOf, originsFor, weightedBlock } from './gram-sums.js';

/** R of the rows sqrt(w) [1, features - origin, targets - targetOrigin]. */
export interface QrFactor extends Origins {
  readonly r: Matrix64;
}

export function createQrFactor(map: FeatureMap, rows: Rows): QrFactor {
  const order = 1 + widthOf(map) + rows.targets.width;
  return { ...originsFor(map, rows), r: zeros(order, order) };
}

/** The rows that a factor takes in. */
export function qrRows(origins: Origins, map: FeatureMap, rows: Rows): Matrix64 {
  const { h, t } = weightedBlock(origins, map, rows);
  return joinColumns([columnRange(t, t.cols - 1, t.cols), h, columnRange(t, 0, t.cols - 1)]);
}

export function foldRows(factor: QrFactor, map: FeatureMap, rows: Rows): QrFactor {
  const count = rows.X.rows;
  for (const [begin, end] of rowBlocks(count, factor.r.cols)) {
    during('statistics', begin / count, end / count, () => {
      updateQr(factor.r, qrRows(factor, map, sliceRows(rows, begin, end)));
    });
  }
  return factor;
}

/** The first column is the constant, so new origins change only the first row of R. */
export function addQrFactor(total: QrFactor, part: QrFactor): QrFactor {
  const { d, e } = movesOf(part, total);
  const moves = joinColumns([zeros(1, 1), d, asRow(e.data.subarray(0, -1))]);
  const rows = clone(part.r);
  addScaled(rowRange(rows, 0, 1), moves, rows.data[0]);
  updateQr(total.r, rows);
  return total;
}

/**
 * A QR factor with the given sums, for when the rows are gone. It has only the digits of the Gram
 * matrix: with S = V' diag(e) V, it is that of the rows sqrt(e) V for the e above rounding.
 */
export function qrFactorOfSums(statistics: GramSums, float32Sums: boolean): QrFactor {
  const trace = traceOf(statistics.gram);
  if (!Number.isFinite(trace)) throw overflowError();
  const { gram, cross, means } = centre(copyGramSums(statistics));
  const noise = (float32Sums ? 2 ** -22 / Math.sqrt(gram.rows) : 1e-14) * trace;
  const roots = eigenInPlace(gram).map((value) => (value > noise ? Math.sqrt(value) : 0));
  const inverses = roots.map((root) => (root > 0 ? 1 / root : 0));
  const z = scaleRows(product(gram, cross, 'NT'), inverses);
  const rows = joinColumns([zeros(gram.rows, 1), scaleRows(gram, roots), z]);
  const r = zeros(rows.cols, rows.cols);
  r.data[0] = Math.sqrt(means.weight);
  updateQr(r, rows);
  return { origin: means.features, targetOrigin: means.targets, r };
}
