// The sums from which a least-squares fit follows. They add and subtract.

import {
  type ByteMap,
  type FeatureMap,
  featuresOf,
  isByteMap,
  isLayer,
  widthOf,
} from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import { MIDDLES, passArguments } from '../../kernels/layer.js';
import { LEVEL_STEP, MIDDLE_LEVEL } from '../../kernels/levels.js';
import { addon } from '../../linalg/addon.js';
import { shaped } from '../../linalg/bindings.js';
import { addScaled, addToRows, rowDots, scaleRows } from '../../linalg/elementwise.js';
import {
  asRow,
  clone,
  joinColumns,
  Matrix,
  type Matrix64,
  row,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { addGram, addProduct, copyLower, transpose } from '../../linalg/products.js';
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
/** The levels of this many rows are held at a time: a whole block of the integer pass. */
const BYTE_BLOCK_ROWS = 8192;

/** About the middle of its levels, a rounded feature is a whole number of steps. */
function middleOf(map: FeatureMap): number | undefined {
  if (isByteMap(map)) return MIDDLE_LEVEL * LEVEL_STEP;
  return isLayer(map) && map.precision === 'int8' ? (MIDDLES[map.activation] ?? 0) : undefined;
}

export function originsFor(map: FeatureMap, rows: Rows): Origins {
  const first = presentRows(rows, ROWS_FOR_ORIGINS);
  const middle = middleOf(map);
  const origin =
    middle !== undefined
      ? new Float64Array(widthOf(map)).fill(middle)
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
  const copied = copyLower(gram, zeros(gram.rows, gram.cols));
  return { ...statistics, gram: copied, cross: clone(cross), totals: clone(totals) };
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
      ...passArguments(map, X),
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
  const least = isByteMap(map) ? BYTE_BLOCK_ROWS : undefined;
  for (const [begin, end] of rowBlocks(X.rows, map.width, least)) {
    during('statistics', begin / X.rows, end / X.rows, () => {
      const block = sliceRows(rows, begin, end);
      if (isByteMap(map)) addLevels(statistics, map, block, scale);
      else addBlock(statistics, map, block, scale);
    });
  }
  return statistics;
}

/** The sums of `rows` alone. */
export function sumRows(map: FeatureMap, rows: Rows, accumulation?: Accumulation): GramSums {
  return addRows(createGramSums(map, rows), map, rows, accumulation);
}

/** Whether the products of a block are summed in float32, unless `float64Gram` is asked for. */
export function sumsInFloat32(map: FeatureMap): boolean {
  return isLayer(map) && map.precision === 'float32';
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

function addLevels(statistics: GramSums, map: ByteMap, rows: Rows, scale: number): void {
  const { origin, targetOrigin, gram, cross, totals } = statistics;
  const levels = during('statistics', 0, 0.4, () => map.levels(rows.X));
  const batch = [...shaped(levels), rows.targets.width, rows.targets.data, rows.weights] as const;
  const sums = [
    origin,
    targetOrigin,
    ...shaped(gram),
    ...shaped(cross),
    ...shaped(totals),
  ] as const;
  during('statistics', 0.4, 1, () => addon().accumulateLevels(...batch, ...sums, scale, true));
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

/** What features and targets gain when they are measured from the origins `to` instead. */
export function movesOf(from: Origins, to: Origins): { d: Matrix64; e: Matrix64 } {
  return {
    d: asRow(from.origin.map((value, j) => value - to.origin[j])),
    e: asRow(
      Float64Array.of(...from.targetOrigin.map((value, k) => value - to.targetOrigin[k]), 0),
    ),
  };
}

/** total += scale * (the sums of `part`, for the rows h + d and t + e) */
export function addGramSums(total: GramSums, part: GramSums, scale = 1): GramSums {
  const { d, e } = movesOf(part, total);
  const weight = totalWeight(part);
  const featureSums = rowRange(part.cross, part.cross.rows - 1, part.cross.rows);
  const targetSums = addScaled(clone(rowRange(part.totals, 0, 1)), e, weight);

  addScaled(total.gram, part.gram, scale);
  // Layers in int8 have one origin, so their sums stay whole numbers of steps.
  if (d.data.some((move) => move !== 0)) {
    // s d' + d s' + W d d' = W (m + d) (m + d)' - W m m', for the mean m = s / W
    const mean = asRow(featureSums.data.map((value) => value / (weight || 1)));
    addGram(total.gram, mean, 'TN', -scale * weight);
    addGram(total.gram, addScaled(mean, d), 'TN', scale * weight);
  }
  addScaled(total.cross, part.cross, scale);
  addProduct(total.cross, targetSums, d, 'TN', scale);
  addProduct(total.cross, e, featureSums, 'TN', scale);

  const squares = row(part.totals, 1).map(
    (square, k) => square + e.data[k] * (part.totals.data[k] + targetSums.data[k]),
  );
  addScaled(rowRange(total.totals, 0, 1), targetSums, scale);
  addScaled(rowRange(total.totals, 1, 2), asRow(squares), scale);
  return total;
}

/** Empty statistics about the same origins. */
export function emptyLike(statistics: GramSums): GramSums {
  const [gram, cross, totals] = [statistics.gram, statistics.cross, statistics.totals].map(
    ({ rows, cols }) => zeros(rows, cols),
  );
  return { ...statistics, gram, cross, totals };
}
