// Products of sparse rows with weights that have a row for each of their columns.
import { addon } from '../linalg/addon.js';
import { compressed, type FloatData, shaped } from '../linalg/bindings.js';
import { type Matrix, type Matrix64, zeros } from '../linalg/matrix.js';
import { allocate } from '../linalg/memory.js';
import type { SparseMatrix } from '../linalg/sparse-matrix.js';

/** Row k of the weights is steps[k] times that of the bytes. */
export interface ByteWeights {
  readonly bytes: Int8Array;
  readonly steps: Float32Array;
}

export function quantizeRows(weights: Matrix<Float32Array>): ByteWeights {
  const [bytes, steps] = [allocate(Int8Array, weights.data.length), new Float32Array(weights.rows)];
  addon().quantizeRows(...shaped(weights), bytes, steps);
  return { bytes, steps };
}

/** X weights + intercept */
export function sparseOutputs(
  X: SparseMatrix,
  weights: Matrix<FloatData> | ByteWeights,
  intercept: Float64Array,
): Matrix64 {
  const outputs = zeros(X.rows, intercept.length);
  for (let i = 0; i < X.rows; i++) outputs.data.set(intercept, i * outputs.cols);
  const [data, steps] = 'bytes' in weights ? [weights.bytes, weights.steps] : [weights.data, null];
  addon().addSparseProduct(...compressed(X), ...shaped(outputs), data, steps);
  return outputs;
}
