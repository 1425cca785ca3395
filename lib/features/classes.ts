// Summaries of the rows of each class.
import { addToRows, scaleColumns, scaleRows } from '../linalg/elementwise.js';
import { clone, type Dense } from '../linalg/matrix.js';
import { addProduct, product } from '../linalg/products.js';
import { columnMoments } from './moments.js';
import { type Rows, selectRows, targetMatrix } from './rows.js';

/** Each row's class index, for a method that only gets classes. */
export function labelsOf({ targets }: Rows): Int32Array {
  return targets.data as Int32Array;
}

/** The total weight of each class, or its weighted sum of `valueAt(row)`. */
export function classTotals(rows: Rows, valueAt: (row: number) => number = () => 1): Float64Array {
  const [labels, totals] = [labelsOf(rows), new Float64Array(rows.targets.width)];
  for (let i = 0; i < labels.length; i++)
    totals[labels[i]] += (rows.weights?.[i] ?? 1) * valueAt(i);
  return totals;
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
export function centreByClass(X: Dense, rows: Rows): Dense {
  addToRows(X, columnMoments(X, rows.weights).mean, -1);
  if (rows.targets.width < 2) return X;
  const members = targetMatrix(rows);
  const inverseSizes = classTotals(rows).map((size) => 1 / (size || 1));
  const shares = scaleColumns(scaleRows(clone(members), rows.weights), inverseSizes);
  return addProduct(X, members, product(shares, X, 'TN'), 'NN', -1);
}
