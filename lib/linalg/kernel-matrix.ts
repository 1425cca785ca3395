// The lower triangle of a kernel matrix.
import { addon } from './addon.js';
import { shaped } from './bindings.js';
import { type Layer, layerArguments } from './layer-kernels.js';
import type { Dense, Matrix } from './matrix.js';

/** Fills the lower triangle of `square` with that of H, for as many rows as nodes. */
export function fillLowerFeatures(layer: Layer, X: Matrix, square: Dense): Dense {
  addon().computeLowerFeatures(...layerArguments(layer), ...shaped(X), ...shaped(square));
  return square;
}
