// An orthonormal basis of the features so far, and what they leave of the targets.
import { qrInPlace } from '../../linalg/decompositions.js';
import { rowDots, sum } from '../../linalg/elementwise.js';
import { clone, diagonalOf, type Matrix64 } from '../../linalg/matrix.js';
import { addProduct, product } from '../../linalg/products.js';

/** New features count as dependent if less than this share of their Gram determinant is new. */
const LEAST_NOVELTY = 1e-5;

function removeProjection(columns: Matrix64, basis: Matrix64): void {
  addProduct(columns, basis, product(basis, columns, 'TN'), 'NN', -1);
}

/** Half the logarithm of the determinant of r'r. */
function logVolume(r: Matrix64): number {
  return sum(diagonalOf(r).map((pivot) => Math.log(Math.abs(pivot))));
}

export class ResidualBasis {
  readonly residuals: Matrix64;
  readonly #blocks: Matrix64[] = [];

  /** Takes over `targets`. */
  constructor(targets: Matrix64) {
    this.residuals = targets;
  }

  get norm(): number {
    return Math.sqrt(sum(rowDots(this.residuals)));
  }

  /** Adds all of the columns, or none if they nearly depend on those before. Takes them over. */
  admit(columns: Matrix64): boolean {
    const whole = qrInPlace(clone(columns)).r;
    // The second pass removes what rounding left of the first.
    for (const block of [...this.#blocks, ...this.#blocks]) removeProjection(columns, block);
    const { q, r } = qrInPlace(columns);
    const novelty = Math.exp(2 * (logVolume(r) - logVolume(whole)));
    if (!(novelty > LEAST_NOVELTY && novelty < Infinity)) return false;
    this.#blocks.push(q);
    removeProjection(this.residuals, q);
    return true;
  }
}
