// The matrix M of a loss trace(E'M E) that weighs rows and pulls each class together.
//
// A label graph adds graphWeight times the scatter of the outputs about their class means. One-hot
// targets have no such scatter, so it is also that of the residuals E. With row weights w and class
// totals W, M = diag(p + graphWeight w) - C C' for C[i, class of i] = w[i] sqrt(graphWeight / W).
// No N x N matrix is formed.

import {
  addScaled,
  addToRows,
  rowDots,
  scaleColumns,
  scaleRows,
  sum,
} from '../../linalg/elementwise.js';
import { asRow, clone, type Matrix64, rowBlocks, rowRange, zeros } from '../../linalg/matrix.js';
import { addGram, addProduct, product, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { dot } from '../../linalg/vectors.js';
import { type Rows, targetMatrix, weightsOf } from '../../rows/rows.js';

export interface LabelGraph {
  /** graphWeight w */
  readonly degrees: Float64Array;
  /** C. It has no columns if graphWeight is 0. */
  readonly classes: Matrix64;
}

export function labelGraph(rows: Rows, graphWeight: number): LabelGraph {
  const weights = weightsOf(rows);
  const degrees = weights.map((weight) => graphWeight * weight);
  if (graphWeight === 0) return { degrees, classes: zeros(weights.length, 0) };
  const members = targetMatrix(rows);
  const totals = product(asRow(weights), members).data;
  const factors = totals.map((total) => (total > 0 ? Math.sqrt(graphWeight / total) : 0));
  return { degrees, classes: scaleColumns(scaleRows(members, weights), factors) };
}

/** graphWeight times the weighted scatter of the rows of `a` about their class means. */
export function graphCost({ degrees, classes }: LabelGraph, a: Matrix64): number {
  return dot(degrees, rowDots(a)) - sum(rowDots(product(classes, a, 'TN')));
}

export class RowMetric {
  /** p, which is also M 1. */
  readonly weights: Float64Array;
  readonly #total: number;
  readonly #diagonal: Float64Array;
  readonly #classes: Matrix64;

  constructor(weights: Float64Array, { degrees, classes }: LabelGraph) {
    this.weights = weights;
    this.#total = sum(weights);
    this.#diagonal = addScaled(asRow(degrees.slice()), asRow(weights)).data;
    this.#classes = classes;
  }

  /** The mean row under p: the best intercept. */
  meanOf(a: Matrix64): Float64Array {
    return product(asRow(this.weights), a).data.map((total) => total / this.#total);
  }

  /** Takes that mean from each row, in place. */
  centre(a: Matrix64): Matrix64 {
    return addToRows(a, this.meanOf(a), -1);
  }

  /** M a */
  times(a: Matrix64): Matrix64 {
    const sums = product(this.#classes, a, 'TN');
    return addProduct(scaleRows(clone(a), this.#diagonal), this.#classes, sums, 'NN', -1);
  }

  /** The lower triangle of a'M a, as if `a` were centred. */
  centredGram(a: Matrix64): Matrix64 {
    const [gram, roots] = [zeros(a.cols, a.cols), this.#diagonal.map(Math.sqrt)];
    let scratch: Matrix64 | undefined;
    for (const [begin, end] of rowBlocks(a.rows, a.cols)) {
      scratch ??= zeros(end, a.cols);
      const block = addScaled(rowRange(scratch, 0, end - begin), rowRange(a, begin, end), 1, 0);
      during('iterating', begin / a.rows, end / a.rows, () =>
        addGram(gram, scaleRows(block, roots.subarray(begin, end))),
      );
    }
    addGram(gram, product(this.#classes, a, 'TN'), 'TN', -1);
    return addGram(gram, asRow(this.meanOf(a)), 'TN', -this.#total);
  }

  /**
   * Replaces `a` by F'a, where M = F F'. With D the diagonal part and u a column of C / sqrt(D),
   * the root of I - u u' is I - u u' / (1 + sqrt(1 - u'u)), and the columns do not overlap.
   */
  whiten(a: Matrix64): Matrix64 {
    const roots = this.#diagonal.map(Math.sqrt);
    const u = scaleRows(
      clone(this.#classes),
      roots.map((root) => 1 / root),
    );
    const shrink = rowDots(transpose(u)).map(
      (square) => 1 / (1 + Math.sqrt(Math.max(1 - square, 0))),
    );
    const sums = scaleRows(product(this.#classes, a, 'TN'), shrink);
    return addProduct(scaleRows(a, roots), u, sums, 'NN', -1);
  }
}
