// The linear kernel on many sparse rows is linear ridge regression, which needs no kernel matrix.

import type { Learned } from '../../estimator/learned.js';
import type { KernelSettings } from '../../features/kernel.js';
import type { Network } from '../../features/network.js';
import { linearLayer } from '../../features/optional-layer.js';
import { identity } from '../../linalg/matrix.js';
import { SparseMatrix } from '../../linalg/sparse-matrix.js';
import type { Rows } from '../../rows/rows.js';
import type { SparseRows } from '../../solvers/sparse/dual-descent.js';
import { fitSparseLinear, SAMPLE_ROWS } from '../../solvers/sparse/linear.js';

interface RidgeSettings extends KernelSettings {
  readonly ridge: number | 'auto';
  readonly intercept: boolean | undefined;
}

const LIMITS = { maxIterations: 2000, tolerance: 1e-7 };

export function isSparseRidge(rows: Rows, settings: RidgeSettings): rows is SparseRows {
  const { kernel, intercept, ridge } = settings;
  const isLarge = rows.X instanceof SparseMatrix && rows.X.rows > SAMPLE_ROWS;
  return isLarge && kernel === 'linear' && intercept !== false && ridge !== 0;
}

export function learnSparseRidge(rows: SparseRows, settings: RidgeSettings) {
  const { report, heldOut, ...model } = fitSparseLinear(rows, {
    ...settings,
    ...LIMITS,
    rule: 'fixed',
  });
  const outputs = rows.targets.width;
  const readout = { weights: identity(outputs), intercept: new Float64Array(outputs) };
  const selection = settings.ridge === 'auto' ? 'sampled leave-one-out' : 'fixed';
  return {
    state: { layer: linearLayer(model), readout },
    report: { ...report, selection, leaveOneOutError: null, fallback: null, gamma: 1, nodes: 0 },
    heldOut,
  } as const satisfies Learned<Network, object>;
}
