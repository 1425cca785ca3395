import {
  choleskyInPlace,
  inverseNormEstimate,
  solveCholesky,
  solveTriangular,
} from '../../linalg/decompositions.js';
import { rowDots } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import {
  clone,
  columnRange,
  diagonalOf,
  joinColumns,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { mirror } from '../../linalg/products.js';
/** Writes the lower triangle of the matrix to be factored at a ridge, over the last factor. */
export type Fill = (ridge: number) => Matrix64;

/** S + ridge I in the memory of S: the upper triangle keeps S while the lower one is factored. */
export function plusIdentity(lower: Matrix64): Fill {
  const [square, diagonal] = [mirror(lower, 'lower'), diagonalOf(lower)];
  let used = false;
  return (ridge) => {
    if (used) mirror(square, 'upper');
    used = true;
    for (const [i, value] of diagonal.entries()) square.data[i * (square.cols + 1)] = value + ridge;
    return square;
  };
}

/** Factors a symmetric matrix for one ridge after another. The other methods use the last factor. */
export class ShiftedCholesky {
  readonly #fill: Fill;
  #last: { ridge: number; lower: Matrix64; succeeded: boolean; inverseNorm?: number } | undefined;

  constructor(fill: Fill) {
    this.#fill = fill;
  }

  /** Whether the matrix is positive definite at this ridge. */
  factor(ridge: number): boolean {
    if (ridge !== this.#last?.ridge) {
      const lower = this.shifted(ridge);
      this.#last = { ridge, lower, succeeded: choleskyInPlace(lower) === 0 };
    }
    return this.#last.succeeded;
  }

  /** The matrix at this ridge, in place of the factor. */
  shifted(ridge: number): Matrix64 {
    this.#last = undefined;
    return this.#fill(ridge);
  }

  /** The matrix whose lower triangle holds the factor. */
  get lower(): Matrix64 {
    return this.#last?.lower as Matrix64;
  }

  /** Whether the factor is a float32 one, whose solutions are refined. */
  get refined(): boolean {
    return false;
  }

  /** An estimate of the 1-norm of the inverse. One over it bounds the least eigenvalue from below. */
  inverseNorm(): number {
    const last = this.#last ?? { inverseNorm: undefined };
    last.inverseNorm ??= inverseNormEstimate(this.lower);
    return last.inverseNorm;
  }

  /** The inverse times each row, as a new matrix. */
  solve(rows: Matrix64): Matrix64 {
    return solveCholesky(this.lower, clone(rows));
  }

  /**
   * As `solve`, for each leading block of S whose order is listed, with zeros for the rest.
   * Its factor is the leading block of the factor, so all share the forward substitution.
   */
  solveLeading(rows: Matrix64, orders: readonly number[]): Matrix64[] {
    const halfway = solveTriangular(this.lower, clone(rows));
    return orders.map((order) => {
      const factor =
        order < rows.cols ? columnRange(rowRange(this.lower, 0, order), 0, order) : this.lower;
      const leading = solveTriangular(factor, columnRange(halfway, 0, order), 'T');
      return joinColumns([leading, zeros(rows.rows, rows.cols - order)]);
    });
  }

  /** v' inverse v for each row v. Overwrites `rows`. */
  inverseQuadratics(rows: Matrix64): Float64Array {
    return rowDots(solveTriangular(this.lower, rows));
  }
}
