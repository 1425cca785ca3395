// The target steps of the margin classifiers. Each changes its first argument, which has a column
// for each class.
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import type { Matrix64 } from '../linalg/matrix.js';

/** Moves each row to the nearest with at least 1 for its class and at most 0 for the others. */
export function dragTargets(rows: Matrix64, labels: Int32Array): Matrix64 {
  addon().dragTargets(...shaped(rows), labels);
  return rows;
}

/**
 * Moves each row to 1 + a for its class k and at most a for the others, with the shift a that
 * minimises the squared distance plus pull (a - centres[k])^2.
 */
export function shiftTargets(
  rows: Matrix64,
  labels: Int32Array,
  pull = 0,
  centres: Float64Array = new Float64Array(rows.cols),
): Matrix64 {
  addon().shiftTargets(...shaped(rows), labels, pull, centres);
  return rows;
}

/**
 * Lowers the singular values of each class's rows by `threshold`, to no less than 0.
 * Returns the sum of all that remain.
 */
export function shrinkClassBlocks(
  rows: Matrix64,
  labels: Int32Array,
  weights: Float64Array | null,
  threshold: number,
): number {
  return addon().shrinkClassBlocks(...shaped(rows), labels, weights, threshold);
}

/** Shortens each row that is longer than `length`. */
export function clipRows(rows: Matrix64, length: number): Matrix64 {
  addon().clipRows(...shaped(rows), length);
  return rows;
}

export interface StepMeasures {
  /** |to - from| / |to| */
  readonly change: number;
  /** Whether the step points against the way from `last` to its end. */
  readonly turnedBack: boolean;
}

/** Measures a step whose predecessor ended at `last`. It changes no argument. */
export function measureStep(
  from: Matrix64,
  to: Matrix64,
  last: Matrix64,
  weights: Float64Array | null,
): StepMeasures {
  const sums = new Float64Array(3);
  addon().measureStep(...shaped(from), ...shaped(to), ...shaped(last), weights, sums);
  const [step, size, agreement] = sums;
  return { change: step === 0 ? 0 : Math.sqrt(step / size), turnedBack: agreement < 0 };
}
