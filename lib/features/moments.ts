import { addon } from '../linalg/addon.js';
import { compressed, shaped } from '../linalg/bindings.js';
import { type AnyMatrix, clone, type Matrix64, row, zeros } from '../linalg/matrix.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';

/** Weighted summaries of each column. */
export interface Moments {
  readonly mean: Float64Array;
  readonly deviation: Float64Array;
  readonly least: Float64Array;
  readonly greatest: Float64Array;
}

/** Running sums, laid out as ColumnSumRow in native/kernels/columns.h. */
export interface ColumnSums {
  readonly sums: Matrix64;
  weight: number;
}

export function createColumnSums(columns: number): ColumnSums {
  return { sums: zeros(5, columns), weight: 0 };
}

export function addColumnSums(total: ColumnSums, X: AnyMatrix, weights: Float64Array | null): void {
  const rest = [weights, total.weight, ...shaped(total.sums)] as const;
  total.weight =
    X instanceof SparseMatrix
      ? addon().addSparseColumnSums(...compressed(X), ...rest)
      : addon().addColumnSums(...shaped(X), ...rest);
}

export function momentsOf({ sums, weight }: ColumnSums): Moments {
  const [origin, sum, squares, least, greatest] = rowsOf(clone(sums));
  const deviation = squares.map((square, k) => {
    const variance = square / weight - (sum[k] / weight) ** 2;
    // Half the range stands in where the squares overflow or vanish.
    return variance > 0 && variance < Infinity
      ? Math.sqrt(variance)
      : greatest[k] / 2 - least[k] / 2;
  });
  return { mean: origin.map((value, k) => value + sum[k] / weight), deviation, least, greatest };
}

export function columnMoments(X: AnyMatrix, weights: Float64Array | null): Moments {
  const total = createColumnSums(X.cols);
  addColumnSums(total, X, weights);
  return momentsOf(total);
}

/** New sums of the rows of both, with the weights of the second multiplied by `scale`. */
export function mergeColumnSums(first: ColumnSums, second: ColumnSums, scale = 1): ColumnSums {
  const weight = scale * second.weight;
  const sums = clone(first.weight > 0 ? first.sums : second.sums);
  const [origin, sum, squares, least, greatest] = rowsOf(sums);
  if (!(first.weight > 0)) for (const values of [sum, squares]) values.fill(0);
  const [otherOrigin, otherSum, otherSquares, otherLeast, otherGreatest] = rowsOf(second.sums);
  for (let k = 0; weight > 0 && k < sums.cols; k++) {
    const move = otherOrigin[k] - origin[k];
    sum[k] += scale * otherSum[k] + weight * move;
    squares[k] += scale * (otherSquares[k] + 2 * move * otherSum[k]) + weight * move * move;
    least[k] = Math.min(least[k], otherLeast[k]);
    greatest[k] = Math.max(greatest[k], otherGreatest[k]);
  }
  return { sums, weight: first.weight + weight };
}

function rowsOf(sums: Matrix64): Float64Array[] {
  return [0, 1, 2, 3, 4].map((i) => row(sums, i));
}
