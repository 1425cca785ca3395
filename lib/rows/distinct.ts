// Groups of equal rows. A group with its total weight stands for all of its rows in a fit.
//
// Groups are ordered by a hash of their values. That order looks random, so its first groups are a
// fair sample, and the same one however the rows were ordered or split.

import { addon } from '../linalg/addon.js';
import { compressed, shaped } from '../linalg/bindings.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import type { Rows } from './rows.js';
import { classIndices, NO_TARGETS, selectRows, sliceRows } from './rows.js';

export interface RowGroups {
  /** The first row of each group, in the order of their hashes. */
  readonly indices: Int32Array;
  /** The total weight of each group. */
  readonly weights: Float64Array;
  /** Whether every row is in one of these groups. */
  readonly complete: boolean;
}

interface Group {
  readonly first: number;
  weight: number;
}

const ROWS_PER_PASS = 2 ** 16;

/**
 * A number from 0 to 1 for each row with its target. A class only breaks ties between equal rows,
 * so their order stays as it is when a stream brings a new label and the classes are renumbered.
 */
export function rowHashes({ X, targets }: Rows, hashes = new Float64Array(X.rows)): Float64Array {
  const labels = classIndices(targets);
  const { width, data } = labels ? NO_TARGETS : targets;
  if (X instanceof SparseMatrix) addon().hashSparseRows(...compressed(X), width, data, hashes);
  else addon().hashRows(...shaped(X), width, data, hashes);
  if (!labels) return hashes;
  for (let i = 0; i < X.rows; i++) {
    hashes[i] = (hashes[i] + 2 ** -53) * (1 - (labels[i] + 1) * 2 ** -50);
  }
  return hashes;
}

/** All groups of `rows`, or the first `size` if there are more. */
export function groupRows(rows: Rows, size = Infinity): RowGroups {
  const groups = new Map<number, Group>();
  let limit = Infinity;
  /** Drops all but the first groups, and gives the hashes of those in order. */
  const keepFirst = (): Float64Array => {
    const hashes = new Float64Array([...groups.keys()]).sort();
    if (hashes.length > size) limit = hashes[size];
    for (let g = size; g < hashes.length; g++) groups.delete(hashes[g]);
    return hashes.subarray(0, size);
  };
  for (let begin = 0; begin < rows.X.rows; begin += ROWS_PER_PASS) {
    const block = sliceRows(rows, begin, Math.min(begin + ROWS_PER_PASS, rows.X.rows));
    rowHashes(block).forEach((hash, i) => {
      const weight = block.weights?.[i] ?? 1;
      if (hash >= limit || weight === 0) return;
      const group = groups.get(hash);
      if (group) group.weight += weight;
      else if (groups.set(hash, { first: begin + i, weight }).size > 2 * size) keepFirst();
    });
  }
  const hashes = keepFirst();
  const [indices, weights] = [new Int32Array(hashes.length), new Float64Array(hashes.length)];
  for (let g = 0; g < hashes.length; g++) {
    const { first, weight } = groups.get(hashes[g]) as Group;
    indices[g] = first;
    weights[g] = weight;
  }
  return { indices, weights, complete: limit === Infinity };
}

/** A copy of one row of each group, with the group's weight. */
export function rowsOfGroups(rows: Rows, { indices, weights }: Omit<RowGroups, 'complete'>): Rows {
  return { ...selectRows(rows, indices), weights };
}

/** The same fit with no row repeated. Samples come from the end, where leaving out is cheapest. */
export function distinctRows(rows: Rows): Rows {
  const { indices, weights } = groupRows(rows);
  return rowsOfGroups(rows, { indices: indices.reverse(), weights: weights.reverse() });
}

/** A fair sample of rows that `distinctRows` gave. */
export function lastRows(distinct: Rows, count: number): Rows {
  return sliceRows(distinct, Math.max(distinct.X.rows - count, 0), distinct.X.rows);
}
