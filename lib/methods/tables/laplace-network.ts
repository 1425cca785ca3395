// The kernel half of AutoElm: a Laplace kernel with a learned metric, exact or on landmarks.

import { fitKernel, kernelLayer } from '../../features/kernel.js';
import { columnMoments } from '../../features/moments.js';
import type { Network } from '../../features/network.js';
import type { Scale } from '../../features/scaler.js';
import { fillLowerFeatures } from '../../kernels/kernel-matrix.js';
import { during } from '../../linalg/progress.js';
import type { Scored } from '../../metrics/left-out.js';
import { lastRows } from '../../rows/distinct.js';
import { drawSample } from '../../rows/leave-one-out.js';
import { withUnitWeights } from '../../rows/repeats.js';
import type { Rows } from '../../rows/rows.js';
import {
  fullKernelEquations,
  landmarkEquations,
  solveKernelRidge,
} from '../../solvers/ridge/kernel-ridge.js';
import { sumRows } from '../../solvers/sums/gram-sums.js';
import type { Metric } from '../kernel/learned-metric.js';
import { learnMetric, METRIC_ROWS } from '../kernel/learned-metric.js';

export interface LaplaceSizes {
  /** With more rows than `exactRows`, the kernel has landmarks, and is fitted to `mostRows` at most. */
  readonly exactRows: number;
  readonly landmarks: number;
  readonly mostRows: number;
}

export interface LaplaceFit {
  readonly network: Network;
  /** Of the rows that a sample of this size has. */
  readonly heldOut: Scored;
  readonly fallback: string | null;
}

/** The most rows that are left out of a fit on landmarks. */
const LEFT_OUT_ROWS = 4096;

/** @param rows from `distinctRows` */
export function learnLaplaceMetric(rows: Rows, scale: Scale): Metric {
  const settings = { kernel: 'laplace', gamma: undefined, degree: 1, scale } as const;
  return learnMetric(
    fitKernel(columnMoments(rows.X, rows.weights), settings),
    lastRows(rows, METRIC_ROWS),
  );
}

export function fitLaplace(
  distinct: Rows,
  { kernel, ridge }: Metric,
  sizes: LaplaceSizes,
): LaplaceFit {
  const rows = withUnitWeights(lastRows(distinct, sizes.mostRows));
  const exact = rows.X.rows <= sizes.exactRows;
  const landmarks = (exact ? rows : lastRows(rows, sizes.landmarks)).X;
  const layer = kernelLayer(kernel, landmarks);
  const equations = during('statistics', 0, 0.6, () =>
    exact
      ? fullKernelEquations(layer, rows, true, false)
      : landmarkEquations(
          layer,
          sumRows(layer, rows),
          (square) => fillLowerFeatures(layer, landmarks, square),
          true,
        ),
  );
  const sample = drawSample(rows, exact ? Infinity : LEFT_OUT_ROWS);
  const { readout, report, heldOut } = during('solving', 0.6, 1, () =>
    solveKernelRidge(equations, ridge, sample),
  );
  return { network: { layer, readout }, heldOut: heldOut as Scored, fallback: report.fallback };
}
