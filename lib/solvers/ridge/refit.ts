// A ridge regression that is factored once and then solved for one set of targets after another.

import { featuresOf, isByteMap } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { crossLevels, multiplyLevels } from '../../kernels/levels.js';
import { addScaled, addToRows, scaleRows, sum } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, clone, takeRows } from '../../linalg/matrix.js';
import { product, transpose } from '../../linalg/products.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import { rootWeights, valueTargets, weightsOf } from '../../rows/rows.js';
import type { RidgeEquations, Solved } from './equations.js';
import { leftOutResiduals, readoutOf, solveEquations } from './equations.js';
import type { Recovery } from './recovery.js';
import { factorOrRaise } from './recovery.js';

export interface Refit extends Recovery {
  solve(targets: Matrix64): Regression;
}

/** The model for one set of targets. */
export interface Regression {
  /** Its outputs on the training rows. */
  readonly fitted: Matrix64;
  readout(): Readout;
  /** The outputs of a sample of those rows, each left out while the other targets stay as they are. */
  leftOut(sample: LeaveOneOutSample): Matrix64;
}

/** Products with H about its means. */
interface CentredFeatures {
  /** T'H, for a T whose columns each sum to 0. */
  cross(targets: Matrix64): Matrix64;
  /** H weights' */
  multiply(weights: Matrix64): Matrix64;
}

/** Bytes stay bytes, so their means are taken out of the products instead. */
function centredFeatures(
  { map, means }: RidgeEquations,
  rows: Rows,
  features: Matrix64 | undefined,
): CentredFeatures {
  if (isByteMap(map) && !features) {
    const [levels, mean] = [map.levels(rows.X), asRow(means.features)];
    return {
      cross: (targets) => crossLevels(levels, targets, { inFloat32: true }),
      multiply(weights) {
        const outputs = multiplyLevels(levels, weights, { inFloat32: true });
        return addToRows(outputs, product(mean, weights, 'NT').data, -1);
      },
    };
  }
  const h = addToRows(features ?? featuresOf(map, rows.X), means.features, -1);
  return {
    cross: (targets) => product(targets, h, 'TN'),
    multiply: (weights) => product(h, weights, 'NT'),
  };
}

/**
 * For centred T, the outputs are F = H B in the primal form, and F = D (T - ridge A) in the dual.
 * @param features H, if the caller has it; it is taken over
 * @param smooth multiplies by D, which is I unless the dual equations are (K + ridge D) A = D T
 */
export function refitOf(
  equations: RidgeEquations,
  rows: Rows,
  wanted: number,
  {
    features,
    smooth = (values) => values,
  }: { features?: Matrix64; smooth?: (values: Matrix64) => Matrix64 } = {},
): Refit {
  const { ridge, fallback } = factorOrRaise(equations, wanted);
  const { form, means } = equations;
  const [weights, roots] = [weightsOf(rows), rootWeights(rows)];
  const [total, inverseRoots] = [sum(weights), roots?.map((root) => 1 / root) ?? null];
  const h = form === 'primal' && centredFeatures(equations, rows, features);

  /** The right sides, their solutions, and the outputs about their means. Takes over `centred`. */
  function regress(centred: Matrix64): [Matrix64, Solved, Matrix64] {
    if (h) {
      const sides = h.cross(scaleRows(centred, rows.weights));
      const solved = solveEquations(equations, sides);
      return [sides, solved, h.multiply(solved.solutions)];
    }
    const t = scaleRows(centred, roots);
    const sides = transpose(smooth(t));
    const solved = solveEquations(equations, sides);
    const outputs = smooth(addScaled(t, transpose(solved.solutions), -ridge));
    return [sides, solved, scaleRows(outputs, inverseRoots)];
  }

  return {
    ridge,
    fallback,
    solve(targets) {
      const mean = product(asRow(weights), targets).data.map((value) => value / total);
      const [rightSides, solved, fitted] = regress(addToRows(clone(targets), mean, -1));
      const own = { ...equations, rightSides, means: { ...means, targets: mean } };
      return {
        fitted: addToRows(fitted, mean),
        readout: () => readoutOf(own, solved),
        leftOut(sample) {
          const retargeted = { ...sample, rows: { ...rows, targets: valueTargets(targets) } };
          const residuals = leftOutResiduals(own, retargeted, ridge, solved);
          return addScaled(takeRows(targets, sample.indices), residuals, -1);
        },
      };
    },
  };
}
