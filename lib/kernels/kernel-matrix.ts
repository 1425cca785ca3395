// The lower triangle of a kernel matrix.
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import type { Matrix, Matrix64 } from '../linalg/matrix.js';
import { type Layer, layerArguments } from './layer.js';

/** Fills the lower triangle of `square` with that of H, for as many rows as nodes. */
export function fillLowerFeatures(layer: Layer, X: Matrix, square: Matrix64): Matrix64 {
  addon().computeLowerFeatures(...layerArguments(layer), ...shaped(X), ...shaped(square));
  return square;
}
