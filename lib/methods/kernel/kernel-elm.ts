// Huang, Zhou, Ding and Zhang, "Extreme Learning Machine for Regression and Multiclass
// Classification": f(x) = k(x, X) A + c, with (K + ridge I) A + 1 c' = T. In the paper c is 0.

import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import { fitKernel, KERNEL_RULES, kernelFor, kernelLayer } from '../../features/kernel.js';
import { columnMoments } from '../../features/moments.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { storedPerRow } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import type { KernelElmClassifierOptions, KernelElmRegressorOptions } from '../../option-types.js';
import type { Settings } from '../../options.js';
import { distinctRows, lastRows } from '../../rows/distinct.js';
import { drawSample } from '../../rows/leave-one-out.js';
import { countPresent, isLabelled, type Rows } from '../../rows/rows.js';
import { CALIBRATION_ROWS } from '../../solvers/calibration.js';
import {
  fullKernelEquations,
  hasIntercept,
  KERNEL_RIDGE_RULES,
  type KernelRidgeReport,
  solveKernelRidge,
} from '../../solvers/ridge/kernel-ridge.js';
import { checkLearnMetric, LEARN_METRIC, learnMetric, METRIC_ROWS } from './learned-metric.js';
import { isSparseRidge, learnSparseRidge } from './sparse-ridge.js';

const RULES = { ...KERNEL_RULES, learnMetric: LEARN_METRIC, ...KERNEL_RIDGE_RULES };

export interface KernelElmReport extends Omit<KernelRidgeReport, 'solver'> {
  readonly solver: 'cholesky' | 'coordinate descent';
  readonly gamma: number;
  /** The landmarks that the model keeps. */
  readonly nodes: number;
  /** With `learnMetric`: each input's share of the squared distance. */
  readonly importance?: number[];
}

function learn(rows: Rows, settings: Settings<typeof RULES>): Learned<Network, KernelElmReport> {
  if (isSparseRidge(rows, settings)) return learnSparseRidge(rows, settings);
  const [count, labelled] = [countPresent(rows), isLabelled(rows)];
  const approximate = labelled ? 'ApproxKernelElmClassifier' : 'ApproxKernelElmRegressor';
  requireMemory(
    8 * count * (count + 3 * storedPerRow(rows.X) + 3 * rows.targets.width),
    `The kernel matrix of ${count} rows`,
    `Use ${approximate}, whose memory does not grow with the rows.`,
  );
  // Equal rows become one landmark with their total weight.
  const distinct = distinctRows(rows);
  const intercept = hasIntercept(settings, labelled);
  const moments = columnMoments(distinct.X, distinct.weights);
  const plain = kernelFor(rows.X, fitKernel(moments, settings, intercept), moments, intercept);
  const learning = settings.learnMetric ? 0.3 : 0;
  const metric = settings.learnMetric
    ? during('selecting', 0, learning, () =>
        learnMetric(plain, lastRows(distinct, METRIC_ROWS), { intercept }),
      )
    : undefined;
  const kernel = metric?.kernel ?? plain;
  const layer = kernelLayer(kernel, distinct.X);
  const selecting = settings.ridge === 'auto';
  const sample =
    selecting || labelled
      ? drawSample(distinct, selecting ? count : CALIBRATION_ROWS / 2)
      : undefined;
  const equations = fullKernelEquations(layer, distinct, intercept, selecting);
  const { readout, report, heldOut } = during('solving', learning, 1, () =>
    solveKernelRidge(equations, settings.ridge, sample),
  );
  return {
    state: { layer, readout },
    report: {
      ...report,
      gamma: kernel.gamma,
      nodes: distinct.X.rows,
      ...(metric && { importance: [...metric.shares] }),
    },
    heldOut,
  };
}

const REGRESSOR = defineMethod({
  name: 'KernelElmRegressor',
  summary: 'Exact kernel ridge fit on every row (kernel ELM, KELM)',
  rules: RULES,
  takes: 'sparse rows',
  check: checkLearnMetric,
  learn,
  evaluate: evaluateNetwork,
});

const CLASSIFIER = defineMethod({
  ...REGRESSOR,
  name: 'KernelElmClassifier',
  rules: { ...RULES, ...CLASS_WEIGHT_RULES },
});

/**
 * The kernel ELM for labels. Its memory grows with the square of the rows, and its time with
 * their cube.
 *
 * @example
 * const model = new KernelElmClassifier({ gamma: 0.1 }).fit(X, y);
 * model.predict(newRows);
 */
export class KernelElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: KernelElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * The kernel ELM for one or several numeric targets.
 *
 * @example
 * const model = new KernelElmRegressor({ kernel: 'polynomial', degree: 2 }).fit(X, prices);
 * model.predict(newRows);
 */
export class KernelElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: KernelElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
