import { printScaling } from '../harness/scaling.js';

export const title = 'Ensembles, variational Bayes and robust methods at ten times the rows';

export function run() {
  // Equal counts, so that the start of a fit weighs the same on an iteration at both sizes.
  const fiveIterations = { maxIterations: 5, tolerance: 0 };
  printScaling([
    { estimator: 'SgbElmRegressor' },
    { estimator: 'SgbElmClassifier', options: { loss: 'logistic' } },
    { estimator: 'BlbElmClassifier', options: { exponent: 0.7 } },
    { estimator: 'VbElmRegressor' },
    { estimator: 'VbElmClassifier' },
    { estimator: 'EpsilonElmRegressor' },
    { estimator: 'CsrgElmClassifier', options: fiveIterations },
    { estimator: 'CrfsSelector', inputs: 500, options: fiveIterations },
    { estimator: 'SparseFisherfaces', inputs: 500, options: fiveIterations },
  ]);
}
