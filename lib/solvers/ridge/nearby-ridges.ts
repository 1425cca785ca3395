// Solutions for many ridges from the Cholesky factor at one of them.
//
// With L L' = G + s I, the equations (G + (s + d) I) x = b are (I + d S) L'x = inverse(L) b, for
// S = inverse(L'L). The Lanczos basis of S is the same for every d, so one run serves them all.
// Each solution is what conjugate gradients would give, with the factor as their preconditioner.

import { choleskyInPlace, solveCholesky, solveTriangular } from '../../linalg/decompositions.js';
import { addScaled, multiplyBy, rowDots, scaleRows } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, clone, row, rowRange, zeros } from '../../linalg/matrix.js';
import { addProduct } from '../../linalg/products.js';
import { addToDiagonal } from '../../linalg/vectors.js';

/** The ridges that a factor serves lie within this many doublings of its own. */
export const REACH = 4;
/**
 * Within that reach, I + d S has a condition number of at most 16. So these steps leave under 4e-4
 * of the loss that the factor's own solution would add.
 */
const STEPS = 10;

/** The Lanczos process of one right side. */
interface Process {
  readonly norm: number;
  /** inverse(L') times each vector of the basis. */
  readonly directions: Matrix64;
  /** The lower triangle of S in that basis. */
  readonly tridiagonal: Matrix64;
}

function runLanczos(lower: Matrix64, rightSides: Matrix64): Process[] {
  let next = solveTriangular(lower, clone(rightSides));
  let norms = rowDots(next).map(Math.sqrt);
  let previous = zeros(next.rows, next.cols);
  const processes = Array.from(norms, (norm) => ({
    norm,
    directions: zeros(STEPS, next.cols),
    tridiagonal: zeros(STEPS, STEPS),
  }));
  for (let step = 0; ; step++) {
    // A process that has found its solution goes on with zeros.
    const inverses = norms.map((norm) => (1 / norm < Infinity ? 1 / norm : 0));
    const current = scaleRows(next, inverses);
    next = solveTriangular(lower, clone(current), 'T');
    const diagonal = rowDots(next);
    processes.forEach(({ directions, tridiagonal }, k) => {
      row(directions, step).set(row(next, k));
      row(tridiagonal, step)[step] = diagonal[k];
      if (step > 0) row(tridiagonal, step)[step - 1] = norms[k];
    });
    if (step + 1 === STEPS) return processes;
    solveTriangular(lower, next);
    addScaled(next, scaleRows(previous, norms), -1);
    addScaled(next, scaleRows(clone(current), diagonal), -1);
    norms = rowDots(next).map(Math.sqrt);
    previous = current;
  }
}

/**
 * A row for each right side at the first ridge, then for each at the second, and so on.
 * @param offsets each ridge less the one at which `lower` was factored
 */
export function solveNearby(
  lower: Matrix64,
  rightSides: Matrix64,
  offsets: readonly number[],
): Matrix64 {
  const solutions = zeros(offsets.length * rightSides.rows, rightSides.cols);
  runLanczos(lower, rightSides).forEach(({ norm, directions, tridiagonal }, k) => {
    offsets.forEach((offset, index) => {
      const small = addToDiagonal(multiplyBy(clone(tridiagonal), offset), 1);
      const shares = asRow(new Float64Array(STEPS).fill(norm, 0, 1));
      const place = index * rightSides.rows + k;
      const solution = rowRange(solutions, place, place + 1);
      if (choleskyInPlace(small) !== 0) solution.data.fill(Number.NaN);
      else addProduct(solution, solveCholesky(small, shares), directions);
    });
  });
  return solutions;
}
