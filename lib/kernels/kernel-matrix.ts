// Passes over a kernel matrix.
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import type { AnyMatrix, Matrix64 } from '../linalg/matrix.js';
import { type Layer, passArguments } from './layer.js';

/** Fills the lower triangle of `square` with that of H, for as many rows as nodes. */
export function fillLowerFeatures(layer: Layer, X: AnyMatrix, square: Matrix64): Matrix64 {
  addon().computeLowerFeatures(...passArguments(layer, X), ...shaped(square));
  return square;
}

/** Turns each value k = exp(-d) of the Laplace kernel into k / d, or into 0 where d is about 0. */
export function laplaceSlopes(values: Matrix64): Matrix64 {
  addon().laplaceSlopes(...shaped(values));
  return values;
}
