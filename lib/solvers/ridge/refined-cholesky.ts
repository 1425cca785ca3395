import {
  choleskyInPlace,
  inverseNormEstimate,
  solveCholesky,
  solveTriangular,
} from '../../linalg/decompositions.js';
import { addScaled, rowDots } from '../../linalg/elementwise.js';
import { clone, Matrix, type Matrix64, toMatrix64, zeros } from '../../linalg/matrix.js';
import { allocate } from '../../linalg/memory.js';
import { addProduct, copyLower } from '../../linalg/products.js';
import type { Fill } from './shifted-cholesky.js';
import { ShiftedCholesky } from './shifted-cholesky.js';

type Single = Matrix<Float32Array>;

/** The relative error at which refinement ends: a float64 factor's, at a condition number of 1e9. */
const TOLERANCE = 1e-7;
/** Slower progress than this shows a factor too coarse to be worth keeping. */
const WORST_CONTRACTION = 1 / 8;

/**
 * Factors in float32, in half the time, and refines solutions against the float64 matrix.
 * Where refinement stalls, it is the float64 factor of its base class.
 */
export class RefinedCholesky extends ShiftedCholesky {
  readonly #rightSides: Matrix64;
  readonly #single: Single;
  #ridge: number | undefined;
  #current: { shifted: Matrix64; solutions: Matrix64 } | undefined;

  /** `fill` must give both triangles. A float32 factor is kept only if it can solve for `rightSides`. */
  constructor(fill: Fill, rightSides: Matrix64) {
    super(fill);
    const order = rightSides.cols;
    this.#rightSides = rightSides;
    this.#single = new Matrix(order, order, allocate(Float32Array, order * order));
  }

  override get refined(): boolean {
    return this.#current !== undefined;
  }

  override factor(ridge: number): boolean {
    if (ridge !== this.#ridge) {
      const shifted = this.shifted(ridge);
      copyLower(shifted, this.#single);
      const solutions =
        choleskyInPlace(this.#single) === 0 && this.#refine(shifted, this.#rightSides);
      if (solutions) this.#current = { shifted, solutions };
    }
    const succeeded = this.#current !== undefined || super.factor(ridge);
    this.#ridge = ridge;
    return succeeded;
  }

  override shifted(ridge: number): Matrix64 {
    this.#ridge = this.#current = undefined;
    return super.shifted(ridge);
  }

  override inverseNorm(): number {
    return this.#current ? inverseNormEstimate(this.#single) : super.inverseNorm();
  }

  override solve(rows: Matrix64): Matrix64 {
    if (!this.#current) return super.solve(rows);
    if (rows === this.#rightSides) return clone(this.#current.solutions);
    const refined = this.#refine(this.#current.shifted, rows);
    if (refined) return refined;
    this.#factorInFloat64();
    return super.solve(rows);
  }

  override solveLeading(rows: Matrix64, orders: readonly number[]): Matrix64[] {
    this.#factorInFloat64();
    return super.solveLeading(rows, orders);
  }

  /** Not refined: leverages need few digits. */
  override inverseQuadratics(rows: Matrix64): Float64Array {
    if (!this.#current) return super.inverseQuadratics(rows);
    return rowDots(toMatrix64(solveTriangular(this.#single, narrow(rows))));
  }

  #factorInFloat64(): void {
    const ridge = this.#ridge ?? 0;
    super.factor(ridge);
    this.#ridge = ridge;
  }

  /** x += inverse(L L') (b - A x), with the residual in float64. Undefined if it stalls. */
  #refine(shifted: Matrix64, rows: Matrix64): Matrix64 | undefined {
    const solutions = zeros(rows.rows, rows.cols);
    let [residuals, previous] = [rows, Infinity];
    for (;;) {
      const step = toMatrix64(solveCholesky(this.#single, narrow(residuals)));
      const norms = rowDots(addScaled(solutions, step));
      const size = Math.sqrt(
        rowDots(step).reduce((most, square, k) => Math.max(most, square && square / norms[k]), 0),
      );
      if (!(size <= WORST_CONTRACTION * previous)) return undefined;
      // The next step would be about size * (size / previous).
      if (size === 0 || (previous < Infinity && size ** 2 < TOLERANCE * previous)) return solutions;
      residuals = addProduct(clone(rows), solutions, shifted, 'NN', -1);
      previous = size;
    }
  }
}

function narrow({ rows, cols, data }: Matrix64): Single {
  return new Matrix(rows, cols, new Float32Array(data));
}
