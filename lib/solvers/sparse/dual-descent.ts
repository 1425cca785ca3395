// Linear models of sparse rows, in passes over their stored values and without a Gram matrix.
// native/kernels/sparse/dual_descent.h has the derivation.

import { overflowError } from '../../errors.js';
import { columnMoments } from '../../features/moments.js';
import { addon } from '../../linalg/addon.js';
import { compressed, type FloatData, shaped } from '../../linalg/bindings.js';
import { squaredNorm, sum } from '../../linalg/elementwise.js';
import { findNonFinite } from '../../linalg/input.js';
import { Matrix } from '../../linalg/matrix.js';
import { type ArrayType, allocate, requireMemory } from '../../linalg/memory.js';
import type { SparseMatrix } from '../../linalg/sparse-matrix.js';
import { isLabelled, type Rows, targetMatrix, weightsOf } from '../../rows/rows.js';
import type { IterationLimits, IterationReport } from '../iteration.js';

/** In the order of TargetRule in that file: ridge regression, DLSR and ReLSR. */
const TARGET_RULES = ['fixed', 'dragged', 'shifted'] as const;
export type TargetRule = (typeof TARGET_RULES)[number];

export interface SparseRows extends Rows {
  readonly X: SparseMatrix;
}

/** The tolerance bounds how far a pass moves the outputs, relative to the spread of the targets. */
export interface DualSettings<Data extends FloatData> extends IterationLimits {
  readonly rule: TargetRule;
  readonly ridge: number;
  readonly hasIntercept: boolean;
  readonly seed: number;
  /** Of the weights and the dual variables. */
  readonly type: ArrayType<Data>;
}

export interface DualFit<Data extends FloatData> {
  /** A row for each column of X. */
  readonly weights: Matrix<Data>;
  readonly intercept: Float64Array;
  /** A row for each row of X. */
  readonly duals: Matrix<Data>;
  readonly report: IterationReport;
}

/** The kernel counts passes in 31 bits. */
const MOST_PASSES = 2 ** 30;

/** @param start a fit to the same X under other row weights; it is taken over */
export function descendDual<Data extends FloatData>(
  rows: SparseRows,
  settings: DualSettings<Data>,
  start?: DualFit<Data>,
): DualFit<Data> {
  const { X, targets } = rows;
  const { type, hasIntercept } = settings;
  // The kernel holds the weights once more, padded to a cache line for each group of outputs.
  const bytes = type.BYTES_PER_ELEMENT * targets.width * (3 * X.cols + X.rows);
  requireMemory(bytes, `A linear fit of ${targets.width} outputs on ${X.cols} columns`);
  const blank = (height: number): Matrix<Data> =>
    new Matrix(height, targets.width, allocate(type, height * targets.width));
  const values = isLabelled(rows) ? undefined : columnMoments(targetMatrix(rows), rows.weights);
  // ReLSR is blind to a shift of all outputs. They add up to 1, as one-hot targets do.
  const level = settings.rule === 'shifted' ? 1 / targets.width : 0;
  const { weights, duals, intercept } = start ?? {
    weights: blank(X.cols),
    duals: blank(X.rows),
    intercept: hasIntercept && values ? values.mean : new Float64Array(targets.width).fill(level),
  };
  const rowWeights = weightsOf(rows);
  const spread = sum(rowWeights) * (values ? squaredNorm(values.deviation) : 1);
  const most = Math.min(settings.maxIterations, MOST_PASSES);
  const passes = addon().descendDual(
    ...compressed(X),
    targets.width,
    targets.data,
    rowWeights,
    TARGET_RULES.indexOf(settings.rule),
    settings.ridge,
    hasIntercept,
    most,
    settings.tolerance ** 2 * spread,
    settings.seed,
    intercept,
    ...shaped(duals),
    ...shaped(weights),
  );
  if (findNonFinite(weights)) throw overflowError();
  const report = { iterations: Math.min(passes, most), converged: passes <= most };
  return { weights, intercept, duals, report };
}
