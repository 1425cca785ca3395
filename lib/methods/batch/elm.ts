// Huang, Zhou, Ding and Zhang, "Extreme Learning Machine for Regression and Multiclass
// Classification": a random hidden layer H, and the B that minimises |H B - T|^2 + ridge |B|^2.
import { type Additive, learnAdditive } from '../../estimator/additive.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import { defineMethod, type Learned, type OptionsOf } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import { buildLayer, checkArithmetic, projectionOf } from '../../features/layer.js';
import { gainOf, LAYER_RULES, randomDesign } from '../../features/random-layer.js';
import type { Rows } from '../../features/rows.js';
import {
  type Layer,
  layerOutputs,
  type Precision,
  type Readout,
} from '../../linalg/layer-kernels.js';
import type { Dense, Matrix } from '../../linalg/matrix.js';
import type { Settings } from '../../options.js';
import { RIDGE_RULES, type RidgeReport, solveRidge } from '../../solvers/ridge.js';
import { requireRidgeMemory } from '../../solvers/ridge-problem.js';

const RULES = { ...LAYER_RULES, ...RIDGE_RULES };

export interface Network {
  readonly layer: Layer;
  readonly readout: Readout;
}

export interface ElmReport extends RidgeReport {
  readonly gain: number;
  /** The arithmetic of inputs times weights. In int8, it is float32 unless the inputs are bytes. */
  readonly projection: Precision;
}

export const ADDITIVE_ELM: Additive<typeof RULES, Layer, Network, ElmReport> = {
  design: ({ moments, sample }, settings) =>
    buildLayer(randomDesign(moments, settings), settings, sample.X),
  featureMap: (layer) => layer,
  isPlainRidge: ({ solver }) => solver === 'cholesky',
  solve(layer, evidence, settings) {
    const { readout, report, heldOut } = solveRidge(
      evidence.problem(),
      settings,
      evidence.labelled,
    );
    return {
      state: { layer, readout },
      report: { ...report, gain: gainOf(settings), projection: projectionOf(layer) },
      heldOut,
    };
  },
};

function learn(rows: Rows, settings: Settings<typeof RULES>): Learned<Network, ElmReport> {
  requireRidgeMemory(rows, settings.nodes);
  return learnAdditive(ADDITIVE_ELM, rows, settings);
}

export function evaluateNetwork({ layer, readout }: Network, X: Matrix, spare?: Dense): Dense {
  return layerOutputs(layer, readout, X, spare);
}

const REGRESSOR = defineMethod({
  name: 'ElmRegressor',
  summary: 'Random hidden layer and a ridge solve (ELM, regularised ELM, rank-aware ELM)',
  rules: RULES,
  check: checkArithmetic,
  learn,
  additive: ADDITIVE_ELM,
  evaluate: evaluateNetwork,
});

const CLASSIFIER = defineMethod({
  ...REGRESSOR,
  name: 'ElmClassifier',
  rules: { ...RULES, ...CLASS_WEIGHT_RULES },
});

/**
 * The extreme learning machine for labels. Its time grows linearly with the rows.
 *
 * @example
 * const model = new ElmClassifier({ nodes: 2000, seed: 1 }).fit(X, y);
 * model.predict(newRows);
 */
export class ElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: OptionsOf<typeof CLASSIFIER>) {
    super(CLASSIFIER, options);
  }
}

/**
 * The extreme learning machine for one or several numeric targets.
 *
 * @example
 * const model = new ElmRegressor({ nodes: 500 }).fit(X, prices);
 * model.predict(newRows);
 */
export class ElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: OptionsOf<typeof REGRESSOR>) {
    super(REGRESSOR, options);
  }
}
