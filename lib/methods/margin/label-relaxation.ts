// Fang, Xu, Li, Lai, Wong and Fang, "Regularized Label Relaxation Linear Regression": minimises
// loss(F - drag(F)) + compactness tr(F' Lap F) + ridge |B|^2, for a graph within each class.
// The loss is the sum of the rows' squared lengths or, in the robust form, of their lengths.

import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { sortByClass } from '../../features/classes.js';
import {
  fitKernel,
  KERNEL_RULES,
  type KernelSettings,
  kernelLayer,
} from '../../features/kernel.js';
import { columnMoments } from '../../features/moments.js';
import { checkOptionalLayer } from '../../features/optional-layer.js';
import { clipRows } from '../../kernels/margin.js';
import { addScaled, rowDots, sum } from '../../linalg/elementwise.js';
import { type Matrix64, zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import type { LabelRelaxationClassifierOptions } from '../../option-types.js';
import {
  BOOLEAN,
  either,
  invalidOption,
  NON_NEGATIVE,
  oneOf,
  optional,
  POSITIVE,
  rule,
  type Settings,
} from '../../options.js';
import { type Rows, weightsOf } from '../../rows/rows.js';
import { type TargetStep, weightedSum } from '../../solvers/retargeting.js';
import { rowsForEquations } from '../../solvers/ridge/equations.js';
import { fullKernelEquations } from '../../solvers/ridge/kernel-ridge.js';
import { graphRefit } from './class-graph.js';
import { dragged, draggingStep } from './dlsr.js';
import {
  defineMargin,
  finishRegression,
  MARGIN_RULES,
  type MarginModel,
  type MarginReport,
  marginRidge,
  type Start,
  startRegression,
} from './margin-model.js';

const RULES = {
  ...MARGIN_RULES,
  robust: rule(BOOLEAN, false, 'does not square the loss of a row, so wrong labels weigh less'),
  compactness: optional(
    NON_NEGATIVE,
    'pulls the outputs of a class together; unset, it suits the size of the classes',
  ),
  graphWidth: rule(
    either(POSITIVE, oneOf(['auto', 'infinite'])),
    'auto',
    'rows of a class are joined by exp(-squared distance / graphWidth)',
  ),
  ...KERNEL_RULES,
  kernel: optional(KERNEL_RULES.kernel, `${KERNEL_RULES.kernel.help}; unset, there is none`),
};

type RelaxationSettings = Settings<typeof RULES>;

export interface RelaxationReport extends MarginReport {
  readonly compactness: number;
  readonly graphWidth: number | 'infinite';
}

/** A finite width costs the square of a class's rows, so past this many 'auto' is infinite. */
const MOST_ROWS_FOR_AUTO_WIDTH = 1000;
/** With the ADMM penalty fixed at 1, the regression carries twice the penalties of the objective. */
const ROBUST_PENALTY_SCALE = 2;

function check(settings: RelaxationSettings): void {
  checkOptionalLayer(settings);
  if (settings.kernel && settings.nodes)
    throw invalidOption('nodes', 'left unset if kernel is given', settings.nodes);
  for (const name of ['gamma', 'degree'] as const) {
    if (!settings.kernel && settings[name] !== RULES[name].default)
      throw invalidOption(name, 'left unset unless kernel is given', settings[name]);
  }
}

/**
 * One pass of ADMM. The paper's inner loop over targets T and residuals E has a closed form: with
 * U = F - Z, the multiplier becomes Z = clip(drag(U) - U), and T + E = U + Z.
 */
function robustStep(rows: Rows): TargetStep {
  const gapOf = (values: Matrix64): Matrix64 => addScaled(dragged(rows, values), values, -1);
  let multiplier = zeros(rows.X.rows, rows.targets.width);
  return {
    next(fitted) {
      const u = addScaled(fitted, multiplier, -1);
      multiplier = clipRows(gapOf(u), 1);
      return addScaled(u, multiplier, 2);
    },
    loss: (fitted) =>
      ROBUST_PENALTY_SCALE * weightedSum(rows, rowDots(gapOf(fitted)).map(Math.sqrt)),
  };
}

/** The dual system, and four square matrices for each class's graph. */
function requireDualMemory(count: number, sizes: readonly number[]): void {
  const elements = sizes.reduce((total, size) => total + 4 * size ** 2, count ** 2);
  const remedy = 'Use fewer rows, or fewer nodes than rows and no kernel.';
  requireMemory(8 * elements, `Label relaxation between all pairs of ${count} rows`, remedy);
}

function startKernel(rows: Rows, settings: KernelSettings): Start {
  const layer = kernelLayer(fitKernel(columnMoments(rows.X, rows.weights), settings, true), rows.X);
  const equations = during('statistics', 0, 0.15, () =>
    fullKernelEquations(layer, rows, true, true),
  );
  return { rows, features: { layer }, equations };
}

function learn(given: Rows, settings: RelaxationSettings): Learned<MarginModel, RelaxationReport> {
  const { robust, kernel, graphWidth } = settings;
  const { rows, ranges } = sortByClass(
    rowsForEquations(given, kernel ? Infinity : (settings.nodes ?? given.X.cols)),
  );
  const sizes = ranges.map(([begin, end]) => end - begin);
  if (kernel || rows.X.rows < (settings.nodes ?? rows.X.cols))
    requireDualMemory(rows.X.rows, sizes);
  const start = kernel
    ? startKernel(rows, { ...settings, kernel })
    : startRegression(rows, settings, 2);

  const isLarge = sizes.some((size) => size > MOST_ROWS_FOR_AUTO_WIDTH);
  const infinite = graphWidth === 'infinite' || (graphWidth === 'auto' && isLarge);
  // Lap grows with the size of a class, and a typical edge weighs 1 / e at the automatic width.
  const strength = (robust ? 0.1 : 1) / (infinite ? Math.E : 1);
  const compactness = settings.compactness ?? (strength * ranges.length) / sum(weightsOf(rows));
  const ridge = marginRidge(start, settings);
  const scale = robust ? ROBUST_PENALTY_SCALE : 1;
  const { refit, width } = during('solving', 0.25, 0.3, () =>
    graphRefit(start, {
      ranges,
      compactness: scale * compactness,
      ridge: scale * ridge,
      width: infinite ? Infinity : graphWidth === 'auto' ? undefined : graphWidth,
    }),
  );

  const step = robust ? robustStep(rows) : draggingStep(rows);
  const loop = { ...settings, momentum: settings.momentum && !robust };
  const { state, report } = finishRegression(start, refit, step, loop);
  const objective = report.objective / scale;
  return {
    state,
    report: {
      ...report,
      ridge: report.ridge / scale,
      objective,
      compactness,
      graphWidth: infinite ? 'infinite' : width,
    },
  };
}

const METHOD = defineMargin({
  name: 'LabelRelaxationClassifier',
  summary: 'Dragged targets and a graph that keeps classes compact (RLR, RRLR, their kernel forms)',
  rules: RULES,
  check,
  learn,
});

/**
 * As `DlsrClassifier`, with a penalty that pulls the outputs of each class together. It suits many
 * features and few rows; `robust` suits wrong labels.
 *
 * @example
 * const model = new LabelRelaxationClassifier({ robust: true, kernel: 'rbf' }).fit(X, y);
 * model.predict(newRows);
 */
export class LabelRelaxationClassifier extends Classifier<typeof METHOD> {
  constructor(options?: LabelRelaxationClassifierOptions) {
    super(METHOD, options);
  }
}
