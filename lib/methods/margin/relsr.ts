// Zhang, Wang, Xiang and Liu, "Retargeted Least Squares Regression Algorithm", and Wang and Pan,
// "Groupwise Retargeted Least-Squares Regression". A row of class k has the targets 1 + a for k and
// at most a for the others. Both minimise |F - T|^2 + ridge |B|^2 + groupWeight sum (a - centre_k)^2,
// the first with a groupWeight of 0.

import { Classifier } from '../../estimator/classifier.js';
import { labelsOf } from '../../features/classes.js';
import { shiftTargets } from '../../kernels/margin.js';
import { sum } from '../../linalg/elementwise.js';
import { clone, type Matrix64 } from '../../linalg/matrix.js';
import type { GrelsrClassifierOptions, RelsrClassifierOptions } from '../../option-types.js';
import { NON_NEGATIVE, rule } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { weightByClass } from '../../rows/rows.js';
import { squaredDistance, type TargetStep } from '../../solvers/retargeting.js';
import { defineMargin, learnMargin, MARGIN_RULES } from './margin-model.js';

function shiftingStep(rows: Rows, groupWeight: number): TargetStep {
  const [labels, sizes] = [labelsOf(rows), weightByClass(rows)];
  const shiftOf = ({ data, cols }: Matrix64, i: number): number => data[i * cols + labels[i]] - 1;
  // The best centres are the mean shifts. Read from the targets, they get the same momentum.
  const centresOf = (targets: Matrix64): Float64Array =>
    weightByClass(rows, (i) => shiftOf(targets, i)).map((total, k) => total / (sizes[k] || 1));
  const next = (fitted: Matrix64, targets: Matrix64): Matrix64 =>
    shiftTargets(fitted, labels, groupWeight, groupWeight > 0 ? centresOf(targets) : undefined);
  return {
    next,
    loss(fitted, targets) {
      const best = next(clone(fitted), targets);
      const centres = centresOf(best);
      const spreads = weightByClass(rows, (i) => (shiftOf(best, i) - centres[labels[i]]) ** 2);
      return squaredDistance(rows, fitted, best) + groupWeight * sum(spreads);
    },
  };
}

const RELSR = defineMargin({
  name: 'RelsrClassifier',
  summary: 'Least squares with learned targets that keep a margin of 1 in each row (ReLSR)',
  rules: MARGIN_RULES,
  takes: 'sparse rows',
  learn: (given, settings) =>
    learnMargin(given, settings, (rows) => shiftingStep(rows, 0), 'shifted'),
});

const GRELSR = defineMargin({
  name: 'GrelsrClassifier',
  summary: 'Retargeted least squares in which the rows of a class shift alike (GReLSR)',
  rules: {
    ...MARGIN_RULES,
    groupWeight: rule(NON_NEGATIVE, 1, "pulls each row's shift to its class's mean; 0 is ReLSR"),
  },
  learn: (given, settings) =>
    learnMargin(given, settings, (rows) => shiftingStep(rows, settings.groupWeight)),
});

/**
 * Least squares that asks only that a row's own class scores 1 above every other.
 *
 * @example
 * const model = new RelsrClassifier().fit(X, y);
 * model.predict(newRows);
 */
export class RelsrClassifier extends Classifier<typeof RELSR> {
  constructor(options?: RelsrClassifierOptions) {
    super(RELSR, options);
  }
}

/**
 * As `RelsrClassifier`, and the rows of a class are asked to score their own class alike.
 *
 * @example
 * const model = new GrelsrClassifier({ groupWeight: 0.5 }).fit(X, y);
 * model.predict(newRows);
 */
export class GrelsrClassifier extends Classifier<typeof GRELSR> {
  constructor(options?: GrelsrClassifierOptions) {
    super(GRELSR, options);
  }
}
