// Features that are held as bytes. The level 1 .. 255 stands for the feature level / 256.
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { Matrix, type Matrix64, zeros } from '../linalg/matrix.js';
import { allocate } from '../linalg/memory.js';

/** A row for each row of X, and a column for each node. */
export type Levels = Matrix<Uint8Array>;

export const [LEAST_LEVEL, MIDDLE_LEVEL, GREATEST_LEVEL, LEVEL_STEP] = [1, 128, 255, 1 / 256];

/** The value v of node j gets the level nearest to gain[j] v + offset[j]. */
export interface Rounding {
  readonly gain: Float32Array;
  readonly offset: Float32Array;
}

export function emptyLevels(rows: number, nodes: number): Levels {
  return new Matrix(rows, nodes, allocate(Uint8Array, rows * nodes));
}

/** H */
export function levelFeatures(levels: Levels): Matrix64 {
  const [features, shift] = [zeros(levels.rows, levels.cols), new Float64Array(levels.cols)];
  const factor = new Float64Array(levels.cols).fill(LEVEL_STEP);
  addon().scaleInputs(...shaped(levels), shift, factor, ...shaped(features));
  return features;
}

/** H weights'. Float32 sums run over a short tile only, and are then added in float64. */
export function multiplyLevels(
  levels: Levels,
  weights: Matrix64,
  { inFloat32 = false } = {},
): Matrix64 {
  const outputs = zeros(levels.rows, weights.rows);
  addon().multiplyLevels(...shaped(levels), ...shaped(weights), inFloat32, ...shaped(outputs));
  return outputs;
}

/** targets' H, with sums as in `multiplyLevels`. */
export function crossLevels(
  levels: Levels,
  targets: Matrix64,
  { inFloat32 = false } = {},
): Matrix64 {
  const cross = zeros(targets.cols, levels.cols);
  addon().crossLevels(...shaped(levels), ...shaped(targets), inFloat32, ...shaped(cross));
  return cross;
}

export function transposeLevels(levels: Levels): Levels {
  const transposed = emptyLevels(levels.cols, levels.rows);
  addon().transposeLevels(...shaped(levels), ...shaped(transposed));
  return transposed;
}
