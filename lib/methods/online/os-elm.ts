// Liang, Huang, Saratchandran and Sundararajan, "A Fast and Accurate Online Sequential Learning
// Algorithm for Feedforward Networks": after every chunk, the ELM of all rows seen.

import { type Additive, type Survey, surveyRows } from '../../estimator/additive.js';
import { defineMethod } from '../../estimator/method.js';
import { ExactClassifier, ExactRegressor } from '../../estimator/online/classes.js';
import { buildLayer, checkArithmetic } from '../../features/layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { LAYER_RULES, type LayerSettings, randomDesign } from '../../features/random-layer.js';
import type { Layer } from '../../kernels/layer.js';
import type { OsElmClassifierOptions, OsElmRegressorOptions } from '../../option-types.js';
import { numberWhere, rule } from '../../options.js';
import { fadeRows } from '../../solvers/online/online-ridge.js';
import {
  type OnlineReport,
  onlineRidge,
  onlineRidgeMethod,
  requireOnlineMemory,
} from './ridge-method.js';

const RULES = {
  ...LAYER_RULES,
  ridge: onlineRidge(1),
  forgettingFactor: rule(
    numberWhere('a number above 0 and at most 1', (value) => value > 0 && value <= 1),
    1,
    'each new row multiplies the weight of all earlier ones by this',
  ),
};

export const ONLINE_NETWORK = onlineRidgeMethod<{ layer: Layer }>(({ layer }) => layer);

/** A random layer, as the online methods draw it. */
export function onlineLayer({ moments, sample }: Survey, settings: LayerSettings): Layer {
  requireOnlineMemory(settings.nodes);
  return buildLayer(randomDesign(moments, settings), settings, sample.X);
}

const ADDITIVE: Additive<typeof RULES, Layer, Network, OnlineReport> = {
  needsRows: ({ forgettingFactor }) => (forgettingFactor < 1 ? 'forgettingFactor' : undefined),
  design: onlineLayer,
  featureMap: (layer) => layer,
  solve: (layer, source, settings) =>
    ONLINE_NETWORK.start({ layer }, layer.shift.length, source, settings),
};

const REGRESSOR = defineMethod({
  name: 'OsElmRegressor',
  summary: 'Learns, forgets and merges rows exactly, one or many at a time (OS-ELM)',
  rules: RULES,
  check: checkArithmetic,
  learn(rows, settings) {
    // Rows fade in the sums, but count alike for the scaler.
    const layer = onlineLayer(surveyRows(rows), settings);
    const faded = fadeRows(rows, settings.forgettingFactor);
    return ADDITIVE.solve(layer, { rows: faded }, settings);
  },
  additive: ADDITIVE,
  online: ONLINE_NETWORK.online,
  evaluate: evaluateNetwork,
});

const CLASSIFIER = defineMethod({ ...REGRESSOR, name: 'OsElmClassifier' });

/**
 * An ELM for labels that goes on learning. After any updates, it is the fit on the rows it holds.
 *
 * @example
 * const model = new OsElmClassifier({ nodes: 400 });
 * for (const { X, y } of batches) model.partialFit(X, y);
 * model.forget(wrongRows, wrongLabels).predict(newRows);
 */
export class OsElmClassifier extends ExactClassifier<typeof CLASSIFIER> {
  constructor(options?: OsElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * An ELM for numeric targets that goes on learning, and can follow drift.
 *
 * @example
 * const model = new OsElmRegressor({ nodes: 100, forgettingFactor: 0.999 }).fit(X, y);
 * model.partialFit([row], [value]).predict([nextRow]);
 */
export class OsElmRegressor extends ExactRegressor<typeof REGRESSOR> {
  constructor(options?: OsElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
