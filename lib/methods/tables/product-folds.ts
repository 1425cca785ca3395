// Lays distinct rows out for product networks: fold after fold, each in whole blocks.

import type { Scaler } from '../../features/scaler.js';
import { applyScaler } from '../../features/scaler.js';
import { BLOCK } from '../../kernels/product.js';
import { Matrix, row, rowBlocks, takeRows } from '../../linalg/matrix.js';
import { allocate } from '../../linalg/memory.js';
import { transpose } from '../../linalg/products.js';
import { deriveSeed } from '../../linalg/random.js';
import { randomPermutation } from '../../linalg/sampling.js';
import { isSmallDomain } from '../../rows/repeats.js';
import type { Rows } from '../../rows/rows.js';
import { classIndices, weightByClass, weightsOf } from '../../rows/rows.js';

export interface FoldLayout {
  /** For each place, the row that it holds, and its weight. A gap has row 0 and weight 0. */
  readonly places: Int32Array;
  readonly weights: Float64Array;
  /** The block at which each fold begins, and then the end of the last. */
  readonly starts: Int32Array;
}

/** Rows are dealt class by class. In a small domain, each fold has a part of every row. */
export function layOutFolds(rows: Rows, folds: number, seed: number): FoldLayout {
  const [count, labels, given] = [rows.X.rows, classIndices(rows.targets), weightsOf(rows)];
  const shared = isSmallDomain(rows);
  const dealt = Array.from({ length: folds }, (): number[] => []);
  const sizes = weightByClass({ ...rows, weights: null });
  let before = 0;
  const turns = sizes.map((size) => {
    before += size;
    return before - size;
  });
  for (const i of randomPermutation(count, deriveSeed(seed, 'folds'))) {
    if (shared) for (const fold of dealt) fold.push(i);
    else dealt[turns[labels?.[i] ?? 0]++ % folds].push(i);
  }
  const starts = new Int32Array(folds + 1);
  for (const [f, { length }] of dealt.entries())
    starts[f + 1] = starts[f] + Math.ceil(length / BLOCK);
  const [places, weights] = [
    new Int32Array(BLOCK * starts[folds]),
    new Float64Array(BLOCK * starts[folds]),
  ];
  for (const [f, fold] of dealt.entries()) {
    places.set(fold, BLOCK * starts[f]);
    weights.set(
      fold.map((i) => given[i] / (shared ? folds : 1)),
      BLOCK * starts[f],
    );
  }
  return { places, weights, starts };
}

/** The listed rows, scaled, with a row of the result for each column. */
export function scaledColumns(scaler: Scaler, X: Matrix, places: Int32Array): Matrix<Float32Array> {
  const columns = new Matrix(X.cols, places.length, allocate(Float32Array, X.cols * places.length));
  for (const [begin, end] of rowBlocks(places.length, X.cols)) {
    const block = transpose(applyScaler(scaler, takeRows(X, places.subarray(begin, end))));
    for (let k = 0; k < X.cols; k++) row(columns, k).set(row(block, k), begin);
  }
  return columns;
}
