// The target steps of the margin classifiers. Each changes its first argument, which has a column
// for each class.
import { addon } from './addon.js';
import { shaped } from './bindings.js';
import type { Dense } from './matrix.js';

/** Moves each row to the nearest with at least 1 for its class and at most 0 for the others. */
export function dragTargets(rows: Dense, labels: Int32Array): Dense {
  addon().dragTargets(...shaped(rows), labels);
  return rows;
}

/**
 * Moves each row to 1 + a for its class k and at most a for the others, with the shift a that
 * minimises the squared distance plus pull (a - centres[k])^2.
 */
export function shiftTargets(
  rows: Dense,
  labels: Int32Array,
  pull = 0,
  centres: Float64Array = new Float64Array(rows.cols),
): Dense {
  addon().shiftTargets(...shaped(rows), labels, pull, centres);
  return rows;
}

/**
 * Lowers the singular values of each class's rows by `threshold`, to no less than 0.
 * Returns the sum of all that remain.
 */
export function shrinkClassBlocks(
  rows: Dense,
  labels: Int32Array,
  weights: Float64Array | null,
  threshold: number,
): number {
  return addon().shrinkClassBlocks(...shaped(rows), labels, weights, threshold);
}

/** Shortens each row that is longer than `length`. */
export function clipRows(rows: Dense, length: number): Dense {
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
  from: Dense,
  to: Dense,
  last: Dense,
  weights: Float64Array | null,
): StepMeasures {
  const sums = new Float64Array(3);
  addon().measureStep(...shaped(from), ...shaped(to), ...shaped(last), weights, sums);
  const [step, size, agreement] = sums;
  return { change: step === 0 ? 0 : Math.sqrt(step / size), turnedBack: agreement < 0 };
}
