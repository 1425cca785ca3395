// Which columns of a SparseMatrix are used, and copies with other columns.

import { addon } from './addon.js';
import { compressed } from './bindings.js';
import type { Matrix } from './matrix.js';
import { allocate } from './memory.js';
import type { SparseMatrix } from './sparse-matrix.js';
import { blankSparse, SparseWriter } from './sparse-rows.js';

/** The columns that hold a value in a row of positive weight, each with the weight of those rows. */
export function usedColumns(
  X: SparseMatrix,
  weights: Float64Array | null = null,
): { columns: Int32Array; totals: Float64Array } {
  const most = Math.min(X.cols, X.values.length);
  const [columns, totals] = [allocate(Int32Array, most), allocate(Float64Array, most)];
  const count = addon().usedColumns(...compressed(X), weights, columns, totals);
  return { columns: columns.slice(0, count), totals: totals.slice(0, count) };
}

/** For each stored value, the place of its column among the ascending `listed`, or -1. */
export function placesAmong(listed: Int32Array, X: SparseMatrix): Int32Array {
  const places = allocate(Int32Array, X.columns.length);
  addon().findListed(listed, X.columns, places);
  return places;
}

/** A copy of the listed columns, which must ascend. */
export function takeSparseColumns(X: SparseMatrix, listed: Int32Array): SparseMatrix {
  return moveValues(X, placesAmong(listed, X), listed.length);
}

/** A copy of `cols` columns, with each stored value in the column that `places` gives, or gone for -1. */
export function moveValues(X: SparseMatrix, places: Int32Array, cols: number): SparseMatrix {
  const { starts, values } = X;
  const writer = new SparseWriter(X.rows, cols, values.length);
  for (let i = 0; i < X.rows; i++) {
    const kept: number[] = [];
    for (let p = starts[i]; p < starts[i + 1]; p++) if (places[p] >= 0) kept.push(p);
    for (const p of kept.sort((a, b) => places[a] - places[b])) writer.add(places[p], values[p]);
    writer.endRow();
  }
  return writer.finish();
}

export function transposeSparse({
  rows,
  cols,
  starts,
  columns,
  values,
}: SparseMatrix): SparseMatrix {
  const result = blankSparse(cols, rows, values.length);
  for (const k of columns) result.starts[k + 1]++;
  for (let k = 0; k < cols; k++) result.starts[k + 1] += result.starts[k];
  const next = result.starts.slice();
  for (let i = 0; i < rows; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const at = next[columns[p]]++;
      [result.columns[at], result.values[at]] = [i, values[p]];
    }
  }
  return result;
}

/** The two side by side. */
export function afterDenseColumns({ cols, data }: Matrix, X: SparseMatrix): SparseMatrix {
  if (cols === 0) return X;
  const writer = new SparseWriter(X.rows, cols + X.cols, X.values.length + data.length);
  for (let i = 0; i < X.rows; i++) {
    for (let k = 0; k < cols; k++) writer.add(k, data[i * cols + k]);
    for (let p = X.starts[i]; p < X.starts[i + 1]; p++)
      writer.add(cols + X.columns[p], X.values[p]);
    writer.endRow();
  }
  return writer.finish();
}

/** The columns in which `shift` is not 0. */
export function shiftedColumns(shift: Float64Array): number[] {
  const columns: number[] = [];
  for (let k = 0; k < shift.length; k++) if (shift[k] !== 0) columns.push(k);
  return columns;
}

/** (X - shift) * factor, which fills in the `shifted` columns alone. */
export function scaleSparse(
  X: SparseMatrix,
  { shift, factor }: { shift: Float64Array; factor?: Float64Array },
  shifted = shiftedColumns(shift),
): SparseMatrix {
  const { starts, columns, values } = X;
  const writer = new SparseWriter(X.rows, X.cols, values.length + X.rows * shifted.length);
  const add = (k: number, value: number): void => writer.add(k, value * (factor ? factor[k] : 1));
  for (let i = 0; i < X.rows; i++) {
    let p = starts[i];
    const end = starts[i + 1];
    for (const k of shifted) {
      for (; p < end && columns[p] < k; p++) add(columns[p], values[p]);
      add(k, (p < end && columns[p] === k ? values[p++] : 0) - shift[k]);
    }
    for (; p < end; p++) add(columns[p], values[p]);
    writer.endRow();
  }
  return writer.finish();
}
