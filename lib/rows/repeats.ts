// The one policy on equal rows, for leave-one-out, early stopping, calibration and folds.
//
// A fit is judged on rows like those that it will meet. Those are mostly new, so equal rows are held
// out together: a copy that stayed behind would make a model that memorises look perfect. But if the
// inputs can take only a few patterns, new rows repeat the known ones, and copies are held out one
// by one. Only the distinct rows and their total weights decide, so k copies act as a weight of k.

import { sum } from '../linalg/elementwise.js';
import type { AnyMatrix } from '../linalg/matrix.js';
import { takeRows, valueAt } from '../linalg/matrix.js';
import { thinRows } from '../linalg/sampling.js';
import { takeSparseColumns, usedColumns } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { groupRows, rowHashes } from './distinct.js';
import type { Rows } from './rows.js';
import { NO_TARGETS, weightsOf } from './rows.js';

/** More distinct rows than this are no small domain. */
export const MOST_PATTERNS = 2048;
/** With this many copies of each on average, rows are mostly repeats. */
const LEAST_COPIES = 2;
/** So few patterns are a domain of their own, if each is repeated at least as often. */
const FEW_PATTERNS = 32;
/** The share of all combinations of the inputs' values that rows drawn from them would show. */
const LEAST_COVERAGE = 0.85;
/** Copies of a row share its target. This many targets for each pattern show separate draws. */
const LEAST_TARGETS_PER_PATTERN = 1.25;

/** A number for each row, from 0 up to `count`, which is equal where their values are. */
interface Levels {
  readonly codes: Int32Array;
  readonly count: number;
}

function levelsOf(length: number, valueIn: (row: number) => number): Levels {
  const seen = new Map<number, number>();
  const codes = new Int32Array(length).map((_, i) => {
    const value = valueIn(i);
    if (!seen.has(value)) seen.set(value, seen.size);
    return seen.get(value) as number;
  });
  return { codes, count: seen.size };
}

/**
 * The number of values of each variable, until their product passes `mostCells`. Neighbouring
 * columns that restrict each other, as the columns of one category do, are one variable.
 */
function variableSizes(given: AnyMatrix, mostCells: number): number[] {
  const X =
    given instanceof SparseMatrix ? takeSparseColumns(given, usedColumns(given).columns) : given;
  const { rows, cols } = X;
  const sizes: number[] = [];
  let [variable, cells] = [levelsOf(rows, () => 0), 1];
  for (let k = 0; k < cols && cells * variable.count <= mostCells; k++) {
    // No further column changes that this variable is a measurement.
    if (variable.count > rows / 2) break;
    const [before, column] = [variable, levelsOf(rows, (i) => valueAt(X, i, k))];
    variable = levelsOf(rows, (i) => before.codes[i] * column.count + column.codes[i]);
    if (variable.count < before.count + column.count) continue;
    sizes.push(before.count);
    [variable, cells] = [column, cells * before.count];
  }
  return [...sizes, variable.count];
}

/** Whether the rows are many draws from a few patterns, which new rows will repeat. */
export function isSmallDomain(rows: Rows, groups = groupRows(rows, MOST_PATTERNS)): boolean {
  const [distinct, total] = [groups.indices.length, sum(groups.weights)];
  if (!groups.complete || distinct > MOST_PATTERNS || total < LEAST_COPIES * distinct) return false;
  const X = takeRows(rows.X, groups.indices);
  const patterns = new Set(rowHashes({ X, targets: NO_TARGETS, weights: null })).size;
  if (patterns <= Math.min(FEW_PATTERNS, total / patterns)) return true;
  const sizes = variableSizes(X, total);
  const cells = sizes.reduce((product, size) => product * size);
  // A variable with a value for nearly every pattern is a measurement.
  if (cells > total || sizes.some((size) => size > patterns / 2)) return false;
  return patterns >= LEAST_COVERAGE * cells || distinct >= LEAST_TARGETS_PER_PATTERN * patterns;
}

/**
 * For a method that counts its rows as evidence. If they are mostly copies, and not from a small
 * domain, the weights are scaled so that each distinct row counts once on average.
 */
export function withoutOversampling(rows: Rows): Rows {
  const groups = groupRows(rows);
  const copies = sum(groups.weights) / groups.weights.length;
  if (copies < LEAST_COPIES || groups.weights.length < 2 || isSmallDomain(rows, groups))
    return rows;
  return { ...rows, weights: weightsOf(rows).map((weight) => weight / copies) };
}

/** Distinct rows with weights of mean 1, so that a fixed penalty suits them. A small domain keeps its counts. */
export function withUnitWeights(rows: Rows): Rows {
  const mean = sum(weightsOf(rows)) / rows.X.rows;
  if (mean === 1 || isSmallDomain(rows)) return rows;
  return { ...rows, weights: weightsOf(rows).map((weight) => weight / mean) };
}

/** The weights of a random `fraction` of the rows. In a small domain, that fraction of every row. */
export type Thinning = (weights: Float64Array, fraction: number, seed: number) => Float64Array;

export function thinningOf(rows: Rows): Thinning {
  if (isSmallDomain(rows)) return (weights, fraction) => weights.map((weight) => fraction * weight);
  const hashes = rowHashes(rows);
  return (weights, fraction, seed) => thinRows(weights, hashes, fraction, seed);
}

/** The sets of rows that a split must keep on one side, in the order of their first rows. */
export function inseparableRows(rows: Rows): number[][] {
  if (isSmallDomain(rows)) return Array.from({ length: rows.X.rows }, (_, i) => [i]);
  const sets = new Map<number, number[]>();
  for (const [i, hash] of rowHashes(rows).entries())
    if (!sets.get(hash)?.push(i)) sets.set(hash, [i]);
  return [...sets.values()];
}
