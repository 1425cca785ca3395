// Chen, Yang, Wang and Park, "Variational Bayesian extreme learning machine": a ridge ELM that
// learns a penalty for each node, and so gives error bars and a ranking of its nodes.

import { UlmusError } from '../../errors.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { type Prediction, Regressor } from '../../estimator/regressor.js';
import { float64Layer, float64LayerRules } from '../../features/float64-layer.js';
import { columnMoments } from '../../features/moments.js';
import { evaluateNetwork } from '../../features/network.js';
import { applyWarp } from '../../features/warp.js';
import { addScaled, scaleColumns, scaleRows, sum } from '../../linalg/elementwise.js';
import { type InputRows, readAnyMatrix } from '../../linalg/input.js';
import type { Matrix } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import { times } from '../../linalg/vectors.js';
import type { Scored } from '../../metrics/left-out.js';
import type { VbElmClassifierOptions, VbElmRegressorOptions } from '../../option-types.js';
import { FRACTION, oneOf, optional, POSITIVE, rule, type Settings } from '../../options.js';
import { withoutOversampling } from '../../rows/repeats.js';
import {
  classIndices,
  countPresent,
  type Rows,
  selectRows,
  targetMatrix,
  valueTargets,
  weightsOf,
} from '../../rows/rows.js';
import { runBlocking } from '../../slices.js';
import { scoreSample } from '../../solvers/calibration.js';
import { type IterationReport, iterationRules } from '../../solvers/iteration.js';
import { withIntercept } from '../../solvers/sums/centring.js';
import {
  type BayesianNetwork,
  type Interval,
  type IntervalOptions,
  intervalsAbout,
  leverages,
  shapeInterval,
} from './intervals.js';
import { penalisedProblem } from './penalised-problem.js';
import { inferPruned } from './pruning.js';

const RULES = {
  ...float64LayerRules(500),
  noise: optional(POSITIVE, 'the standard deviation of the noise in y; unset, it is learned'),
  prune: optional(FRACTION, 'drops nodes and refits until each has this relevance, from 0 to 1'),
  prior: rule(
    oneOf(['pooled', 'sparse']),
    'pooled',
    "pooled keeps the nodes' penalties near a common size; sparse needs many rows for each node",
  ),
  update: rule(
    oneOf(['mackay', 'variational']),
    'mackay',
    'variational never lowers the evidence bound, but takes about ten times the iterations',
  ),
  ...iterationRules(
    { maxIterations: 300, tolerance: 1e-6 },
    'the change of the evidence bound for each target value',
  ),
};

type VbSettings = Settings<typeof RULES>;

export interface VbReport extends IterationReport {
  /** The nodes that were kept. */
  readonly nodes: number;
  /** The standard deviation of the noise in each output. */
  readonly noise: number[];
  /** The sum of the kept nodes' relevance: the number of weights that the rows determine. */
  readonly effectiveNodes: number;
  readonly form: 'primal' | 'dual';
}

/** The priors suit targets of size 1: classes as -1 and 1, and numbers of unit variance. */
function targetUnits(rows: Rows, { noise }: VbSettings): Float64Array {
  if (classIndices(rows.targets)) return new Float64Array(rows.targets.width).fill(0.5);
  const { deviation } = columnMoments(targetMatrix(rows), rows.weights);
  // One given noise for all targets needs one unit.
  const widest = deviation.reduce((a, b) => Math.max(a, b));
  return deviation.map((own) => (noise === undefined ? own : widest) || 1);
}

function learn(given: Rows, settings: VbSettings): Learned<BayesianNetwork, VbReport> {
  const { nodes, noise, prune = 0 } = settings;
  // Copies would pass for evidence that there is no noise.
  const rows = noise === undefined ? withoutOversampling(given) : given;
  const weight = sum(weightsOf(rows));
  if (weight < 2 - 1e-9) {
    const message = `A posterior needs at least 2 rows, but these have a total weight of ${weight}. A weight counts as that many rows`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const squares = countPresent(rows) < nodes ? 5 : 2;
  requireMemory(8 * squares * nodes ** 2, `A posterior over ${nodes} nodes`, 'Use fewer nodes.');
  const units = targetUnits(rows, settings);
  const targets = scaleColumns(
    targetMatrix(rows),
    units.map((unit) => 1 / unit),
  );
  const scaled = { ...rows, targets: valueTargets(targets) };
  const noisePrecision = noise && (units[0] / noise) ** 2;
  const { layer, problem, inferred } = during('iterating', 0, 0.9, () =>
    inferPruned(float64Layer(rows, settings), scaled, { ...settings, noisePrecision }, prune),
  );
  // Intervals need the factor of the primal form.
  const fit =
    problem.form === 'primal'
      ? inferred.fit
      : during('solving', 0.9, 0.98, () =>
          penalisedProblem(layer, scaled, 'primal').solve(inferred.penalties),
        );
  const { weights, intercept } = withIntercept(fit.weights, problem.means);

  // The outputs share one precision. Each gets its own noise, in proportion to its errors.
  const meanError = sum(inferred.fit.errors) / units.length;
  const deviations = units.map(
    (unit, k) =>
      noise ??
      unit *
        Math.sqrt(
          (meanError > 0 ? inferred.fit.errors[k] / meanError : 1) / inferred.noisePrecision,
        ),
  );
  const state = {
    layer,
    readout: { weights: scaleRows(weights, units), intercept: times(intercept, units) },
    posterior: { factor: fit.factor, centre: problem.means.features, weight, noise: deviations },
  };
  return {
    state,
    report: {
      iterations: inferred.iterations,
      converged: inferred.converged,
      nodes: layer.bias.length,
      noise: [...deviations],
      effectiveNodes: sum(fit.relevance),
      form: problem.form,
    },
    heldOut: during('solving', 0.98, 1, () => leftOutScores(state, rows)),
  };
}

/** With the penalties held, a row that is left out has the residual e / (1 - weight leverage). */
function leftOutScores(network: BayesianNetwork, rows: Rows): Scored {
  return scoreSample(rows, (X, { indices, leaving }) => {
    const targets = targetMatrix(selectRows(rows, indices));
    const errors = addScaled(evaluateNetwork(network, X), targets, -1);
    const inflation = leverages(network, X).map(
      (leverage, i) => 1 / Math.max(1 - leaving[i] * leverage, 0),
    );
    return addScaled(targets, scaleRows(errors, inflation));
  });
}

const REGRESSOR = defineMethod({
  name: 'VbElmRegressor',
  summary: 'Variational Bayesian ELM with error bars and node pruning (VBELM)',
  rules: RULES,
  learn,
  evaluate: evaluateNetwork,
});

const CLASSIFIER = defineMethod({
  ...REGRESSOR,
  name: 'VbElmClassifier',
  rules: { ...RULES, ...CLASS_WEIGHT_RULES },
});

/**
 * A Bayesian ELM for labels, with no ridge to choose. It can prune itself to a few nodes.
 *
 * @example
 * const model = new VbElmClassifier({ prune: 0.1 }).fit(X, y);
 * model.report.nodes;
 */
export class VbElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: VbElmClassifierOptions) {
    super(CLASSIFIER, options);
  }

  /** The scores of `decisionFunction`, each with its standard deviation and bounds. */
  predictInterval(X: InputRows, options?: IntervalOptions): Interval<Matrix<Float64Array>> {
    const [{ state, warp }, matrix] = [this[FITTED], runBlocking(readAnyMatrix('X', X))];
    return intervalsAbout(this.evaluateNow(matrix), state, applyWarp(warp, matrix), options);
  }
}

/**
 * A Bayesian ELM for numeric targets, which learns their noise and gives prediction intervals.
 *
 * @example
 * const model = new VbElmRegressor().fit(X, y);
 * const { mean, lower, upper } = model.predictInterval(newRows, { level: 0.9 });
 */
export class VbElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: VbElmRegressorOptions) {
    super(REGRESSOR, options);
  }

  /** The predictions, each with its standard deviation and bounds, in the shape of `predict`. */
  predictInterval(X: InputRows, options?: IntervalOptions): Interval<Prediction> {
    const [{ state, coding, warp }, matrix] = [this[FITTED], runBlocking(readAnyMatrix('X', X))];
    const interval = intervalsAbout(
      this.evaluateNow(matrix),
      state,
      applyWarp(warp, matrix),
      options,
    );
    return shapeInterval(interval, coding);
  }
}
