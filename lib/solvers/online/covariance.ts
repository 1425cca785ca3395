// P = inverse(S + ridge I), kept current as rows come and go (recursive least squares).
//
// P = base - sum_j signs[j] y_j y_j'. The base starts as a Cholesky factor, which a solve leaves
// for free. It is inverted only when updates keep coming, and takes in the terms a block at a time.

import { addon } from '../../linalg/addon.js';
import { shaped } from '../../linalg/bindings.js';
import { solveCholesky, solveTriangular } from '../../linalg/decompositions.js';
import { clone, identity, type Matrix64, rowRange, takeRows, zeros } from '../../linalg/matrix.js';
import { addGram } from '../../linalg/products.js';

export interface Covariance {
  /** The lower triangle of the inverse, or else of the Cholesky factor. */
  readonly base: Matrix64;
  readonly inverted: boolean;
  /** Room for the y, of which the first `used` count. */
  readonly terms: Matrix64;
  readonly signs: Float64Array;
  readonly used: number;
}

/** The most rows in one update. */
export const MOST_ROWS = 64;
/** Each term slows every later row, and folding fewer at once is slow too. */
const TERMS_TO_FOLD = 24;
/** A removal that leaves less than this of 1 - leverage has lost half of the digits. */
const LEAST_PIVOT = 1e-6;

/** Takes over the Cholesky factor. */
export function covarianceOf(factor: Matrix64): Covariance {
  const terms = zeros(TERMS_TO_FOLD + MOST_ROWS, factor.cols);
  return { base: factor, inverted: false, terms, signs: new Float64Array(terms.rows), used: 0 };
}

/** Whether so many more rows can be absorbed without the cost of an inversion. */
export function hasRoom({ terms, used }: Covariance, rows: number): boolean {
  return used + rows <= terms.rows;
}

/** The same P, in new memory, with an inverse as its base and no terms. */
export function invert(covariance: Covariance): Covariance {
  const base = covariance.inverted ? clone(covariance.base) : inverseOf(covariance.base);
  return { ...covarianceOf(subtractTerms(base, covariance)), inverted: true };
}

/** The rows of the identity become the columns of inverse(C), and inverse(C C') is their Gram. */
function inverseOf(factor: Matrix64): Matrix64 {
  const columns = solveTriangular(factor, identity(factor.rows));
  return addGram(zeros(factor.rows, factor.rows), columns, 'NT');
}

function subtractTerms(base: Matrix64, { terms, signs, used }: Covariance): Matrix64 {
  const indices = Array.from({ length: used }, (_, j) => j);
  for (const sign of [1, -1]) {
    const chosen = indices.filter((j) => signs[j] === sign);
    if (chosen.length > 0) addGram(base, takeRows(terms, chosen), 'TN', -sign);
  }
  return base;
}

/** The same P, with the terms folded in if they are many. Takes over `covariance`. */
export function tidy(covariance: Covariance): Covariance {
  if (!covariance.inverted || covariance.used < TERMS_TO_FOLD) return covariance;
  subtractTerms(covariance.base, covariance);
  return { ...covariance, used: 0 };
}

/**
 * Learns up to `MOST_ROWS` rows, or forgets those of negative weight, and updates `coefficients`
 * in place. `given` stays valid. Undefined if the rows cannot be removed accurately.
 */
export function absorb(
  given: Covariance,
  features: Matrix64,
  targets: Matrix64,
  weights: Float64Array,
  coefficients: Matrix64,
): { covariance: Covariance; rise: number } | undefined {
  const covariance = hasRoom(given, features.rows) ? given : invert(given);
  const { base, inverted, terms, signs } = covariance;
  const used = covariance.used + features.rows;
  const fresh = rowRange(terms, covariance.used, used);
  if (inverted) addon().symmetricProduct(...shaped(base), ...shaped(features), ...shaped(fresh));
  else {
    fresh.data.set(features.data);
    solveCholesky(base, fresh);
  }
  const rise = addon().absorbRows(
    ...shaped(features),
    ...shaped(targets),
    weights,
    LEAST_PIVOT,
    ...shaped(rowRange(terms, 0, used)),
    signs.subarray(0, used),
    ...shaped(coefficients),
  );
  if (Number.isFinite(rise)) return { covariance: { ...covariance, used }, rise };
  fresh.data.fill(0);
  signs.fill(0, covariance.used, used);
  return undefined;
}
