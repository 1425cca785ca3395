// A ridge regression that is factored once and then solved for one set of targets after another.

import { featuresOf } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { addScaled, addToRows, scaleRows, sum } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, clone } from '../../linalg/matrix.js';
import { product, transpose } from '../../linalg/products.js';
import type { Rows } from '../../rows/rows.js';
import { rootWeights, weightsOf } from '../../rows/rows.js';
import type { RidgeEquations, Solved } from './equations.js';
import { readoutOf, solveEquations } from './equations.js';
import type { Recovery } from './recovery.js';
import { factorOrRaise } from './recovery.js';

export interface Refit extends Recovery {
  /** The model for these targets, and its outputs on the training rows. */
  solve(targets: Matrix64): { readonly fitted: Matrix64; readout(): Readout };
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
  const { form, map, means } = equations;
  const [weights, roots] = [weightsOf(rows), rootWeights(rows)];
  const [total, inverseRoots] = [sum(weights), roots?.map((root) => 1 / root) ?? null];
  const h = form === 'primal' && addToRows(features ?? featuresOf(map, rows.X), means.features, -1);

  function regress(targets: Matrix64, mean: Float64Array): [Solved, Matrix64] {
    if (h) {
      const weighted = rows.weights ? scaleRows(clone(targets), rows.weights) : targets;
      const solved = solveEquations(equations, product(weighted, h, 'TN'));
      return [solved, product(h, solved.solutions, 'NT')];
    }
    const t = scaleRows(addToRows(clone(targets), mean, -1), roots);
    const solved = solveEquations(equations, transpose(smooth(t)));
    return [
      solved,
      scaleRows(smooth(addScaled(t, transpose(solved.solutions), -ridge)), inverseRoots),
    ];
  }

  return {
    ridge,
    fallback,
    solve(targets) {
      const mean = product(asRow(weights), targets).data.map((value) => value / total);
      const [solved, fitted] = regress(targets, mean);
      const readout = (): Readout =>
        readoutOf({ ...equations, means: { ...means, targets: mean } }, solved);
      return { fitted: addToRows(fitted, mean), readout };
    },
  };
}
