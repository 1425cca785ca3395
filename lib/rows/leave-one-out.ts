// The rows on which a fit is judged by leaving them out.
//
// Equal rows leave together: a copy left behind would vouch for its twin, and a weight of 2
// must act as a doubled row. A sample takes the least hashes, so row order plays no part.

import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { type Matrix64, rowBlocks, zeros } from '../linalg/matrix.js';
import { classIndices, NO_TARGETS, type Rows, selectRows, sliceRows } from './rows.js';

export interface LeaveOneOutSample {
  readonly source: Rows;
  /** One row of `source` for each group of equal rows. */
  readonly indices: Int32Array;
  /** The total weight of each group. */
  readonly weights: Float64Array;
  /** False if the rows are mostly repeats. New rows will then be too, so one copy leaves alone. */
  readonly together: boolean;
  /** Whether every row is in some group. */
  readonly complete: boolean;
}

interface Group {
  readonly first: number;
  count: number;
  weight: number;
}

const MOST_COPIES_ON_AVERAGE = 4;
const ROWS_PER_PASS = 2 ** 16;

/**
 * A number from 0 to 1 for each row with its target. A class only breaks ties between equal rows,
 * so their order stays as it is when a stream brings a new label and the classes are renumbered.
 */
export function rowHashes({ X, targets }: Rows, hashes = new Float64Array(X.rows)): Float64Array {
  const labels = classIndices(targets);
  const { width, data } = labels ? NO_TARGETS : targets;
  addon().hashRows(...shaped(X), width, data, hashes);
  if (!labels) return hashes;
  for (let i = 0; i < X.rows; i++) {
    hashes[i] = (hashes[i] + 2 ** -53) * (1 - (labels[i] + 1) * 2 ** -50);
  }
  return hashes;
}

export function leaveTogether(rows: number, groups: number): boolean {
  return rows / groups <= MOST_COPIES_ON_AVERAGE;
}

/** All groups of `source`, or a sample of `size` if there are more. */
export function drawSample(source: Rows, size: number): LeaveOneOutSample {
  let groups = new Map<number, Group>();
  let limit = Infinity;
  const keepLeast = (): void => {
    const sorted = [...groups].sort(([a], [b]) => a - b);
    if (sorted.length > size) limit = sorted[size][0];
    groups = new Map(sorted.slice(0, size));
  };
  for (let begin = 0; begin < source.X.rows; begin += ROWS_PER_PASS) {
    const block = sliceRows(source, begin, Math.min(begin + ROWS_PER_PASS, source.X.rows));
    rowHashes(block).forEach((hash, i) => {
      const weight = block.weights?.[i] ?? 1;
      if (hash >= limit || weight === 0) return;
      const group = groups.get(hash) ?? { first: begin + i, count: 0, weight: 0 };
      group.count += 1;
      group.weight += weight;
      if (groups.set(hash, group).size > 2 * size) keepLeast();
    });
  }
  keepLeast();
  const kept = [...groups.values()];
  const rows = kept.reduce((total, { count }) => total + count, 0);
  return {
    source,
    indices: Int32Array.from(kept, ({ first }) => first),
    weights: Float64Array.from(kept, ({ weight }) => weight),
    together: leaveTogether(rows, kept.length),
    complete: limit === Infinity,
  };
}

export interface SampleBlock {
  readonly rows: Rows;
  readonly indices: Int32Array;
  /** The weight that leaves the fit with each row. */
  readonly leftOutWeights: Float64Array;
}

/** Stacks a value for each output from blocks of the sample, whose work takes `width` a row. */
export function mapSample(
  sample: LeaveOneOutSample,
  width: number,
  map: (block: SampleBlock) => Matrix64,
): Matrix64 {
  const { source, together } = sample;
  const result = zeros(sample.indices.length, source.targets.width);
  for (const [begin, end] of rowBlocks(result.rows, Math.max(width, source.X.cols))) {
    const indices = sample.indices.subarray(begin, end);
    const leftOutWeights = together
      ? sample.weights.subarray(begin, end)
      : Float64Array.from(indices, (i) => source.weights?.[i] ?? 1);
    const block = map({ rows: selectRows(source, indices), indices, leftOutWeights });
    result.data.set(block.data, begin * result.cols);
  }
  return result;
}
