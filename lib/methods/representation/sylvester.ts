// Solves G B + weight B S + ridge B = R for symmetric G and S, by diagonalising both.
import type { Axes } from '../../features/pca.js';
import { eigenInPlace } from '../../linalg/decompositions.js';
import { scaleColumns, scaleRows } from '../../linalg/elementwise.js';
import { type Matrix64, rowRange } from '../../linalg/matrix.js';
import { addProduct, product } from '../../linalg/products.js';

/**
 * With G = U' diag(g) U and S = V' diag(s) V, entry (i, j) of U B V' is that of U R V' over
 * g_i + weight s_j + ridge. V may lack the directions in which S is 0.
 * @param lower the lower triangle of G, which is overwritten
 */
export function solveSylvester(
  lower: Matrix64,
  { axes, squares }: Axes,
  rightSides: Matrix64,
  { weight, ridge }: { weight: number; ridge: number },
): Matrix64 {
  const shifted = eigenInPlace(lower).map((value) => Math.max(value, 0) + ridge);
  const rotated = product(lower, rightSides);
  const along = product(rotated, axes, 'NT');
  // What lies outside V has s = 0. If V is complete, that part is rounding alone.
  const isComplete = axes.rows === axes.cols;
  const outside = shifted.map((value) => (isComplete ? 0 : 1 / value));
  const solution = scaleRows(addProduct(rotated, along, axes, 'NN', -1), outside);
  for (const [i, value] of shifted.entries()) {
    const inverses = squares.map((square) => 1 / (value + weight * square));
    scaleColumns(rowRange(along, i, i + 1), inverses);
  }
  return product(lower, addProduct(solution, along, axes), 'TN');
}
