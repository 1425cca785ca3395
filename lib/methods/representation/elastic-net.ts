// Elastic nets that share one quadratic form S = E'E, which is not formed if E is wide.
import { type Axes, axesOfGram, leadingAxes } from '../../features/pca.js';
import { addon } from '../../linalg/addon.js';
import { shaped } from '../../linalg/bindings.js';
import { addScaled, rowDots, sum } from '../../linalg/elementwise.js';
import { clone, type Matrix64 } from '../../linalg/matrix.js';
import { gram, product, transpose } from '../../linalg/products.js';

export interface QuadraticForm {
  /** S, or E' if it is `factored`. */
  readonly matrix: Matrix64;
  readonly factored: boolean;
  readonly trace: number;
}

export function quadraticForm(e: Matrix64): QuadraticForm {
  const factored = e.rows < e.cols;
  return { matrix: factored ? transpose(e) : gram(e), factored, trace: sum(rowDots(e)) };
}

/** The leading eigenvectors of S. */
export function axesOfForm({ matrix, factored }: QuadraticForm, most: number): Axes {
  return factored ? leadingAxes(transpose(matrix), { most }) : axesOfGram(clone(matrix), { most });
}

/** Each row times S. */
export function timesForm(rows: Matrix64, { matrix, factored }: QuadraticForm): Matrix64 {
  const first = product(rows, matrix);
  return factored ? product(first, matrix, 'NT') : first;
}

export interface ElasticNets {
  readonly form: QuadraticForm;
  readonly ridge: number;
  /** One for each net. */
  readonly penalties: Float64Array;
}

/**
 * Moves each row p of `solutions`, in place, by `sweeps` of coordinate descent towards the minimum
 * of (a - p)' S (a - p) + ridge |p|^2 + penalty |p|_1, where a is the same row of `goals`.
 */
export function sweepElasticNets(
  { form, ridge, penalties }: ElasticNets,
  goals: Matrix64,
  solutions: Matrix64,
  sweeps: number,
): void {
  const residuals = product(addScaled(clone(goals), solutions, -1), form.matrix);
  addon().sweepElasticNets(
    form.factored,
    ...shaped(form.matrix),
    ...shaped(solutions),
    ...shaped(residuals),
    penalties,
    ridge,
    sweeps,
  );
}
