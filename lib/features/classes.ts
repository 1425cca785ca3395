// Summaries of the rows of each class.
import { addToRows, scaleColumns, scaleRows } from '../linalg/elementwise.js';
import { clone, type Matrix64 } from '../linalg/matrix.js';
import { addProduct, product } from '../linalg/products.js';
import { type Rows, selectRows, targetMatrix, weightByClass } from '../rows/rows.js';
import { columnMoments } from './moments.js';

/** Each row's class index, for a method that only gets classes. */
export function labelsOf({ targets }: Rows): Int32Array {
  return targets.data as Int32Array;
}

/** A copy with each class's rows together, and the `[begin, end]` of each class that has any. */
export function sortByClass(rows: Rows): { rows: Rows; ranges: [number, number][] } {
  const members = Array.from({ length: rows.targets.width }, (): number[] => []);
  for (const [i, label] of labelsOf(rows).entries()) members[label].push(i);
  const ranges: [number, number][] = [];
  for (const { length } of members) {
    const begin = ranges.at(-1)?.[1] ?? 0;
    if (length > 0) ranges.push([begin, begin + length]);
  }
  return { rows: selectRows(rows, members.flat()), ranges };
}

/** Subtracts from each row of X, in place, the mean of its class. Without labels, there is one. */
export function centreByClass(X: Matrix64, rows: Rows): Matrix64 {
  addToRows(X, columnMoments(X, rows.weights).mean, -1);
  if (rows.targets.width < 2) return X;
  const members = targetMatrix(rows);
  const inverseSizes = weightByClass(rows).map((size) => 1 / (size || 1));
  const shares = scaleColumns(scaleRows(clone(members), rows.weights), inverseSizes);
  return addProduct(X, members, product(shares, X, 'TN'), 'NN', -1);
}
