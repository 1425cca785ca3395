// Yuan, Wang and Cao, "Optimization approximation solution for regression problem based on
// extreme learning machine". Their rank-1 and rank-2 updates return the solution that they start
// from, so that solution is the method. They leave "nearest positive definite matrix" undefined;
// here it is the nearest whose eigenvalues reach a floor.

import type { Readout } from '../../kernels/layer.js';
import { eigenInPlace } from '../../linalg/decompositions.js';
import { scaleColumns } from '../../linalg/elementwise.js';
import { clone } from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import type { RidgeEquations } from './equations.js';
import { readoutOf } from './equations.js';

/** c = V diag(1 / max(e, floor)) V' b, where S + ridge I = V diag(e) V'. */
export function solveWithFloor(
  equations: RidgeEquations,
  ridge: number,
  tolerance: number,
  leastFloor: number,
): { readout: Readout; rank: number } {
  const vectors = clone(equations.matrix.shifted(ridge));
  const values = eigenInPlace(vectors);
  const largest = values[values.length - 1];
  const floor = largest > equations.noise ? tolerance * largest : leastFloor;
  const inverses = values.map((value) => 1 / Math.max(value, floor));
  const rotated = scaleColumns(product(equations.rightSides, vectors, 'NT'), inverses);
  // The dual form has one eigenvalue that stands for the intercept.
  const rank = values.filter((value) => value > floor).length - (equations.form === 'dual' ? 1 : 0);
  return {
    readout: readoutOf(equations, { solutions: product(rotated, vectors) }),
    rank: Math.max(rank, 0),
  };
}
