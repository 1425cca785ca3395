// Native arithmetic on vectors that are as long as the data.
import { rowDots, scaleColumns } from './elementwise.js';
import { asRow, type Dense } from './matrix.js';

export function dot(a: Float64Array, b: Float64Array): number {
  return rowDots(asRow(a), asRow(b))[0];
}

/** The products of equal places, as a new vector. */
export function times(a: Float64Array, b: Float64Array): Float64Array {
  return scaleColumns(asRow(a.slice()), b).data;
}

/** square += diag(values) */
export function addToDiagonal(square: Dense, values: Float64Array): Dense {
  for (let i = 0; i < square.rows; i++) square.data[i * (square.cols + 1)] += values[i];
  return square;
}
