// What callers pass as X, in the form that a method takes.

import { countNgrams, NGRAM_COLUMNS } from '../features/ngrams.js';
import { copyMatrix, readAnyMatrix } from '../linalg/input.js';
import { type AnyMatrix, asDense, asSparse } from '../linalg/matrix.js';
import { takeSparseColumns, usedColumns } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import type { Rows } from '../rows/rows.js';
import type { Sliced } from '../slices.js';
import type { Method } from './method.js';

/** Of sparse rows that are wider than this, a fit keeps only the columns that hold a value. */
const MOST_COLUMNS_KEPT_EMPTY = 200_000;

/** @param copy whether the result must share no memory with X */
export function readInputs({ takes }: Method, X: unknown, copy = false): Sliced<AnyMatrix> {
  // A pipeline has counted the n-grams of its texts already.
  const isCounts = X instanceof SparseMatrix && X.cols === NGRAM_COLUMNS;
  if (takes === 'texts' && !isCounts) return countNgrams(X);
  return (copy ? copyMatrix : readAnyMatrix)('X', X);
}

/** A dense copy of sparse rows, if the method needs one. */
export function inputsFor({ takes }: Method, X: AnyMatrix): AnyMatrix {
  return takes ? X : asDense(X);
}

/** The columns to learn from; undefined for all. An online method may yet meet the others. */
export function columnsToKeep({ takes, online }: Method, rows: Rows): Int32Array | undefined {
  const { X, weights } = rows;
  if (takes !== 'sparse rows' || online) return undefined;
  if (!(X instanceof SparseMatrix) || X.cols <= MOST_COLUMNS_KEPT_EMPTY) return undefined;
  const { columns } = usedColumns(X, weights);
  return columns.length > 0 ? columns : Int32Array.of(0);
}

export function keepColumns(X: AnyMatrix, columns: Int32Array | undefined): AnyMatrix {
  return columns ? takeSparseColumns(asSparse(X), columns) : X;
}
