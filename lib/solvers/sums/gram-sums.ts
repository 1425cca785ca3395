// The sums from which a least-squares fit follows. They add and subtract.
import { type FeatureMap, featuresOf, isLayer, widthOf } from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import { layerArguments, MIDDLES } from '../../kernels/layer.js';
import { addon } from '../../linalg/addon.js';
import { shaped } from '../../linalg/bindings.js';
import { addScaled, addToRows, rowDots, scaleRows } from '../../linalg/elementwise.js';
import {
  asRow,
  clone,
  joinColumns,
  Matrix,
  type Matrix64,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { addGram, addProduct, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { presentRows, type Rows, rootWeights, sliceRows, targetMatrix } from '../../rows/rows.js';

/** Points near the means. Sums about them stay small, so that centring cancels nothing. */
export interface Origins {
  readonly origin: Float64Array;
  readonly targetOrigin: Float64Array;
}

/** Sums over rows of weight w, with h = features - origin and t = (targets - targetOrigin, 1). */
export interface GramSums extends Origins {
  /** w h h', lower triangle. */
  readonly gram: Matrix64;
  /** w t h' */
  readonly cross: Matrix64;
  /** A row of w t, and a row of w t^2. */
  readonly totals: Matrix64;
}

const ROWS_FOR_ORIGINS = 32;

export function originsFor(map: FeatureMap, rows: Rows): Origins {
  const first = presentRows(rows, ROWS_FOR_ORIGINS);
  // About the middle of its levels, an int8 feature is a whole number of steps.
  const origin =
    isLayer(map) && map.precision === 'int8'
      ? new Float64Array(widthOf(map)).fill(MIDDLES[map.activation] ?? 0)
      : columnMoments(featuresOf(map, first.X), first.weights).mean;
  return { origin, targetOrigin: columnMoments(targetMatrix(first), first.weights).mean };
}

/** Empty statistics, with origins that suit rows like these. */
export function createGramSums(map: FeatureMap, rows: Rows): GramSums {
  const [nodes, outputs] = [widthOf(map), rows.targets.width];
  return {
    ...originsFor(map, rows),
    gram: zeros(nodes, nodes),
    cross: zeros(outputs + 1, nodes),
    totals: zeros(2, outputs + 1),
  };
}

export function copyGramSums(statistics: GramSums): GramSums {
  const { gram, cross, totals } = statistics;
  return { ...statistics, gram: clone(gram), cross: clone(cross), totals: clone(totals) };
}

export interface Accumulation {
  /** -1 removes rows. */
  readonly scale?: number;
  /** Multiplies float32 features in float64. */
  readonly float64Gram?: boolean;
}

/** statistics += scale * (the sums of `rows`) */
export function addRows(
  statistics: GramSums,
  map: FeatureMap,
  rows: Rows,
  { scale = 1, float64Gram = false }: Accumulation = {},
): GramSums {
  const { X, targets, weights } = rows;
  const { origin, targetOrigin, gram, cross, totals } = statistics;
  if (isLayer(map)) {
    addon().accumulate(
      ...layerArguments(map),
      ...shaped(X),
      targets.width,
      targets.data,
      weights,
      origin,
      targetOrigin,
      ...shaped(gram),
      ...shaped(cross),
      ...shaped(totals),
      scale,
      float64Gram,
    );
    return statistics;
  }
  for (const [begin, end] of rowBlocks(X.rows, map.width)) {
    during('statistics', begin / X.rows, end / X.rows, () => {
      addBlock(statistics, map, sliceRows(rows, begin, end), scale);
    });
  }
  return statistics;
}

/** The rows sqrt(w) h and sqrt(w) t. */
export function weightedBlock(
  { origin, targetOrigin }: Origins,
  map: FeatureMap,
  rows: Rows,
): { h: Matrix64; t: Matrix64 } {
  const ones = new Matrix(rows.X.rows, 1, new Float64Array(rows.X.rows).fill(1));
  const t = joinColumns([addToRows(targetMatrix(rows), targetOrigin, -1), ones]);
  const h = addToRows(featuresOf(map, rows.X), origin, -1);
  const roots = rootWeights(rows);
  return { h: scaleRows(h, roots), t: scaleRows(t, roots) };
}

function addBlock(statistics: GramSums, map: FeatureMap, rows: Rows, scale: number): void {
  const { h, t } = weightedBlock(statistics, map, rows);
  addGram(statistics.gram, h, 'TN', scale);
  addProduct(statistics.cross, t, h, 'TN', scale);
  const columns = transpose(t);
  const roots = rowRange(columns, t.cols - 1, t.cols);
  addProduct(rowRange(statistics.totals, 0, 1), roots, t, 'NN', scale);
  addScaled(rowRange(statistics.totals, 1, 2), asRow(rowDots(columns)), scale);
}

export function totalWeight({ totals }: GramSums): number {
  return totals.data[totals.cols - 1];
}
