// Balasundaram and Kapil, "On extreme learning machine for epsilon-insensitive regression in the
// primal by Newton method": a random layer, and a squared loss that spares errors up to epsilon.

import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import { float64Layer, float64LayerRules } from '../../features/float64-layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { row, zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import type { EpsilonElmRegressorOptions } from '../../option-types.js';
import { NON_NEGATIVE, optional, POSITIVE, type Settings } from '../../options.js';
import { presentRows, type Rows, targetMatrix } from '../../rows/rows.js';
import { type IterationReport, iterationRules } from '../../solvers/iteration.js';
import { RIDGE_RULES, requireRidgeMemory } from '../../solvers/ridge/ridge.js';
import { fitTube } from './tube.js';

const RULES = {
  ...float64LayerRules(500),
  ridge: RIDGE_RULES.ridge,
  epsilon: optional(
    NON_NEGATIVE,
    'errors up to this cost nothing; unset, half the root mean squared error of the ridge fit',
  ),
  sharpness: optional(POSITIVE, 'smooths the tube by a softplus this sharp, in units of 1 / y'),
  ...iterationRules(
    { maxIterations: 200, tolerance: 1e-12 },
    'the relative fall that a Newton step promises',
  ),
};

export interface EpsilonReport extends IterationReport {
  /** One for each target. */
  readonly ridge: number[];
  readonly epsilon: number[];
  /** A fallback that some solve took; null if none did. */
  readonly fallback: string | null;
}

function learn(given: Rows, settings: Settings<typeof RULES>): Learned<Network, EpsilonReport> {
  requireRidgeMemory(given, settings.nodes);
  const rows = presentRows(given);
  if (rows.X.rows >= settings.nodes) {
    const purpose = `Keeping the sums of ${settings.nodes} nodes beside their factor`;
    requireMemory(16 * settings.nodes ** 2, purpose, 'Use fewer nodes.');
  }
  const [layer, targets] = [float64Layer(rows, settings), transpose(targetMatrix(rows))];
  const fits = Array.from({ length: targets.rows }, (_, k) =>
    during('iterating', k / targets.rows, (k + 1) / targets.rows, () =>
      fitTube(layer, rows, row(targets, k), settings),
    ),
  );
  const weights = zeros(fits.length, settings.nodes);
  for (const [k, { point }] of fits.entries()) row(weights, k).set(point.weights);
  const intercept = Float64Array.from(fits, ({ point }) => point.intercept);
  return {
    state: { layer, readout: { weights, intercept } },
    report: {
      iterations: fits.reduce((most, { iterations }) => Math.max(most, iterations), 0),
      converged: fits.every(({ converged }) => converged),
      ridge: fits.map(({ ridge }) => ridge),
      epsilon: fits.map(({ epsilon }) => epsilon),
      fallback: fits.find(({ fallback }) => fallback)?.fallback ?? null,
    },
  };
}

const METHOD = defineMethod({
  name: 'EpsilonElmRegressor',
  summary: "Epsilon-insensitive regression by Newton's method (ELM-R, SELM-R)",
  rules: RULES,
  learn,
  evaluate: evaluateNetwork,
});

/**
 * Support vector regression on a random layer, for bounded noise or rounded targets.
 * Its loss is quadratic outside the tube, so it does not resist outliers.
 *
 * @example
 * const model = new EpsilonElmRegressor({ epsilon: 0.25 }).fit(X, roundedToWholeNumbers);
 * model.predict(newRows);
 */
export class EpsilonElmRegressor extends Regressor<typeof METHOD> {
  constructor(options?: EpsilonElmRegressorOptions) {
    super(METHOD, options);
  }
}
