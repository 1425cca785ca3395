// Xiang, Nie, Meng, Pan and Zhang, "Discriminative Least Squares Regression for Multiclass
// Classification and Feature Selection": minimises |F - T|^2 + ridge |B|^2 over outputs F = H B + b
// and targets T of at least 1 for a row's class and at most 0 for the others.

import { Classifier } from '../../estimator/classifier.js';
import { labelsOf } from '../../features/classes.js';
import { dragTargets } from '../../kernels/margin.js';
import { clone, type Matrix64 } from '../../linalg/matrix.js';
import type { DlsrClassifierOptions } from '../../option-types.js';
import type { Rows } from '../../rows/rows.js';
import { squaredDistance, type TargetStep } from '../../solvers/retargeting.js';
import { defineMargin, learnMargin, MARGIN_RULES } from './margin-model.js';

/** The allowed targets nearest to `values`, as a new matrix. */
export function dragged(rows: Rows, values: Matrix64): Matrix64 {
  return dragTargets(clone(values), labelsOf(rows));
}

export function draggingStep(rows: Rows): TargetStep {
  return {
    next: (fitted) => dragTargets(fitted, labelsOf(rows)),
    loss: (fitted) => squaredDistance(rows, fitted, dragged(rows, fitted)),
  };
}

const METHOD = defineMargin({
  name: 'DlsrClassifier',
  summary: 'Least squares with dragged targets: the squared-hinge SVM, one against rest (DLSR)',
  rules: MARGIN_RULES,
  takes: 'sparse rows',
  learn: (rows, settings) => learnMargin(rows, settings, draggingStep, 'dragged'),
});

/**
 * Least squares that does not punish outputs for being too correct. At its optimum, each class has
 * a squared-hinge SVM against the rest, with C = 1 / (2 ridge).
 *
 * @example
 * const model = new DlsrClassifier().fit(X, y);
 * model.predict(newRows);
 */
export class DlsrClassifier extends Classifier<typeof METHOD> {
  constructor(options?: DlsrClassifierOptions) {
    super(METHOD, options);
  }
}
