// The rows on which a fit is judged by leaving them out in turn.

import type { Matrix64 } from '../linalg/matrix.js';
import { rowBlocks, zeros } from '../linalg/matrix.js';
import type { RowGroups } from './distinct.js';
import { groupRows } from './distinct.js';
import { isSmallDomain, MOST_PATTERNS } from './repeats.js';
import type { Rows } from './rows.js';
import { selectRows } from './rows.js';

export interface LeaveOneOutSample extends RowGroups {
  /** What `indices` point into. */
  readonly rows: Rows;
  /** The weight that leaves the fit with each group: all of it, or one copy in a small domain. */
  readonly leaving: Float64Array;
}

/** Leaving a row out costs order^2, so small systems can afford more rows. */
export function leaveOneOutSize(order: number, selecting: boolean): number {
  const [budget, least, most] = selecting ? [4e9, 2048, 20_000] : [2e8, 512, 2048];
  return Math.min(Math.max(Math.ceil(budget / order ** 2), least), most);
}

/** @param sampled whether `rows` are themselves only a sample */
export function drawSample(rows: Rows, size: number, sampled = false): LeaveOneOutSample {
  const groups = groupRows(rows, Math.max(size, MOST_PATTERNS));
  const [indices, weights] = [groups.indices.subarray(0, size), groups.weights.subarray(0, size)];
  const oneByOne = !sampled && isSmallDomain(rows, groups);
  return {
    rows,
    indices,
    weights,
    leaving: oneByOne ? weights.map((weight) => Math.min(weight, 1)) : weights,
    complete: !sampled && groups.complete && groups.indices.length <= size,
  };
}

/** As many of the first groups as weigh no more than `mostWeight` together. */
export function firstGroups(sample: LeaveOneOutSample, mostWeight: number): LeaveOneOutSample {
  const { rows, indices, weights, leaving } = sample;
  let count = 0;
  for (let total = weights[0]; total <= mostWeight; total += weights[count]) count++;
  return {
    rows,
    indices: indices.subarray(0, count),
    weights: weights.subarray(0, count),
    leaving: leaving.subarray(0, count),
    complete: sample.complete && count === indices.length,
  };
}

/** The rows of the sample, with no columns and no weights. */
export function sampleTargets({ rows, indices }: LeaveOneOutSample): Rows {
  return selectRows({ X: zeros(rows.X.rows, 0), targets: rows.targets, weights: null }, indices);
}

/** Stacks a value for each output from blocks of the sample, whose work takes `width` a row. */
export function mapSample(
  { rows, indices, leaving }: LeaveOneOutSample,
  width: number,
  map: (block: Rows, leaving: Float64Array) => Matrix64,
): Matrix64 {
  const result = zeros(indices.length, rows.targets.width);
  for (const [begin, end] of rowBlocks(result.rows, Math.max(width, rows.X.cols))) {
    const block = map(selectRows(rows, indices.subarray(begin, end)), leaving.subarray(begin, end));
    result.data.set(block.data, begin * result.cols);
  }
  return result;
}
