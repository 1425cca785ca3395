// Stepwise least squares on sums alone. Adding or dropping a feature is one symmetric sweep of
// M = [G; R'], after which the effect of every other move can be read off.
import { asRow, diagonalOf, type Matrix64, row, zeros } from '../../linalg/matrix.js';
import { addProduct } from '../../linalg/products.js';

/** A feature with less than this share of its sum of squares left is a combination of others. */
const LEAST_NOVELTY = 1e-10;

export class Sweep {
  /** The features in the fit, in the order in which they came. */
  readonly active = new Set<number>();
  readonly #matrix: Matrix64;
  readonly #floors: Float64Array;

  /**
   * @param gram centred, with both triangles
   * @param cross centred, with a row for each output
   * @param noise a sum of squares that rounding alone can give
   */
  constructor(gram: Matrix64, cross: Matrix64, ridge: number, noise: number) {
    this.#matrix = zeros(gram.rows + cross.rows, gram.cols);
    const { data } = this.#matrix;
    data.set(gram.data);
    data.set(cross.data, gram.data.length);
    this.#floors = diagonalOf(gram).map((square, j) => {
      data[j * (gram.cols + 1)] += ridge;
      return square > noise ? LEAST_NOVELTY * square + noise : Infinity;
    });
  }

  get features(): number {
    return this.#matrix.cols;
  }

  /** Whether the feature is outside the fit, and has something to add to those inside. */
  canAdd(feature: number): boolean {
    return !this.active.has(feature) && this.#pivot(feature) > this.#floors[feature];
  }

  /** The feature's squared products with the residuals, or if it is active its squared weights. */
  alignment(feature: number): number {
    const { data, rows, cols } = this.#matrix;
    let total = 0;
    for (let k = cols; k < rows; k++) total += data[k * cols + feature] ** 2;
    return total;
  }

  /** How much `toggle` would change the penalised sum of squared residuals. */
  effect(feature: number): number {
    return this.alignment(feature) / Math.abs(this.#pivot(feature));
  }

  /** Adds the feature or, if it is active, drops it. */
  toggle(feature: number): void {
    const { data, rows, cols } = this.#matrix;
    const pivot = this.#pivot(feature);
    const column = new Float64Array(rows).map((_, i) => data[i * cols + feature]);
    addProduct(this.#matrix, asRow(column), asRow(column.subarray(0, cols)), 'TN', -1 / pivot);
    const dropped = this.active.delete(feature);
    if (!dropped) this.active.add(feature);
    const scaled = column.map((value) => (dropped ? -value : value) / pivot);
    scaled[feature] = -1 / pivot;
    for (let i = 0; i < rows; i++) data[i * cols + feature] = scaled[i];
    row(this.#matrix, feature).set(scaled.subarray(0, cols));
  }

  /** A row for each output, with a weight for each of `features`; 0 for an inactive one. */
  weights(features: readonly number[]): Matrix64 {
    const { data, rows, cols } = this.#matrix;
    const weights = zeros(rows - cols, features.length);
    for (let k = 0; k < weights.rows; k++) {
      row(weights, k).set(
        features.map((j) => (this.active.has(j) ? data[(cols + k) * cols + j] : 0)),
      );
    }
    return weights;
  }

  #pivot(feature: number): number {
    return this.#matrix.data[feature * (this.#matrix.cols + 1)];
  }
}
