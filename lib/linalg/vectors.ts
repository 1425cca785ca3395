// Native arithmetic on vectors that are as long as the data.

import { multiplyBy, rowDots, scaleColumns, sum } from './elementwise.js';
import { asRow, diagonalOf, type Matrix64, row } from './matrix.js';

export function dot(a: Float64Array, b: Float64Array): number {
  return rowDots(asRow(a), asRow(b))[0];
}

/** The products of equal places, as a new vector. */
export function times(a: Float64Array, b: Float64Array): Float64Array {
  return scaleColumns(asRow(a.slice()), b).data;
}

/** square += diag(values), or values times I. */
export function addToDiagonal(square: Matrix64, values: Float64Array | number): Matrix64 {
  for (let i = 0; i < square.rows; i++)
    square.data[i * (square.cols + 1)] += typeof values === 'number' ? values : values[i];
  return square;
}

export function traceOf(square: Matrix64): number {
  return sum(diagonalOf(square));
}

/** The lower triangle of diag(factors) square diag(factors). The upper one is never paged in. */
export function scaleLower(square: Matrix64, factors: Float64Array): Matrix64 {
  if (factors.every((factor) => factor === 1)) return square;
  for (const [i, factor] of factors.entries()) {
    const part = asRow(row(square, i).subarray(0, i + 1));
    scaleColumns(part, factors.subarray(0, i + 1));
    if (factor !== 1) multiplyBy(part, factor);
  }
  return square;
}
