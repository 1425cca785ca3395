// Recursive least squares that keeps only the diagonal blocks of the Gram matrix.

import { UlmusError } from '../../errors.js';
import type { FeatureMap } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { choleskyInPlace } from '../../linalg/decompositions.js';
import { addScaled, addToRows, sum } from '../../linalg/elementwise.js';
import {
  columnRange,
  joinColumns,
  Matrix,
  type Matrix64,
  row,
  zeros,
} from '../../linalg/matrix.js';
import { addProduct } from '../../linalg/products.js';
import { traceOf } from '../../linalg/vectors.js';
import { type Rows, sliceRows } from '../../rows/rows.js';
import {
  absorb,
  type Covariance,
  covarianceOf,
  invert,
  tidy,
} from '../../solvers/online/covariance.js';
import { checkedBlock } from '../../solvers/online/online-ridge.js';
import type { Solution } from '../../solvers/online/solution.js';
import { centre, withIntercept } from '../../solvers/sums/centring.js';
import type { GramSums } from '../../solvers/sums/gram-sums.js';

/** Of the features [H - origin, 1]. The constant belongs to the last block. */
export interface Partition {
  readonly origin: Float64Array;
  /** The inverse of each diagonal block of the regularised Gram matrix. */
  readonly blocks: readonly Covariance[];
  /** A row for each output. */
  readonly coefficients: Matrix64;
  readonly weight: number;
}

/** A sweep makes one pass over the blocks, so a longer batch is cut into chunks. */
const CHUNK_ROWS = 50;

function asColumn(values: Float64Array): Matrix64 {
  return new Matrix(values.length, 1, values);
}

function breakdown(): UlmusError {
  return new UlmusError('NUMERICAL_FAILURE', 'A block of nodes is too near singular. Raise ridge');
}

/** Starts from the exact solution. Takes over `statistics`. */
export function partitionOf(statistics: GramSums, solution: Solution, count: number): Partition {
  const { gram, means } = centre(statistics);
  const nodes = gram.rows;
  const ridge = Math.max(solution.ridge, 1e-13 * traceOf(gram));
  const blocks = Array.from({ length: count }, (_, b) => {
    const [begin, end] = [b, b + 1].map((edge) => Math.round((edge * nodes) / count));
    const order = end - begin + Number(end === nodes);
    const block = zeros(order, order);
    // About the means, the constant is orthogonal to every feature.
    block.data[order * order - 1] = means.weight;
    for (let i = 0; i < end - begin; i++) {
      row(block, i).set(row(gram, begin + i).subarray(begin, begin + i + 1));
      row(block, i)[i] += ridge;
    }
    if (choleskyInPlace(block) !== 0) throw breakdown();
    return invert(covarianceOf(block));
  });
  const coefficients = joinColumns([solution.coefficients, asColumn(means.targets)]);
  return { origin: means.features, blocks, coefficients, weight: means.weight };
}

/** Takes over `partition`, unless it throws. */
export function addToPartition(partition: Partition, map: FeatureMap, rows: Rows): Partition {
  const count = rows.X.rows;
  // A later chunk may yet fail, so several chunks work on a copy.
  let next =
    count > CHUNK_ROWS ? { ...partition, blocks: partition.blocks.map(invert) } : partition;
  for (let begin = 0; begin < count; begin += CHUNK_ROWS) {
    const chunk = sliceRows(rows, begin, Math.min(begin + CHUNK_ROWS, count));
    next = sweep(next, ...checkedBlock(map, chunk));
  }
  return next;
}

/** E = T - H B; then for each block, D = P H_i' W E with the updated P, B_i += D and E -= H_i D. */
function sweep(
  partition: Partition,
  features: Matrix64,
  targets: Matrix64,
  weights: Float64Array,
): Partition {
  const ones = asColumn(weights.map(() => 1));
  const h = joinColumns([addToRows(features, partition.origin, -1), ones]);
  const errors = addProduct(targets, h, partition.coefficients, 'NT', -1);
  const changes: Matrix64[] = [];
  let begin = 0;
  const blocks = partition.blocks.map((block) => {
    const part = columnRange(h, begin, begin + block.base.rows);
    const change = zeros(errors.cols, part.cols);
    const step = absorb(block, part, errors, weights, change);
    if (!step) throw breakdown();
    addProduct(errors, part, change, 'NT', -1);
    changes.push(change);
    begin += part.cols;
    return step.covariance;
  });
  return {
    origin: partition.origin,
    blocks: blocks.map(tidy),
    coefficients: addScaled(joinColumns(changes), partition.coefficients),
    weight: partition.weight + sum(weights),
  };
}

export function partitionReadout({ origin, coefficients, weight }: Partition): Readout {
  const targets = columnRange(coefficients, origin.length, origin.length + 1).data;
  return withIntercept(columnRange(coefficients, 0, origin.length), {
    features: origin,
    targets,
    weight,
  });
}
