import type { ArrowTable } from '../../data/arrow.js';
import { type TableLike, toTable } from '../../data/in-memory.js';
import { type Table, takeTableRows } from '../../data/table.js';
import { invalidInput, UlmusError } from '../../errors.js';
import { isList, readAnyMatrix } from '../../linalg/input.js';
import { type AnyMatrix, Matrix, takeRows } from '../../linalg/matrix.js';
import { SparseMatrix } from '../../linalg/sparse-matrix.js';
import type { SplitOptions } from '../../option-types.js';
import { BOOLEAN, FRACTION, readOptions, rule } from '../../options.js';
import { runBlocking } from '../../slices.js';
import { type Target, targetColumns } from '../pipeline-rows.js';
import { holdOut, SPLIT_SEED, singleRows } from './folds.js';

export const SPLIT_RULES = {
  testFraction: rule(FRACTION, 0.25, 'the share of the rows to hold out'),
  stratify: rule(BOOLEAN, true, 'whether rows with the same y are split in that share too'),
  seed: SPLIT_SEED,
};

export interface Part<Features, Targets> {
  /** Of the kind that was given, except that an Arrow table gives a Table. */
  readonly X: Features extends ArrowTable ? Table : Features;
  readonly y: Targets;
  /** Which rows these are, in ascending order. */
  readonly rows: Int32Array;
}

/**
 * Holds out random rows, and the same share of each class. Rows keep their order.
 *
 * @param y a value for each row or, if X is a table, the name or position of its target column
 * @example
 * const { train, test } = trainTestSplit(X, y, { testFraction: 0.2 });
 * new ElmClassifier().fit(train.X, train.y).score(test.X, test.y);
 */
export function trainTestSplit<
  Features extends TableLike | readonly string[],
  Targets extends Target,
>(
  X: Features,
  y: Targets,
  options?: SplitOptions,
): { train: Part<Features, Targets>; test: Part<Features, Targets> } {
  const { testFraction, stratify, seed } = readOptions(SPLIT_RULES, options, 'trainTestSplit');
  const features = readFeatures(X);
  const count = countOf(features);
  const columns = targetColumns(y);
  const targets =
    columns.length > 0 ? runBlocking(toTable(features)).column(columns[0]) : readTargets(y, count);
  const strata = stratify && !(targets instanceof Matrix) ? targets : undefined;
  const { train, test } = holdOut(singleRows(count), testFraction, strata, seed);
  const part = (rows: Int32Array): Part<Features, Targets> => ({
    X: take(features, rows) as Part<Features, Targets>['X'],
    y: columns.length > 0 ? y : (take(targets, rows) as Targets),
    rows,
  });
  return { train: part(train), test: part(test) };
}

type RowSet = Table | AnyMatrix | ArrayLike<unknown>;

function countOf(rows: RowSet): number {
  return isList(rows) ? rows.length : rows.rows;
}

function readFeatures(X: unknown): RowSet {
  if (Array.isArray(X)) return X;
  const isMatrix = X instanceof Matrix || X instanceof SparseMatrix;
  return isMatrix ? runBlocking(readAnyMatrix('X', X)) : runBlocking(toTable(X));
}

function readTargets(y: unknown, count: number): Matrix | ArrayLike<unknown> {
  if (!(y instanceof Matrix || isList(y)))
    throw invalidInput('y', "a value for each row, or a column's name", y);
  if (countOf(y) === count) return y;
  throw new UlmusError('INVALID_INPUT', `y has ${countOf(y)} rows, but X has ${count}`);
}

function take(rows: RowSet, indices: Int32Array): RowSet {
  if (rows instanceof Matrix || rows instanceof SparseMatrix) return takeRows(rows, indices);
  if (!isList(rows)) return takeTableRows(rows, indices);
  const type = (Array.isArray(rows) ? Array : rows.constructor) as ArrayConstructor;
  return type.from(Array.from(indices, (i) => rows[i]));
}
