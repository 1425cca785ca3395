// The statistics of the same rows under a map with more or fewer features.

import { UlmusError } from '../../errors.js';
import { type FeatureMap, widthOf } from '../../features/feature-map.js';
import { addScaled, squaredNorm, sum } from '../../linalg/elementwise.js';
import { columnRange, row, rowBlocks, rowRange, takeRows, zeros } from '../../linalg/matrix.js';
import { addProduct, mirror, takeColumns } from '../../linalg/products.js';
import { traceOf } from '../../linalg/vectors.js';
import { type Rows, sliceRows, weightsOf } from '../../rows/rows.js';
import { requireBounded } from '../../solvers/online/online-ridge.js';
import {
  type GramSums,
  originsFor,
  totalWeight,
  weightedBlock,
} from '../../solvers/sums/gram-sums.js';

/** Takes over `statistics`. */
export function keepFeatures(statistics: GramSums, kept: readonly number[]): GramSums {
  return {
    ...statistics,
    origin: Float64Array.from(kept, (j) => statistics.origin[j]),
    gram: takeColumns(takeRows(mirror(statistics.gram, 'lower'), kept), kept),
    cross: takeColumns(statistics.cross, kept),
  };
}

/**
 * For a map that begins with the features of `statistics`. Only the new rows of the Gram matrix
 * are computed. The cross products of the old features come out too, and show if these are the rows.
 */
export function addFeatures(statistics: GramSums, map: FeatureMap, rows: Rows): GramSums {
  const [old, nodes] = [statistics.origin.length, widthOf(map)];
  const { origin } = originsFor(map, rows);
  origin.set(statistics.origin);
  const wider = {
    ...statistics,
    origin,
    gram: zeros(nodes, nodes),
    cross: zeros(statistics.cross.rows, nodes),
  };
  for (let i = 0; i < old; i++) row(wider.gram, i).set(row(statistics.gram, i));
  for (const [begin, end] of rowBlocks(rows.X.rows, nodes)) {
    const { h, t } = weightedBlock(wider, map, sliceRows(rows, begin, end));
    addProduct(rowRange(wider.gram, old, nodes), columnRange(h, old, nodes), h, 'TN');
    addProduct(wider.cross, t, h, 'TN');
  }
  const gap = squaredNorm(addScaled(columnRange(wider.cross, 0, old), statistics.cross, -1).data);
  const scale = traceOf(statistics.gram) * sum(row(statistics.totals, 1));
  const weightGap = Math.abs(sum(weightsOf(rows)) / totalWeight(statistics) - 1);
  if (gap <= 1e-20 * scale && weightGap < 1e-9) return requireBounded(wider);
  throw otherRows();
}

export function otherRows(): UlmusError {
  const message =
    'New nodes need exactly the rows that the model holds, with their weights, but got others';
  return new UlmusError('INVALID_INPUT', message);
}
