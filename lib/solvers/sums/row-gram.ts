// The Gram matrix of the rows, H H', from which a fit in the dual form follows.

import {
  type ByteMap,
  type FeatureMap,
  heldLevels,
  isByteMap,
} from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import {
  crossLevels,
  LEVEL_STEP,
  MIDDLE_LEVEL,
  multiplyLevels,
  transposeLevels,
} from '../../kernels/levels.js';
import { addToRows, scaleRows, sum } from '../../linalg/elementwise.js';
import {
  asRow,
  diagonalOf,
  joinColumns,
  Matrix,
  type Matrix64,
  zeros,
} from '../../linalg/matrix.js';
import { addGram, addProduct, product, transpose } from '../../linalg/products.js';
import { dot, scaleLower, traceOf } from '../../linalg/vectors.js';
import { NO_TARGETS, type Rows, rootWeights, targetMatrix, weightsOf } from '../../rows/rows.js';
import { centredRows, type Means } from './centring.js';
import { sumRows } from './gram-sums.js';

/** With H and T about their means, and times sqrt(w). */
export interface RowGram {
  /** H H', lower triangle. */
  readonly gram: Matrix64;
  /** The trace of the sums from which it came, which sets its rounding. */
  readonly summedTrace: number;
  readonly t: Matrix64;
  readonly means: Means;
  /** H, or the product of any rows with it. */
  readonly basis: Matrix64 | ((rows: Matrix64) => Matrix64);
}

export function rowGram(map: FeatureMap, rows: Rows): RowGram {
  if (isByteMap(map)) return byteRowGram(map, rows);
  const { h, t, means } = centredRows(map, rows);
  const gram = addGram(zeros(h.rows, h.rows), h, 'NT');
  return { gram, summedTrace: traceOf(gram), t, means, basis: h };
}

/** Bytes stay bytes: their products are summed exactly about the middle level, and centred after. */
function byteRowGram(map: ByteMap, rows: Rows): RowGram {
  const [levels, targets, roots] = [map.levels(rows.X), targetMatrix(rows), rootWeights(rows)];
  const means: Means = {
    features: columnMoments(levels, rows.weights).mean.map((level) => level * LEVEL_STEP),
    targets: columnMoments(targets, rows.weights).mean,
    weight: sum(weightsOf(rows)),
  };
  const columns = { X: transposeLevels(levels), targets: NO_TARGETS, weights: null };
  const { gram } = sumRows(heldLevels(levels.rows), columns);
  const summedTrace = dot(diagonalOf(gram), weightsOf(rows));

  // With g and m a row and the mean about the middle, (g - m) . (g' - m) = g . g' - u - u',
  // for u = g . m - m . m / 2.
  const middle = MIDDLE_LEVEL * LEVEL_STEP;
  const m = means.features.map((mean) => mean - middle);
  const common = Float64Array.of(middle * sum(m) + dot(m, m) / 2);
  const u = addToRows(multiplyLevels(levels, asRow(m)), common, -1);
  const ones = new Matrix(u.rows, 1, new Float64Array(u.rows).fill(1));
  addProduct(gram, joinColumns([u, ones]), joinColumns([ones, u]), 'NT', -1);
  return {
    gram: roots ? scaleLower(gram, roots) : gram,
    summedTrace,
    t: scaleRows(addToRows(targets, means.targets, -1), roots),
    means,
    basis(factors) {
      const weighted = scaleRows(transpose(factors), roots);
      const totals = product(weighted, ones, 'TN');
      return addProduct(crossLevels(levels, weighted), totals, asRow(means.features), 'NN', -1);
    },
  };
}
