// Least squares with a penalty d[j] for each feature, and no intercept: the caller centres.

import { addScaled, scaleColumns } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { zeros } from '../../linalg/matrix.js';
import { addGram, transpose } from '../../linalg/products.js';
import { addToDiagonal, traceOf } from '../../linalg/vectors.js';
import type { CentredRows, CentredSums } from '../sums/centring.js';
import type { Equations, Solved } from './equations.js';
import { outputWeights, solveEquations } from './equations.js';
import { factorOrRaise } from './recovery.js';
import { plusIdentity, ShiftedCholesky } from './shifted-cholesky.js';

/** A share of the trace that keeps a Gram matrix positive definite in spite of rounding. */
const JITTER = 1e-13;

export type Unpenalised = Omit<CentredSums, 'means'> | Omit<CentredRows, 'means'>;

export interface PenalisedSolution extends Solved {
  /** Factored. In the dual form, the basis is H / sqrt(d). */
  readonly equations: Equations;
  readonly weights: Matrix64;
  readonly fallback: string | null;
}

/**
 * The primal form is G + diag(d). In the dual form, the features H / sqrt(d) have a ridge of 1, or
 * of `slack`: 0 gives the least penalty among the weights that leave no residual.
 * @param work as large as G or H, or H itself; it is overwritten, and the result uses it
 */
export function solvePenalised(
  data: Unpenalised,
  penalties: Float64Array,
  work: Matrix64,
  slack = 1,
): PenalisedSolution {
  const scales = penalties.map((penalty) => 1 / Math.sqrt(penalty));
  let equations: Equations;
  if ('gram' in data) {
    const trace = traceOf(data.gram);
    const matrix = new ShiftedCholesky((least) =>
      addToDiagonal(
        addScaled(work, data.gram, 1, 0),
        penalties.map((penalty) => Math.max(penalty, least)),
      ),
    );
    equations = {
      form: 'primal',
      matrix,
      rightSides: data.cross,
      trace,
      noise: JITTER * trace,
      floored: true,
    };
  } else {
    const basis = scaleColumns(work === data.h ? work : addScaled(work, data.h, 1, 0), scales);
    const gram = addGram(zeros(basis.rows, basis.rows), basis, 'NT');
    const [trace, matrix] = [traceOf(gram), new ShiftedCholesky(plusIdentity(gram))];
    equations = {
      form: 'dual',
      matrix,
      rightSides: transpose(data.t),
      trace,
      noise: JITTER * trace,
      floored: true,
      basis,
    };
  }
  const { form, noise } = equations;
  const { fallback } = factorOrRaise(
    equations,
    form === 'primal' ? noise : Math.max(slack, noise) || 1,
  );
  const raised =
    form === 'primal' ? penalties.some((penalty) => penalty < noise) : slack > 0 && noise > slack;
  const solved = solveEquations(equations);
  const weights = outputWeights(equations, solved);
  return {
    ...solved,
    equations,
    weights: form === 'dual' ? scaleColumns(weights, scales) : weights,
    fallback: raised ? 'penalties that are lost in rounding were raised' : fallback,
  };
}
