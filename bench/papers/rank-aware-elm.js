import { ElmClassifier, ElmRegressor } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { seededRandom } from '../../data/random.js';
import { dataSet } from '../harness/data.js';
import { randomSplit, testAccuracy, testRmse } from '../harness/protocol.js';

export const paper =
  'Yuan, Wang and Cao, "Optimization approximation solution for regression problem based on extreme learning machine".';

function options(inputs, nodes, scale, seed) {
  const layer = { activation: 'sigmoid', weights: 'uniform', gain: Math.sqrt(inputs / 3) };
  return { ...layer, nodes, scale, seed, ridge: 0, solver: 'rank-aware' };
}

/** 300 noisy training rows and 300 clean test rows of sin(x) / x. */
function sinc(seed) {
  const random = seededRandom(seed);
  const X = Array.from({ length: 600 }, () => [20 * random() - 10]);
  const y = X.map(([x], i) => Math.sin(x) / x + (i < 300 ? 0.4 * random() - 0.2 : 0));
  return splitAt({ X, y }, 300);
}

export const cases = [
  {
    name: 'sinc, RMSE',
    published: 0.1506,
    settings: '300 training rows, 5 nodes',
    trials: 50,
    target: { atMost: 0.1506 * 1.1 },
    run: (seed) => testRmse(new ElmRegressor(options(1, 5, 'none', seed)), sinc(seed)),
  },
  {
    name: 'pima, accuracy',
    published: 77.14,
    settings: '576 training rows, 20 nodes',
    trials: 50,
    target: { atLeast: 77.14 - 1.5 },
    run: (seed) =>
      testAccuracy(
        new ElmClassifier(options(8, 20, 'minmax', seed)),
        randomSplit(dataSet('pima'), 576, seed),
      ),
  },
  {
    name: 'satimage, accuracy',
    published: 81.17,
    settings: '4435 training rows, 20 nodes',
    trials: 20,
    target: { atLeast: 81.17 - 1.5 },
    run: (seed) =>
      testAccuracy(
        new ElmClassifier(options(36, 20, 'minmax', seed)),
        splitAt(dataSet('satimage'), 4435),
      ),
  },
];
