// Ridge regression with the further penalty compactness tr(F' Lap F) on its outputs F. The graph
// joins the rows of each class with the weights exp(-|h_i - h_j|^2 / width), so for rows sorted by
// class its Laplacian is block diagonal, and is never held whole.

import { overflowError } from '../../errors.js';
import { featuresOf } from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import { mapOf } from '../../features/optional-layer.js';
import { heatWeights } from '../../kernels/graph.js';
import {
  addScaled,
  addToRows,
  multiplyBy,
  rowDots,
  scaleColumns,
  scaleRows,
  sum,
} from '../../linalg/elementwise.js';
import {
  asRow,
  clone,
  columnRange,
  diagonalOf,
  identity,
  type Matrix64,
  row,
  rowBlocks,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { addGram, addProduct, mirror, product } from '../../linalg/products.js';
import { dot } from '../../linalg/vectors.js';
import { weightsOf } from '../../rows/rows.js';
import type { Refit } from '../../solvers/ridge/refit.js';
import { refitOf } from '../../solvers/ridge/refit.js';
import { plusIdentity, ShiftedCholesky } from '../../solvers/ridge/shifted-cholesky.js';
import type { Start } from './margin-model.js';

export interface GraphPenalty {
  /** The `[begin, end]` of each class's rows. */
  readonly ranges: readonly [number, number][];
  readonly compactness: number;
  readonly ridge: number;
  /** Undefined for the mean squared distance within classes. */
  readonly width: number | undefined;
}

/** The rows of one class. */
interface Block {
  readonly weights: Float64Array;
  /** The squared lengths of the rows' features, about any origin. */
  readonly norms: Float64Array;
  /** The squared length of their mean, about the same origin. */
  readonly meanNorm: number;
}

/** The mean over ordered pairs, which is twice the variance. */
function meanSquaredDistance(blocks: readonly Block[]): number {
  let [squares, pairs] = [0, 0];
  for (const { weights, norms, meanNorm } of blocks) {
    const size = sum(weights);
    squares += 2 * size * sum(norms.map((norm, i) => weights[i] * (norm - meanNorm)));
    pairs += size ** 2;
  }
  return squares > 0 ? squares / pairs : 1;
}

/** Turns the inner products of the block's rows from `first` on into those rows of Lap. */
function laplacianRows(
  { weights, norms }: Block,
  dots: Matrix64,
  first: number,
  width: number,
): Matrix64 {
  const own = (values: Float64Array): Float64Array => values.subarray(first, first + dots.rows);
  const heat = heatWeights(dots, own(norms), norms, width);
  const degrees = product(heat, asRow(weights), 'NT').data;
  const negated = own(weights).map((weight) => -weight);
  const laplacian = scaleRows(scaleColumns(heat, weights), negated);
  for (let i = 0; i < dots.rows; i++)
    laplacian.data[i * dots.cols + first + i] -= negated[i] * degrees[i];
  return laplacian;
}

/** Adds compactness H' Lap H to the Gram matrix. */
function primalGraphRefit({ rows, features, equations }: Start, penalty: GraphPenalty): GraphRefit {
  const { ranges, compactness, ridge } = penalty;
  const [all, allWeights] = [featuresOf(mapOf(features), rows.X), weightsOf(rows)];
  const blocks = ranges.map(([begin, end]) => {
    const [h, weights] = [clone(rowRange(all, begin, end)), allWeights.subarray(begin, end)];
    addToRows(h, columnMoments(h, weights).mean, -1);
    return { h, weights, norms: rowDots(h), meanNorm: 0 };
  });
  const width = penalty.width ?? meanSquaredDistance(blocks);
  const gram = equations.matrix.shifted(0);
  for (const block of blocks) {
    const { h, weights } = block;
    if (width === Infinity) {
      // With all weights 1, H' Lap H is the class's size times its scatter.
      addGram(gram, scaleRows(h, weights.map(Math.sqrt)), 'TN', compactness * sum(weights));
      continue;
    }
    for (const [begin, end] of rowBlocks(h.rows, h.rows)) {
      const strip = rowRange(h, begin, end);
      const laplacian = laplacianRows(block, product(strip, h, 'NT'), begin, width);
      addProduct(gram, strip, product(laplacian, h), 'TN', compactness);
    }
  }
  const matrix = new ShiftedCholesky(plusIdentity(gram));
  return { refit: refitOf({ ...equations, matrix }, rows, ridge, { features: all }), width };
}

/** Adds ridge D to K, with D = inverse(I + compactness Lap) for rows times sqrt(w). */
function dualGraphRefit({ rows, equations }: Start, penalty: GraphPenalty): GraphRefit {
  const { ranges, compactness, ridge } = penalty;
  const [gram, allWeights] = [equations.matrix.shifted(0), weightsOf(rows)];
  const unweigh = (square: Matrix64, weights: Float64Array): Matrix64 => {
    const factors = weights.map((weight) => 1 / Math.sqrt(weight));
    return scaleRows(scaleColumns(square, factors), factors);
  };
  const blocks = ranges.map(([begin, end]) => {
    const weights = allWeights.subarray(begin, end);
    const dots = unweigh(
      mirror(columnRange(rowRange(gram, begin, end), begin, end), 'lower'),
      weights,
    );
    const meanNorm = dot(product(asRow(weights), dots).data, weights) / sum(weights) ** 2;
    return { dots, weights, norms: diagonalOf(dots), meanNorm };
  });
  const width = penalty.width ?? meanSquaredDistance(blocks);
  const inverses = blocks.map((block) =>
    inverseOfIdentityPlus(
      compactness,
      unweigh(laplacianRows(block, block.dots, 0, width), block.weights),
    ),
  );
  const matrix = new ShiftedCholesky((shift) => {
    const lower = equations.matrix.shifted(0);
    for (const [c, [begin, end]] of ranges.entries()) {
      for (let i = 0; i < end - begin; i++) {
        const part = asRow(row(lower, begin + i).subarray(begin, begin + i + 1));
        addScaled(part, asRow(row(inverses[c], i).subarray(0, i + 1)), shift);
      }
    }
    return lower;
  });
  const smooth = (values: Matrix64): Matrix64 => {
    const result = zeros(values.rows, values.cols);
    for (const [c, [begin, end]] of ranges.entries())
      addProduct(rowRange(result, begin, end), inverses[c], rowRange(values, begin, end));
    return result;
  };
  return { refit: refitOf({ ...equations, matrix }, rows, ridge, { smooth }), width };
}

/** inverse(I + scale a), for a positive semidefinite `a`, which it takes over. */
function inverseOfIdentityPlus(scale: number, a: Matrix64): Matrix64 {
  const matrix = new ShiftedCholesky(plusIdentity(multiplyBy(a, scale)));
  if (!matrix.factor(1)) throw overflowError();
  return matrix.solve(identity(a.rows));
}

export interface GraphRefit {
  readonly refit: Refit;
  readonly width: number;
}

/** Takes over the matrix of the start's equations. */
export function graphRefit(start: Start, penalty: GraphPenalty): GraphRefit {
  return (start.equations.form === 'dual' ? dualGraphRefit : primalGraphRefit)(start, penalty);
}
