// Liang, Huang, Saratchandran and Sundararajan, "A Fast and Accurate Online Sequential Learning
// Algorithm for Feedforward Networks": after every chunk, the ELM of all rows seen.

import { type Additive, type Survey, surveyRows } from '../../estimator/additive.js';
import { defineMethod } from '../../estimator/method.js';
import { ExactClassifier, ExactRegressor } from '../../estimator/online/classes.js';
import { buildLayer, checkArithmetic } from '../../features/layer.js';
import type { Hidden } from '../../features/network.js';
import {
  DIRECT_LINKS,
  evaluateNetwork,
  hiddenMap,
  linksFor,
  type Network,
} from '../../features/network.js';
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
  directLinks: DIRECT_LINKS,
  ridge: onlineRidge(1),
  forgettingFactor: rule(
    numberWhere('a number above 0 and at most 1', (value) => value > 0 && value <= 1),
    1,
    'each new row multiplies the weight of all earlier ones by this',
  ),
};

export const ONLINE_NETWORK = onlineRidgeMethod<Hidden>(hiddenMap);

/** A random layer, as the online methods draw it. */
export function onlineLayer({ moments, sample }: Survey, settings: LayerSettings): Layer {
  requireOnlineMemory(settings.nodes);
  return buildLayer(randomDesign(moments, settings), settings, sample.X);
}

/** A plan of format 1 holds the layer alone. */
function hiddenOf(design: Layer | Hidden): Hidden {
  return 'layer' in design ? design : { layer: design };
}

const ADDITIVE: Additive<typeof RULES, Layer | Hidden, Network, OnlineReport> = {
  needsRows: ({ forgettingFactor }) => (forgettingFactor < 1 ? 'forgettingFactor' : undefined),
  design: (survey, settings) => ({
    layer: onlineLayer(survey, settings),
    links: linksFor(survey.moments, settings),
  }),
  featureMap: (design) => hiddenMap(hiddenOf(design)),
  solve: (design, source, settings) =>
    ONLINE_NETWORK.start(hiddenOf(design), source.rows.X.cols, source, settings),
};

const REGRESSOR = defineMethod({
  name: 'OsElmRegressor',
  summary: 'Learns, forgets and merges rows exactly, one or many at a time (OS-ELM)',
  rules: RULES,
  takes: 'sparse rows',
  check: checkArithmetic,
  learn(rows, settings) {
    // Rows fade in the sums, but count alike for the scaler.
    const design = ADDITIVE.design(surveyRows(rows), settings);
    const faded = fadeRows(rows, settings.forgettingFactor);
    return ADDITIVE.solve(design, { rows: faded }, settings);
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
