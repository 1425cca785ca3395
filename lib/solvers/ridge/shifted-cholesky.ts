import type { FloatData } from '../../linalg/bindings.js';
import {
  choleskyInPlace,
  inverseNormEstimate,
  solveTriangular,
} from '../../linalg/decompositions.js';
import { rowDots, rowSumNorm } from '../../linalg/elementwise.js';
import {
  clone,
  columnRange,
  diagonalOf,
  joinColumns,
  type Matrix,
  type Matrix64,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { mirror } from '../../linalg/products.js';

/** Estimates of the 1-norm condition number and, from below, of the least eigenvalue. */
export interface Conditioning {
  readonly condition: number;
  readonly leastEigenvalue: number;
}

/**
 * Factors S + ridge I for one ridge after another, in the memory of S:
 * the factor takes the lower triangle while the upper one keeps S.
 */
export class ShiftedCholesky {
  readonly #matrix: Matrix64;
  readonly #diagonal: Float64Array;
  readonly #norm: number;
  #ridge: number | undefined;
  #succeeded = false;

  /** Takes over `lower`, whose lower triangle holds the symmetric S. */
  constructor(lower: Matrix64) {
    this.#matrix = mirror(lower, 'lower');
    this.#diagonal = diagonalOf(lower);
    this.#norm = rowSumNorm(lower);
  }

  /** Whether S + ridge I is positive definite. If so, the other methods use its factor. */
  factor(ridge: number): boolean {
    if (ridge !== this.#ridge) {
      this.#succeeded = choleskyInPlace(this.shifted(ridge)) === 0;
      this.#ridge = ridge;
    }
    return this.#succeeded;
  }

  /** The matrix whose lower triangle holds the factor. */
  get lower(): Matrix64 {
    return this.#matrix;
  }

  /** S + ridge I, in place of the factor. */
  shifted(ridge: number): Matrix64 {
    const { data, cols } = this.#ridge === undefined ? this.#matrix : mirror(this.#matrix, 'upper');
    this.#ridge = undefined;
    for (let i = 0; i < cols; i++) data[i * (cols + 1)] = this.#diagonal[i] + ridge;
    return this.#matrix;
  }

  /** Whether the current factor is a float32 one, whose solutions are refined. */
  get refined(): boolean {
    return false;
  }

  conditioning(): Conditioning {
    return this.conditioningOf(this.#matrix, this.#ridge ?? 0);
  }

  protected conditioningOf(factor: Matrix<FloatData>, ridge: number): Conditioning {
    const inverseNorm = inverseNormEstimate(factor);
    return { condition: (this.#norm + ridge) * inverseNorm, leastEigenvalue: 1 / inverseNorm };
  }

  /** inverse(S + ridge I) v for each row v, as a new matrix. */
  solve(rows: Matrix64): Matrix64 {
    return solveTriangular(this.#matrix, solveTriangular(this.#matrix, clone(rows)), 'T');
  }

  /**
   * As `solve`, for each leading block of S whose order is listed, with zeros for the rest.
   * Its factor is the leading block of the factor, so all share the forward substitution.
   */
  solveLeading(rows: Matrix64, orders: readonly number[]): Matrix64[] {
    const halfway = solveTriangular(this.#matrix, clone(rows));
    return orders.map((order) => {
      const factor =
        order < rows.cols ? columnRange(rowRange(this.#matrix, 0, order), 0, order) : this.#matrix;
      const leading = solveTriangular(factor, columnRange(halfway, 0, order), 'T');
      return joinColumns([leading, zeros(rows.rows, rows.cols - order)]);
    });
  }

  /** v' inverse(S + ridge I) v for each row v. Overwrites `rows`. */
  inverseQuadratics(rows: Matrix64): Float64Array {
    return rowDots(solveTriangular(this.#matrix, rows));
  }
}
