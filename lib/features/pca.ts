// Principal components, from the eigenvectors of the smaller Gram matrix.
import { eigenInPlace } from '../linalg/decompositions.js';
import { addToRows, scaleRows, sum } from '../linalg/elementwise.js';
import { type Matrix, type Matrix64, row, takeRows, toMatrix64, zeros } from '../linalg/matrix.js';
import { addGram, product } from '../linalg/products.js';
import { columnMoments } from './moments.js';

/** Where to stop. Directions that are lost in rounding are never kept, so there may be none. */
export interface Truncation {
  readonly most?: number | undefined;
  /** The least share of the sum of squares to keep. */
  readonly energy?: number | undefined;
  /** How many to keep even if fewer hold that share. */
  readonly least?: number | undefined;
}

export interface Axes {
  /** Orthonormal rows, each with its entry of largest magnitude positive. */
  readonly axes: Matrix64;
  /** The sum of squares along each axis, largest first. */
  readonly squares: Float64Array;
}

export interface Pca extends Axes {
  readonly mean: Float64Array;
}

/** Below this share of the largest eigenvalue, a Gram matrix no longer fixes an eigenvector. */
const LEAST_EIGENVALUE = 1e-12;

/** The leading eigenvectors of the Gram matrix in a lower triangle, which is overwritten. */
export function axesOfGram(lower: Matrix64, truncation: Truncation = {}): Axes {
  const { most = Infinity, energy = 1, least = 0 } = truncation;
  const values = eigenInPlace(lower).reverse();
  const kept: number[] = [];
  let missing = energy < 1 ? energy * sum(values) : Infinity;
  for (const [k, value] of values.entries()) {
    if (k >= most || (k >= least && missing <= 0) || value <= LEAST_EIGENVALUE * values[0]) break;
    kept.push(lower.rows - 1 - k);
    missing -= value;
  }
  return { axes: fixSigns(takeRows(lower, kept)), squares: values.slice(0, kept.length) };
}

/** The leading eigenvectors of a'a. The rows of `a` are not centred. */
export function leadingAxes(a: Matrix64, truncation?: Truncation): Axes {
  if (a.rows >= a.cols) return axesOfGram(addGram(zeros(a.cols, a.cols), a), truncation);
  const { axes, squares } = axesOfGram(addGram(zeros(a.rows, a.rows), a, 'NT'), truncation);
  // For a unit eigenvector u of a a', the vector a'u has the eigenvalue as its squared length.
  const inverseLengths = squares.map((square) => 1 / Math.sqrt(square));
  return { axes: fixSigns(scaleRows(product(axes, a), inverseLengths)), squares };
}

/** Flips rows so that the entry of largest magnitude is positive, whatever LAPACK chose. */
export function fixSigns(axes: Matrix64): Matrix64 {
  const signs = Float64Array.from({ length: axes.rows }, (_, k) =>
    Math.sign(row(axes, k).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))),
  );
  return scaleRows(axes, signs);
}

/** `weights` weigh the rows; null stands for all ones. */
export function fitPca(X: Matrix, weights: Float64Array | null, truncation?: Truncation): Pca {
  const { mean } = columnMoments(X, weights);
  const centred = scaleRows(addToRows(toMatrix64(X), mean, -1), weights?.map(Math.sqrt) ?? null);
  return { mean, ...leadingAxes(centred, truncation) };
}

/** The coordinates of each row along the axes. */
export function applyPca({ mean, axes }: Pick<Pca, 'mean' | 'axes'>, X: Matrix): Matrix64 {
  return product(addToRows(toMatrix64(X), mean, -1), axes, 'NT');
}
