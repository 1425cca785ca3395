// Views and copies of the rows of a SparseMatrix.
import { UlmusError } from '../errors.js';
import { allocate } from './memory.js';
import { SparseMatrix } from './sparse-matrix.js';

/** Room for `stored` values, with every row empty. */
export function blankSparse(rows: number, cols: number, stored: number): SparseMatrix {
  if (stored >= 2 ** 31)
    throw new UlmusError('OUT_OF_MEMORY', `A SparseMatrix cannot hold ${stored} values`);
  return new SparseMatrix(rows, cols, {
    starts: allocate(Int32Array, rows + 1),
    columns: allocate(Int32Array, stored),
    values: allocate(Float64Array, stored),
  });
}

/** Fills a SparseMatrix from left to right and top to bottom. */
export class SparseWriter {
  #matrix: SparseMatrix;
  #row = 0;
  #stored = 0;

  /** @param expected how many values to make room for at first */
  constructor(rows: number, cols: number, expected = rows) {
    this.#matrix = blankSparse(rows, cols, expected);
  }

  /** A 0 is not stored. */
  add(column: number, value: number): void {
    if (value === 0) return;
    if (this.#stored === this.#matrix.values.length) this.#grow();
    this.#matrix.columns[this.#stored] = column;
    this.#matrix.values[this.#stored++] = value;
  }

  endRow(): void {
    this.#matrix.starts[++this.#row] = this.#stored;
  }

  finish(): SparseMatrix {
    return sparseRowRange(this.#matrix, 0, this.#row);
  }

  #grow(): void {
    const earlier = this.#matrix;
    this.#matrix = blankSparse(earlier.rows, earlier.cols, 2 * this.#stored + 16);
    for (const part of ['starts', 'columns', 'values'] as const)
      this.#matrix[part].set(earlier[part]);
  }
}

/** It shares the columns and values of `X`. */
export function sparseRowRange(X: SparseMatrix, begin: number, end: number): SparseMatrix {
  const [first, last] = [X.starts[begin], X.starts[end]];
  return new SparseMatrix(end - begin, X.cols, {
    starts: X.starts.subarray(begin, end + 1).map((start) => start - first),
    columns: X.columns.subarray(first, last),
    values: X.values.subarray(first, last),
  });
}

export function takeSparseRows(X: SparseMatrix, indices: ArrayLike<number>): SparseMatrix {
  const { starts, columns, values } = X;
  const rows = Int32Array.from(indices);
  const stored = rows.reduce((total, i) => total + starts[i + 1] - starts[i], 0);
  const taken = blankSparse(rows.length, X.cols, stored);
  rows.forEach((i, row) => {
    const at = taken.starts[row];
    taken.columns.set(columns.subarray(starts[i], starts[i + 1]), at);
    taken.values.set(values.subarray(starts[i], starts[i + 1]), at);
    taken.starts[row + 1] = at + starts[i + 1] - starts[i];
  });
  return taken;
}

/** Copies `from` over the rows of `to` from `first` on, which must have room for its values. */
export function writeSparseRows(to: SparseMatrix, first: number, from: SparseMatrix): void {
  const at = to.starts[first];
  to.columns.set(from.columns, at);
  to.values.set(from.values, at);
  for (let i = 1; i <= from.rows; i++) to.starts[first + i] = at + from.starts[i];
}

/** A copy of the parts, one below another. */
export function stackSparseRows(parts: readonly SparseMatrix[]): SparseMatrix {
  const total = (sizeOf: (part: SparseMatrix) => number): number =>
    parts.reduce((sum, part) => sum + sizeOf(part), 0);
  const [rows, stored] = [total((part) => part.rows), total((part) => part.values.length)];
  const stacked = blankSparse(rows, parts[0].cols, stored);
  let first = 0;
  for (const part of parts) {
    writeSparseRows(stacked, first, part);
    first += part.rows;
  }
  return stacked;
}

/** The value in row i and column k. */
export function sparseValueAt(
  { starts, columns, values }: SparseMatrix,
  i: number,
  k: number,
): number {
  let low = starts[i];
  for (let high = starts[i + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < k) low = middle + 1;
    else high = middle;
  }
  return low < starts[i + 1] && columns[low] === k ? values[low] : 0;
}
