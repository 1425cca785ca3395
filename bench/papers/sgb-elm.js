import { ElmRegressor, SgbElmClassifier, SgbElmRegressor } from 'ulmus';
import { friedman } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { randomSplit, testAccuracy, testRmse } from '../harness/protocol.js';

export const paper =
  'Guo, Wang, Ao and He, "SGB-ELM: An Advanced Stochastic Gradient Boosting-Based Ensemble Scheme for Extreme Learning Machine": Tables 2 and 4.';

/** Weights from -1 to 1 on inputs from 0 to 1 are half as large on inputs from -1 to 1. */
function layer(inputs, nodes, seed) {
  const gain = Math.sqrt(inputs / 3) / 2;
  return { nodes, activation: 'sigmoid', weights: 'uniform', scale: 'minmax', gain, seed };
}

const BOOSTING = { base: 'averaged', learningRate: 1, subsample: 0.5 };
const friedmanSplit = (seed) => randomSplit(friedman(1200, 1000 + seed), 840, seed);
const segmentSplit = (seed) => randomSplit(dataSet('segment'), 1155, seed);

export const cases = [
  {
    name: 'Friedman, RMSE',
    published: 1.1581,
    settings: '840 training rows, 50 rounds of 60 nodes, ridge 0.002 a row',
    trials: 20,
    target: { atMost: 1.16 },
    run(seed) {
      const options = { ...layer(5, 60, seed), ...BOOSTING, maxIterations: 50, ridge: 0.002 * 420 };
      return testRmse(new SgbElmRegressor(options), friedmanSplit(seed));
    },
  },
  {
    name: 'Friedman, RMSE of one ELM',
    published: 1.5124,
    settings: '100 nodes, automatic ridge',
    trials: 20,
    note: "One ELM does as well as the ensemble, so the paper's margin over it does not reproduce",
    run: (seed) => testRmse(new ElmRegressor(layer(5, 100, seed)), friedmanSplit(seed)),
  },
  {
    name: 'segment, accuracy',
    published: 95.58,
    settings: '1155 training rows, 100 rounds of 100 nodes, ridge 0.004',
    trials: 20,
    target: { atLeast: 95.58 },
    note: "The paper's solver is unstable, so members are solved exactly, and it gives two ridges. This is its objective's; its algorithm's, 0.004 a row, gives 93.8",
    run(seed) {
      const options = { ...layer(19, 100, seed), ...BOOSTING, ridge: 0.004 };
      return testAccuracy(new SgbElmClassifier(options), segmentSplit(seed));
    },
  },
  {
    name: 'segment, accuracy with the logistic loss',
    published: 95.58,
    settings: '1155 training rows, 100 rounds of 100 tanh nodes, automatic ridge',
    trials: 20,
    target: { atLeast: 95.58 },
    run: (seed) =>
      testAccuracy(
        new SgbElmClassifier({ loss: 'logistic', learningRate: 1, seed }),
        segmentSplit(seed),
      ),
  },
];
