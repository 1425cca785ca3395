// Subtracts rows from sums, and from their QR factor if they have one.
import type { FeatureMap } from '../../features/feature-map.js';
import {
  choleskyInPlace,
  inverseNormEstimate,
  solveTriangular,
} from '../../linalg/decompositions.js';
import { rowSumNorm } from '../../linalg/elementwise.js';
import {
  clone,
  columnRange,
  diagonalOf,
  identity,
  joinColumns,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { addGram, addProduct, product, transpose } from '../../linalg/products.js';
import { type Rows, sliceRows } from '../../rows/rows.js';
import { addRows, totalWeight } from '../sums/gram-sums.js';
import type { QrFactor } from '../sums/qr-factor.js';
import { qrFactorOfSums, qrRows } from '../sums/qr-factor.js';
import type { RidgeSums } from '../sums/ridge-sums.js';

const MOST_CONDITION = 1e13;
const LEAST_PIVOT = 1e-4;

/** Takes over `sums`. Every row must have a positive weight. */
export function subtractRows(sums: RidgeSums, map: FeatureMap, rows: Rows): RidgeSums {
  addRows(sums.statistics, map, rows, { scale: -1, float64Gram: true });
  const left = { ...sums, count: Math.max(sums.count - rows.X.rows, 0) };
  if (!sums.triangle || !(totalWeight(sums.statistics) > 0)) return left;
  return {
    ...left,
    triangle:
      downdate(sums.triangle, map, rows) ?? qrFactorOfSums(left.statistics, left.float32Sums),
  };
}

/**
 * With [R Z] the rows of the factor that belong to features, and [A T] the rows that leave:
 * Y = A inverse(R), C C' = I - Y'Y, and the new rows are [C'R, inverse(C) (Z - Y'T)].
 * H is never squared. Undefined if the features are dependent, before or after.
 */
function downdate(triangle: QrFactor, map: FeatureMap, rows: Rows): QrFactor | undefined {
  const [order, width] = [1 + triangle.origin.length, triangle.r.cols];
  const columns = transpose(rowRange(triangle.r, 0, order));
  const [lower, z] = [rowRange(columns, 0, order), clone(rowRange(columns, order, width))];
  const condition = rowSumNorm(lower) * Math.sqrt(inverseNormEstimate(lower));
  if (!(condition < MOST_CONDITION)) return undefined;

  const c = identity(order);
  for (const [begin, end] of rowBlocks(rows.X.rows, width)) {
    const block = qrRows(triangle, map, sliceRows(rows, begin, end));
    const y = solveTriangular(lower, columnRange(block, 0, order));
    addGram(c, y, 'TN', -1);
    addProduct(z, columnRange(block, order, width), y, 'TN', -1);
  }
  if (choleskyInPlace(c) !== 0 || diagonalOf(c).some((pivot) => pivot < LEAST_PIVOT))
    return undefined;
  // The rows below hold only the residuals, which no solver reads.
  const r = zeros(width, width);
  r.data.set(joinColumns([product(c, lower, 'TT'), transpose(solveTriangular(c, z))]).data);
  return { ...triangle, r };
}
