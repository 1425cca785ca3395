// Chen, Wu and Kittler, "Low-Rank Discriminative Least Squares Regression for Image
// Classification". With T_c the targets of class c, twice the paper's objective is
// |F - T|^2 + alpha |T - drag(T)|^2 + 2 beta sum |T_c|_* + gamma |T|^2 + ridge |B|^2.

import { Classifier } from '../../estimator/classifier.js';
import { labelsOf } from '../../features/classes.js';
import { shrinkClassBlocks } from '../../kernels/margin.js';
import { addScaled, rowDots } from '../../linalg/elementwise.js';
import { clone, type Matrix64 } from '../../linalg/matrix.js';
import type { LrdlsrClassifierOptions } from '../../option-types.js';
import { invalidOption, NON_NEGATIVE, POSITIVE, rule, type Settings } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { weightByClass } from '../../rows/rows.js';
import { squaredDistance, type TargetStep, weightedSum } from '../../solvers/retargeting.js';
import { dragged } from './dlsr.js';
import { defineMargin, learnMargin, MARGIN_RULES } from './margin-model.js';

const RULES = {
  ...MARGIN_RULES,
  decision: rule(MARGIN_RULES.decision, 'nearest', MARGIN_RULES.decision.help),
  dragWeight: rule(POSITIVE, 0.1, 'pulls the targets to the dragged labels (alpha)'),
  lowRankWeight: rule(NON_NEGATIVE, 0.01, "lowers the rank of each class's targets (beta)"),
  shrinkWeight: rule(NON_NEGATIVE, 0.01, 'pulls the targets to 0 (gamma)'),
};

function lowRankStep(rows: Rows, settings: Settings<typeof RULES>): TargetStep {
  const { dragWeight: alpha, lowRankWeight: beta, shrinkWeight: gamma } = settings;
  // From this beta on, the optimum is T = 0.
  const collapse = alpha * Math.sqrt(weightByClass(rows).reduce((a, b) => Math.max(a, b)));
  if (beta >= collapse) {
    const limit = `dragWeight * sqrt(the weight of the largest class) = ${collapse.toPrecision(3)}`;
    throw invalidOption('lowRankWeight', `below ${limit}, from which every output is 0`, beta);
  }
  const shrink = (targets: Matrix64, threshold: number): number =>
    shrinkClassBlocks(targets, labelsOf(rows), rows.weights, threshold);
  // The Lipschitz constant of the gradient of the smooth terms.
  const q = 1 + alpha + gamma;
  return {
    next(fitted, targets) {
      const next = addScaled(fitted, dragged(rows, targets), alpha / q, 1 / q);
      shrink(next, beta / q);
      return next;
    },
    loss: (fitted, targets) =>
      squaredDistance(rows, fitted, targets) +
      alpha * squaredDistance(rows, targets, dragged(rows, targets)) +
      2 * beta * shrink(clone(targets), 0) +
      gamma * weightedSum(rows, rowDots(targets)),
  };
}

const METHOD = defineMargin({
  name: 'LrdlsrClassifier',
  summary: 'Dragged targets of low rank within each class, then the nearest neighbour (LRDLSR)',
  rules: RULES,
  learn: (given, settings) => learnMargin(given, settings, (rows) => lowRankStep(rows, settings)),
});

/**
 * Learns a projection to one output for each class, in which the training row with the nearest
 * outputs gives the label. It suits many classes with few rows each.
 *
 * @example
 * const model = new LrdlsrClassifier({ scale: 'max' }).fit(images, names);
 * model.predict(newImages);
 */
export class LrdlsrClassifier extends Classifier<typeof METHOD> {
  constructor(options?: LrdlsrClassifierOptions) {
    super(METHOD, options);
  }
}
