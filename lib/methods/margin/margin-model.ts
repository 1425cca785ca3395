// What the margin classifiers share around their loop: options, the ridge, and the decision.
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import type { Learned } from '../../estimator/learned.js';
import type { Method } from '../../estimator/method.js';
import { labelsOf } from '../../features/classes.js';
import { featuresOf } from '../../features/feature-map.js';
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
import type { Matrix, Matrix64 } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import { either, oneOf, POSITIVE, rule, type Settings } from '../../options.js';
import { drawSample } from '../../rows/leave-one-out.js';
import { presentRows, type Rows } from '../../rows/rows.js';
import {
  RETARGETING_RULES,
  type RetargetingReport,
  retarget,
  type TargetStep,
} from '../../solvers/retargeting.js';
import { dualRefit, primalRefit, type Refit, requireFactor } from '../../solvers/ridge/refit.js';
import { ridgeProblem } from '../../solvers/ridge/ridge-problem.js';
import { searchRidge } from '../../solvers/ridge/ridge-search.js';
import type { RidgeSystem } from '../../solvers/ridge/ridge-system.js';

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

export interface MarginReport extends RetargetingReport {
  /** The ridge that was used. Passed back as the option, it gives the same model. */
  readonly ridge: number;
  readonly form: 'primal' | 'dual';
}

/** The plain ridge regression from which a margin method starts. No row has weight 0. */
export interface Start {
  readonly rows: Rows;
  readonly features: OptionalLayer;
  readonly system: RidgeSystem;
}

/** The optimum is flat in the ridge, so a sample of the rows is enough to choose it. */
const LEAVE_ONE_OUT_ROWS = 2048;
/** Targets, outputs and their copies within one iteration. */
const OUTPUT_COPIES = 8;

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
  const problem = ridgeProblem(mapOf(features), rows);
  return { rows, features, system: during('statistics', 0.02, 0.15, () => problem.system(true)) };
}

/** 'auto' stands for the best ridge of the one-hot targets. */
export function chooseRidge({ rows, system }: Start, { ridge }: MarginSettings): number {
  if (ridge !== 'auto') return ridge;
  return during(
    'selecting',
    0.15,
    0.25,
    () => searchRidge(system, drawSample(rows, LEAVE_ONE_OUT_ROWS)).ridge,
  );
}

export function finishRegression(
  { rows, features, system }: Start,
  { refit, step, ridge }: { refit: Refit; step: TargetStep; ridge: number },
  settings: MarginSettings,
): Learned<MarginModel, MarginReport> {
  const { readout, report } = during('iterating', 0.3, 0.98, () =>
    retarget(rows, refit, step, settings),
  );
  const projection = { ...features, readout };
  const references = (): Matrix64 =>
    during('solving', 0.98, 1, () => evaluateLinear(projection, rows.X));
  return {
    state:
      settings.decision === 'largest'
        ? projection
        : { projection, references: references(), labels: labelsOf(rows).slice() },
    report: { ...report, ridge, form: system.form },
  };
}

/** The whole fit of a method whose only penalty on the weights is the ridge. */
export function learnMargin(
  given: Rows,
  settings: MarginSettings,
  stepFor: (rows: Rows) => TargetStep,
): Learned<MarginModel, MarginReport> {
  const rows = presentRows(given);
  const step = stepFor(rows);
  const start = startRegression(rows, settings);
  const ridge = chooseRidge(start, settings);
  const refit = during('solving', 0.25, 0.3, () => {
    const { system, features } = start;
    const factor = requireFactor(system, ridge);
    return system.form === 'dual'
      ? dualRefit(system, rows, factor, ridge)
      : primalRefit(system, rows, factor, featuresOf(mapOf(features), rows.X));
  });
  return finishRegression(start, { refit, step, ridge }, settings);
}

function evaluate(model: MarginModel, X: Matrix): Matrix64 {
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
