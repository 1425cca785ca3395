// Guo, Wang, Ao and He, "SGB-ELM: An Advanced Stochastic Gradient Boosting-Based Ensemble Scheme
// for Extreme Learning Machine": each round fits a small ELM to the Newton step of the loss, on a
// random part of the rows. Each fit is solved exactly, unless `sweeps` asks for the paper's way.

import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import { checkArithmetic } from '../../features/layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { joinLayers } from '../../features/nodes.js';
import { gainOf, LAYER_RULES } from '../../features/random-layer.js';
import { type Layer, layerOutputs } from '../../kernels/layer.js';
import { addScaled, addToRows, multiplyBy } from '../../linalg/elementwise.js';
import { asRow, joinColumns, zeros } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { deriveSeed } from '../../linalg/random.js';
import { times } from '../../linalg/vectors.js';
import type { SgbElmClassifierOptions, SgbElmRegressorOptions } from '../../option-types.js';
import { integer, invalidOption, oneOf, optional, rule, type Settings } from '../../options.js';
import { thinningOf } from '../../rows/repeats.js';
import { presentRows, type Rows, valueTargets, weightsOf } from '../../rows/rows.js';
import { scoreSample } from '../../solvers/calibration.js';
import { type IterationReport, iterate, iterationRules } from '../../solvers/iteration.js';
import type { Ridge } from '../../solvers/ridge/ridge.js';
import { fitRidge, RIDGE_RULES, requireRidgeMemory } from '../../solvers/ridge/ridge.js';
import { BOOSTING_LOSSES, type BoostingLoss } from './boosting-losses.js';
import { fitBySweeps } from './coordinate-sweeps.js';
import { EARLY_STOPPING_RULES, EarlyStopping, setAside } from './early-stopping.js';
import { memberLayers, requireMemberMemory, SHARE } from './members.js';

const RULES = {
  ...LAYER_RULES,
  nodes: rule(integer(1), 100, 'hidden nodes of each member'),
  ridge: { ...RIDGE_RULES.ridge, help: 'the penalty on each member; auto chooses it on the first' },
  learningRate: rule(SHARE, 0.1, 'the share of its step that each member takes'),
  subsample: rule(SHARE, 0.5, 'the share of rows that each member is fitted to'),
  base: rule(
    oneOf(['constant', 'averaged']),
    'constant',
    'what the rounds start from; averaged is an unpenalised ELM with a tenth of the gain',
  ),
  sweeps: optional(
    integer(1, 10_000),
    'coordinate sweeps that take a member from least squares towards its ridge; unset, it is exact',
  ),
  ...iterationRules(
    { maxIterations: 100, tolerance: 1e-4 },
    'the relative fall of the validation loss',
  ),
  ...EARLY_STOPPING_RULES,
};

type SgbSettings = Settings<typeof RULES> & { readonly loss: keyof typeof BOOSTING_LOSSES };

export interface SgbReport extends IterationReport {
  readonly ridge: number;
  /** The members that were kept, with an averaged base. */
  readonly members: number;
  /** The least mean loss of the validation rows; null without them. */
  readonly validationLoss: number | null;
  /** The last fallback that the solve of a member took; null if none did. */
  readonly fallback: string | null;
}

/** The mean of the paper's 100 random layers has weights of this size. */
const AVERAGED_GAIN = 0.1;

function check(settings: Settings<typeof RULES>): void {
  const { sweeps, ridge } = settings;
  checkArithmetic(settings);
  if (sweeps && (ridge === 'auto' || ridge === 0))
    throw invalidOption('ridge', 'a number above 0 for sweeps', ridge);
}

function learn(given: Rows, settings: SgbSettings): Learned<Network, SgbReport> {
  const { validationFraction, subsample, learningRate, nodes, sweeps, seed } = settings;
  requireRidgeMemory(given, nodes);
  requireMemberMemory(given, settings.maxIterations + 1, nodes);
  const all = presentRows(given);
  const thin = thinningOf(all);
  const split =
    validationFraction === undefined ? undefined : setAside(all, thin, validationFraction, seed);
  const stopping = split && new EarlyStopping(weightsOf(split.validation), settings.patience);
  const rows = { ...all, weights: weightsOf(split?.training ?? all) };
  const loss: BoostingLoss = BOOSTING_LOSSES[settings.loss];
  const [drawLayer, start] = [memberLayers(rows, settings), loss.start(rows)];
  const outputs = addToRows(zeros(rows.X.rows, start.length), start);
  const members: Network[] = [];
  let descent = loss.descend(rows, outputs);
  let fallback: string | null = null;

  function addMember(layer: Layer, weights: Float64Array, ridge: Ridge, rate: number): number {
    const { steps, curvatures } = descent;
    const step = {
      X: rows.X,
      targets: valueTargets(steps),
      weights: curvatures ? times(weights, curvatures) : weights,
    };
    const { readout, report } = during('iterating', 0, 0.7, () =>
      sweeps && ridge !== 'auto' && ridge > 0
        ? fitBySweeps(layer, step, ridge, sweeps)
        : fitRidge(layer, { rows: step }, { ridge }),
    );
    multiplyBy(readout.weights, rate);
    multiplyBy(asRow(readout.intercept), rate);
    members.push({ layer, readout });
    during('iterating', 0.7, 1, () => addScaled(outputs, layerOutputs(layer, readout, rows.X)));
    descent = loss.descend(rows, outputs);
    fallback = report.fallback ?? fallback;
    return report.ridge;
  }

  if (settings.base === 'averaged') {
    const layer = drawLayer(-1, AVERAGED_GAIN * gainOf(settings));
    during('preparing', 0, 0.02, () => addMember(layer, rows.weights, 0, 1));
  }
  const bases = members.length;
  let ridge = settings.ridge;
  const { iterations, converged } = during('iterating', 0.02, 1, () =>
    iterate(settings, (round) => {
      const drawn = thin(rows.weights, subsample, deriveSeed(seed, `rows ${round}`));
      const weights = drawn.some((weight) => weight > 0) ? drawn : rows.weights;
      ridge = addMember(drawLayer(round), weights, ridge, learningRate);
      return stopping?.observe(descent.losses) ?? Infinity;
    }),
  );

  const kept = members.slice(0, bases + (stopping?.bestRounds ?? iterations));
  const state = joinMembers(start, kept);
  return {
    state,
    report: {
      iterations,
      // Without validation rows the rounds are a plan, not a limit.
      converged: converged || !stopping,
      ridge: ridge as number,
      members: kept.length,
      validationLoss: stopping?.bestLoss ?? null,
      fallback,
    },
    heldOut: split && scoreSample(split.validation, (X) => evaluateNetwork(state, X)),
  };
}

/** A sum of ELMs is one wide ELM. */
function joinMembers(start: Float64Array, members: readonly Network[]): Network {
  const intercept = asRow(start.slice());
  for (const { readout } of members) addScaled(intercept, asRow(readout.intercept));
  const weights = joinColumns(members.map(({ readout }) => readout.weights));
  return {
    layer: joinLayers(members.map(({ layer }) => layer)),
    readout: { weights, intercept: intercept.data },
  };
}

const REGRESSOR = defineMethod({
  name: 'SgbElmRegressor',
  summary: 'Stochastic gradient boosting of small ELMs (SGB-ELM)',
  rules: {
    ...RULES,
    loss: rule(oneOf(['squared', 'huber']), 'squared', 'huber resists outliers in y'),
  },
  check,
  learn,
  evaluate: evaluateNetwork,
});

const CLASSIFIER = defineMethod({
  name: 'SgbElmClassifier',
  summary: REGRESSOR.summary,
  rules: {
    ...RULES,
    loss: rule(oneOf(['squared', 'logistic']), 'squared', 'the loss of the class scores'),
    ...CLASS_WEIGHT_RULES,
  },
  check,
  learn,
  evaluate: evaluateNetwork,
});

/**
 * Boosts small ELMs for labels: the capacity of many nodes, at a cost that is linear in them.
 *
 * @example
 * const model = new SgbElmClassifier({ loss: 'logistic', validationFraction: 0.1 }).fit(X, y);
 * model.report.members;
 */
export class SgbElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: SgbElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * Boosts small ELMs for one or several numeric targets.
 *
 * @example
 * const model = new SgbElmRegressor({ loss: 'huber' }).fit(X, pricesWithOutliers);
 * model.predict(newRows);
 */
export class SgbElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: SgbElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
