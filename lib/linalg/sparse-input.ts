// Says what is wrong with a caller's SparseMatrix, whose arrays may have changed since it was made.
import { invalidInput } from '../errors.js';
import { inSlices, type Sliced } from '../slices.js';
import { SparseMatrix } from './sparse-matrix.js';
import { blankSparse } from './sparse-rows.js';

/** The same arrays, checked. */
export function* readSparse(name: string, given: SparseMatrix): Sliced<SparseMatrix> {
  const X = new SparseMatrix(given.rows, given.cols, given);
  const { rows, cols, starts, columns } = X;
  if (starts[0] !== 0 || starts[rows] !== columns.length) {
    const expected = `0 and ${columns.length}, the number of values`;
    throw invalidInput(`The first and last starts of ${name}`, expected, [starts[0], starts[rows]]);
  }
  yield* inSlices(rows, 1 + columns.length / rows, (begin, end) => {
    for (let i = begin; i < end; i++) {
      if (starts[i + 1] < starts[i] || starts[i + 1] > columns.length) {
        const expected = `from ${starts[i]} to ${columns.length}`;
        throw invalidInput(`The start of ${name} at row ${i + 1}`, expected, starts[i + 1]);
      }
      for (let p = starts[i], last = -1; p < starts[i + 1]; last = columns[p++]) {
        if (columns[p] > last && columns[p] < cols) continue;
        const expected = `from 0 to ${cols - 1}, and above the one before it`;
        throw invalidInput(`A column of ${name} at row ${i}`, expected, columns[p]);
      }
    }
  });
  return X;
}

export function* copySparse(X: SparseMatrix): Sliced<SparseMatrix> {
  const copy = blankSparse(X.rows, X.cols, X.values.length);
  for (const part of ['starts', 'columns', 'values'] as const) {
    yield* inSlices(copy[part].length, 1, (begin, end) => {
      copy[part].set(X[part].subarray(begin, end), begin);
    });
  }
  return copy;
}
