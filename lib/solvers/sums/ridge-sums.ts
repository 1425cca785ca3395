// All that a ridge fit needs of its rows, in a form that can grow, merge and gain classes.
import { type FeatureMap, isLayer } from '../../features/feature-map.js';
import { updateQr } from '../../linalg/decompositions.js';
import { addScaled, multiplyBy } from '../../linalg/elementwise.js';
import {
  asRow,
  clone,
  joinColumns,
  type Matrix64,
  row,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { addGram, addProduct, transpose } from '../../linalg/products.js';
import { countPresent, type Renumbering, type Rows } from '../../rows/rows.js';
import { createQrFactor, foldRows, type QrFactor } from '../ridge/orthogonal.js';
import {
  addRows,
  copyGramSums,
  createGramSums,
  type GramSums,
  type Origins,
  totalWeight,
} from './gram-sums.js';

export interface RidgeSums {
  readonly statistics: GramSums;
  /** Whether products were summed in float32 within each block. */
  readonly float32Sums: boolean;
  /** The QR factor of the same rows, if it is kept. */
  readonly triangle: QrFactor | null;
  /** The number of rows of positive weight. */
  readonly count: number;
}

/** What makes sums slower to take, and good for a smaller ridge. */
export interface SumsDetail {
  readonly float64Gram: boolean;
  readonly triangle: boolean;
}

/** Empty sums, with origins that suit rows like these. */
export function createSums(map: FeatureMap, like: Rows, detail: SumsDetail): RidgeSums {
  return {
    statistics: createGramSums(map, like),
    float32Sums: isLayer(map) && map.precision === 'float32' && !detail.float64Gram,
    triangle: detail.triangle ? createQrFactor(map, like) : null,
    count: 0,
  };
}

/** Takes over `sums`. */
export function addToSums(sums: RidgeSums, map: FeatureMap, rows: Rows): RidgeSums {
  addRows(sums.statistics, map, rows, { float64Gram: !sums.float32Sums });
  if (sums.triangle) foldRows(sums.triangle, map, rows);
  return { ...sums, count: sums.count + countPresent(rows) };
}

export function copySums(sums: RidgeSums): RidgeSums {
  const { statistics, triangle } = sums;
  return {
    ...sums,
    statistics: copyGramSums(statistics),
    triangle: triangle && { ...triangle, r: clone(triangle.r) },
  };
}

/** Multiplies the weight of every row. Takes over `sums`. */
export function scaleSums(sums: RidgeSums, factor: number): RidgeSums {
  const { gram, cross, totals } = sums.statistics;
  for (const part of [gram, cross, totals]) multiplyBy(part, factor);
  if (sums.triangle) multiplyBy(sums.triangle.r, Math.sqrt(factor));
  return { ...sums, count: factor * sums.count };
}

/** Takes over `total`, whose origins stay. Both must have the same feature map and outputs. */
export function mergeSums(total: RidgeSums, part: RidgeSums): RidgeSums {
  addGramSums(total.statistics, part.statistics);
  return {
    statistics: total.statistics,
    float32Sums: total.float32Sums || part.float32Sums,
    triangle: total.triangle && part.triangle && addQrFactor(total.triangle, part.triangle),
    count: total.count + part.count,
  };
}

/** What features and targets gain when they are measured from the origins `to` instead. */
function movesOf(from: Origins, to: Origins): { d: Matrix64; e: Matrix64 } {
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

/** The first column is the constant, so new origins change only the first row of R. */
function addQrFactor(total: QrFactor, part: QrFactor): QrFactor {
  const { d, e } = movesOf(part, total);
  const moves = joinColumns([zeros(1, 1), d, asRow(e.data.subarray(0, -1))]);
  const rows = clone(part.r);
  addScaled(rowRange(rows, 0, 1), moves, rows.data[0]);
  updateQr(total.r, rows);
  return total;
}

/** Moves the rows of the outputs, which begin at `first`, to their places. New ones are zero. */
export function renumberOutputs(
  matrix: Matrix64,
  { places, width }: Renumbering,
  first = 0,
): Matrix64 {
  const moved = zeros(matrix.rows - places.length + width, matrix.cols);
  moved.data.set(rowRange(matrix, 0, first).data);
  places.forEach((place, k) => {
    if (place >= 0) row(moved, first + place).set(row(matrix, first + k));
  });
  const rest = rowRange(matrix, first + places.length, matrix.rows);
  moved.data.set(rest.data, (first + width) * matrix.cols);
  return moved;
}

function renumberColumns(matrix: Matrix64, renumbering: Renumbering, first = 0): Matrix64 {
  return transpose(renumberOutputs(transpose(matrix), renumbering, first));
}

export function renumberValues(values: Float64Array, renumbering: Renumbering): Float64Array {
  return renumberColumns(asRow(values), renumbering).data;
}

/** A new class has had the target 0 in every row so far. The Gram matrix is shared. */
export function renumberGramSums(statistics: GramSums, renumbering: Renumbering): GramSums {
  return {
    ...statistics,
    targetOrigin: renumberValues(statistics.targetOrigin, renumbering),
    cross: renumberOutputs(statistics.cross, renumbering),
    totals: renumberColumns(statistics.totals, renumbering),
  };
}

export function renumberSums(sums: RidgeSums, renumbering: Renumbering): RidgeSums {
  const { statistics, triangle } = sums;
  const first = 1 + statistics.origin.length;
  return {
    ...sums,
    statistics: renumberGramSums(statistics, renumbering),
    triangle: triangle && {
      origin: triangle.origin,
      targetOrigin: renumberValues(triangle.targetOrigin, renumbering),
      r: renumberColumns(renumberOutputs(triangle.r, renumbering, first), renumbering, first),
    },
  };
}
