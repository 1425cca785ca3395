// Native arithmetic on vectors that are as long as the data.
import { rowDots, scaleColumns } from './elementwise.js';
import { asRow, type Matrix64 } from './matrix.js';

export function dot(a: Float64Array, b: Float64Array): number {
  return rowDots(asRow(a), asRow(b))[0];
}

/** The products of equal places, as a new vector. */
export function times(a: Float64Array, b: Float64Array): Float64Array {
  return scaleColumns(asRow(a.slice()), b).data;
}

/** square += diag(values) */
export function addToDiagonal(square: Matrix64, values: Float64Array): Matrix64 {
  for (let i = 0; i < square.rows; i++) square.data[i * (square.cols + 1)] += values[i];
  return square;
}
