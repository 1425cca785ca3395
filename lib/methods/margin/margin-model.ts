// What the margin classifiers share around their loop: options, the ridge, and the decision.

import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import type { Learned } from '../../estimator/learned.js';
import type { Method } from '../../estimator/method.js';
import { labelsOf } from '../../features/classes.js';
import {
  checkOptionalLayer,
  evaluateLinear,
  fitOptionalLayer,
  type LinearModel,
  mapOf,
  OPTIONAL_LAYER_RULES,
  type OptionalLayer,
} from '../../features/optional-layer.js';
import { nearestClassScores } from '../../kernels/graph.js';
import { squaredNorm } from '../../linalg/elementwise.js';
import type { AnyMatrix, Matrix64 } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import { either, oneOf, POSITIVE, rule, type Settings } from '../../options.js';
import { presentRows, type Rows } from '../../rows/rows.js';
import {
  RETARGETING_RULES,
  type RetargetingReport,
  retarget,
  type TargetStep,
} from '../../solvers/retargeting.js';
import type { RidgeEquations } from '../../solvers/ridge/equations.js';
import { equationsOf, rowsForEquations } from '../../solvers/ridge/equations.js';
import type { Recovery } from '../../solvers/ridge/recovery.js';
import type { Refit } from '../../solvers/ridge/refit.js';
import { refitOf } from '../../solvers/ridge/refit.js';
import { chooseRidge } from '../../solvers/ridge/ridge-search.js';
import type { SparseRows, TargetRule } from '../../solvers/sparse/dual-descent.js';
import { fitSparseLinear, suitsDescent } from '../../solvers/sparse/linear.js';

export const MARGIN_RULES = {
  ...OPTIONAL_LAYER_RULES,
  ridge: rule(
    either(POSITIVE, oneOf(['auto'])),
    'auto',
    'the penalty on output weights; auto chooses by leave-one-out on the first targets',
  ),
  decision: rule(
    oneOf(['largest', 'nearest']),
    'largest',
    'a row takes the class of its largest output, or of the training row with the nearest outputs',
  ),
  ...RETARGETING_RULES,
  ...CLASS_WEIGHT_RULES,
};

export type MarginSettings = Settings<typeof MARGIN_RULES>;

interface NearestModel {
  readonly projection: LinearModel;
  /** The outputs and classes of the training rows. */
  readonly references: Matrix64;
  readonly labels: Int32Array;
}

export type MarginModel = LinearModel | NearestModel;

export interface MarginReport extends RetargetingReport, Recovery {
  readonly form: 'primal' | 'dual';
  /** Present if sparse rows were fitted without a Gram matrix. */
  readonly solver?: 'coordinate descent';
}

/** The plain ridge regression from which a margin method starts. Its rows suit its equations. */
export interface Start {
  readonly rows: Rows;
  readonly features: OptionalLayer;
  readonly equations: RidgeEquations;
}

/** The optimum is flat in the ridge, so a sample of the rows is enough to choose it. */
export const LEAVE_ONE_OUT_ROWS = 2048;
/** Targets, outputs and their copies within one iteration. */
export const OUTPUT_COPIES = 8;

/** @param copies how many times the method holds the features */
export function startRegression(rows: Rows, settings: MarginSettings, copies = 1): Start {
  const [count, width] = [rows.X.rows, settings.nodes ?? rows.X.cols];
  requireMemory(
    8 *
      (count * (copies * width + OUTPUT_COPIES * rows.targets.width) + Math.min(count, width) ** 2),
    `A margin fit of ${width} features on ${count} rows`,
    'It holds the features of every row: use fewer nodes or rows.',
  );
  const features = during('preparing', 0, 0.02, () => fitOptionalLayer(rows, settings));
  const equations = during('statistics', 0.02, 0.15, () =>
    equationsOf(mapOf(features), rows, true),
  );
  return { rows, features, equations };
}

/** 'auto' stands for the best ridge of the one-hot targets. */
export function marginRidge({ rows, equations }: Start, { ridge }: MarginSettings): number {
  return during('selecting', 0.15, 0.25, () =>
    chooseRidge(equations, rows, ridge, LEAVE_ONE_OUT_ROWS),
  );
}

export function finishRegression(
  { rows, features, equations }: Start,
  refit: Refit,
  step: TargetStep,
  settings: MarginSettings,
): Learned<MarginModel, MarginReport> {
  const { readout, report } = during('iterating', 0.3, 0.98, () =>
    retarget(rows, refit, step, settings),
  );
  return {
    state: withDecision({ ...features, readout }, rows, settings),
    report: { ...report, ridge: refit.ridge, fallback: refit.fallback, form: equations.form },
  };
}

function withDecision(projection: LinearModel, rows: Rows, settings: MarginSettings): MarginModel {
  if (settings.decision === 'largest') return projection;
  const references = during('solving', 0.98, 1, () => evaluateLinear(projection, rows.X));
  return { projection, references, labels: labelsOf(rows).slice() };
}

function learnSparse(
  rows: SparseRows,
  settings: MarginSettings & { rule: TargetRule },
  step: TargetStep,
): Learned<MarginModel, MarginReport> {
  const { report, heldOut, ...projection } = during('iterating', 0, 0.98, () =>
    fitSparseLinear(rows, settings),
  );
  const outputs = evaluateLinear(projection, rows.X);
  const penalty = report.ridge * squaredNorm(projection.readout.weights.data);
  const objective = step.loss(outputs, outputs) + penalty;
  return {
    state: withDecision(projection, rows, settings),
    report: { ...report, objective, fallback: null, form: 'dual' },
    heldOut: settings.decision === 'largest' ? heldOut : undefined,
  };
}

/**
 * The whole fit of a method whose only penalty on the weights is the ridge.
 * @param rule its target step, if the solver for sparse rows knows it
 */
export function learnMargin(
  given: Rows,
  settings: MarginSettings,
  stepFor: (rows: Rows) => TargetStep,
  rule?: TargetRule,
): Learned<MarginModel, MarginReport> {
  if (rule && settings.nodes === undefined && suitsDescent(given)) {
    const present = presentRows(given) as SparseRows;
    return learnSparse(present, { ...settings, rule }, stepFor(present));
  }
  const rows = rowsForEquations(given, settings.nodes ?? given.X.cols);
  const step = stepFor(rows);
  const start = startRegression(rows, settings);
  const ridge = marginRidge(start, settings);
  const refit = during('solving', 0.25, 0.3, () => refitOf(start.equations, rows, ridge));
  return finishRegression(start, refit, step, settings);
}

function evaluate(model: MarginModel, X: AnyMatrix): Matrix64 {
  if ('readout' in model) return evaluateLinear(model, X);
  const outputs = evaluateLinear(model.projection, X);
  return nearestClassScores(outputs, model.references, model.labels, outputs.cols);
}

/** Infers a margin classifier's types, and adds the parts that all have in common. */
export function defineMargin<R extends typeof MARGIN_RULES, Report extends object>(
  method: Omit<Method<R, MarginModel, Report>, 'evaluate'>,
): Method<R, MarginModel, Report> {
  return { check: checkOptionalLayer, evaluate, ...method };
}
