// Linear ridge regression, DLSR and ReLSR on many sparse columns: the scaler, the ridge and the fit.

import { kernelLayer } from '../../features/kernel.js';
import { columnMoments } from '../../features/moments.js';
import { fitScaler, keepingZeros, type Scale, type Scaler } from '../../features/scaler.js';
import type { Readout } from '../../kernels/layer.js';
import { transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { scaleSparse } from '../../linalg/sparse-columns.js';
import { SparseMatrix } from '../../linalg/sparse-matrix.js';
import type { Scored } from '../../metrics/left-out.js';
import { distinctRows, lastRows } from '../../rows/distinct.js';
import type { Rows } from '../../rows/rows.js';
import type { IterationLimits, IterationReport } from '../iteration.js';
import { fullKernelEquations } from '../ridge/kernel-ridge.js';
import { chooseRidge } from '../ridge/ridge-search.js';
import { crossFit, foldingToJudge, scoreHeld } from './cross-fit.js';
import type { SparseRows, TargetRule } from './dual-descent.js';

export interface SparseLinearSettings extends IterationLimits {
  readonly rule: TargetRule;
  readonly scale: Scale;
  readonly ridge: number | 'auto';
  readonly seed?: number;
}

export interface SparseLinearFit {
  readonly scaler: Scaler;
  readonly readout: Readout;
  readonly report: IterationReport & { ridge: number; solver: 'coordinate descent' };
  readonly heldOut: Scored;
}

/** The rows whose kernel matrix chooses the ridge. */
export const SAMPLE_ROWS = 2048;
/**
 * A sample may fit exactly where all rows do not. So its ridge is raised to this share of a row's
 * squared length, below which the passes would also be many.
 */
const LEAST_RIDGE_SHARE = 0.05;

/** Whether the rows are sparse, and too large for their dense equations to be the quicker way. */
export function suitsDescent(rows: Rows): rows is SparseRows {
  const { X } = rows;
  return X instanceof SparseMatrix && X.rows * X.cols > (X.cols > 1024 ? 2 ** 22 : 2 ** 28);
}

/** By leave-one-out, as for dense rows. */
function ridgeFor(distinct: Rows, scaler: Scaler): number {
  const sample = lastRows(distinct, SAMPLE_ROWS);
  const layer = kernelLayer({ kind: 'linear', gamma: 1, degree: 1, scaler }, sample.X);
  const equations = fullKernelEquations(layer, sample, true, true);
  const ridge = chooseRidge(equations, sample, 'auto', SAMPLE_ROWS);
  if (distinct.X.rows <= SAMPLE_ROWS) return ridge;
  return Math.max(ridge, (LEAST_RIDGE_SHARE * equations.trace) / SAMPLE_ROWS);
}

export function fitSparseLinear(
  given: SparseRows,
  settings: SparseLinearSettings,
): SparseLinearFit {
  const rows = distinctRows(given) as SparseRows;
  // The intercept absorbs any shift.
  const moments = columnMoments(rows.X, rows.weights);
  const scaler = keepingZeros(fitScaler(moments, settings.scale), moments);
  const { ridge: asked, seed = 0 } = settings;
  const ridge =
    asked === 'auto' ? during('selecting', 0, 0.3, () => ridgeFor(rows, scaler)) : asked;
  const fit = during('iterating', 0.3, 1, () =>
    crossFit(
      { ...rows, X: scaleSparse(rows.X, scaler) },
      { ...settings, ridge, seed, hasIntercept: true, type: Float64Array },
      foldingToJudge(rows.X.rows),
    ),
  );
  return {
    scaler,
    readout: { weights: transpose(fit.weights), intercept: fit.intercept },
    report: { ...fit.report, ridge, solver: 'coordinate descent' },
    heldOut: scoreHeld(rows, fit),
  };
}
