// The native steps of a kernel fit. They touch only the lower triangle of the kernel matrix.
import { addon } from './addon.js';
import { shaped } from './bindings.js';
import { type Layer, layerArguments } from './layer-kernels.js';
import type { Dense, Matrix } from './matrix.js';

/** Fills the lower triangle of `square` with that of H, for as many rows as nodes. */
export function fillLowerFeatures(layer: Layer, X: Matrix, square: Dense): Dense {
  addon().computeLowerFeatures(...layerArguments(layer), ...shaped(X), ...shaped(square));
  return square;
}

/** The last `count` diagonal entries of inverse(L L'), in count^3 / 3 operations. */
export function inverseDiagonal(lower: Dense, count: number): Float64Array {
  const diagonal = new Float64Array(count);
  addon().inverseDiagonal(...shaped(lower), diagonal);
  return diagonal;
}
