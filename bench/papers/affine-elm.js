import { ElmClassifier, ElmRegressor } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { seededRandom } from '../../data/random.js';
import { dataSet } from '../harness/data.js';
import { randomSplit, testAccuracy, testRmse } from '../harness/protocol.js';

export const paper =
  'Cao, Zhang, Yong, Lai, Chen and Lin, "Extreme Learning Machine with Affine Transformation Inputs in an Activation Function": unscaled inputs.';

const VARIANTS = [
  ['AT-ELM1', 'median'],
  ['AT-ELM2', 'uniform'],
];

/** The paper draws weights as it draws biases, which is a gain of sqrt(inputs). */
function options(inputs, nodes, affine, seed) {
  const layer = { activation: 'sigmoid', weights: 'uniform', gain: Math.sqrt(inputs) };
  return { ...layer, scale: 'none', nodes, affine, seed };
}

const CLASSIFICATION = [
  // data, training rows, reshuffled, nodes, trials, published accuracy of each variant
  ['wine', 100, true, 300, 50, [96.1, 96.1]],
  ['breast-cancer', 300, true, 300, 20, [96.76, 96.65]],
  ['satimage', 3217, true, 1000, 3, [87.48, 87.76]],
  ['letter', 10000, true, 1500, 1, [92.62, 92.62]],
  ['usps', 7291, false, 1500, 1, [93.76, 93.44]],
];

const NOTES = {
  'breast-cancer': 'Its columns differ in size by five orders, which one scale for all cannot mend',
};

/** 5000 noisy training rows and 5000 clean test rows of sin(x) / x, with x multiplied by `factor`. */
function sinc(factor, seed) {
  const random = seededRandom(seed);
  const x = Array.from({ length: 10_000 }, () => 20 * random() - 10);
  const y = x.map((value, i) => Math.sin(value) / value + (i < 5000 ? 0.4 * random() - 0.2 : 0));
  return splitAt({ X: x.map((value) => [factor * value]), y }, 5000);
}

const SINC = [
  // factor, published RMSE of each variant
  [0.01, [0.0072, 0.0064]],
  [1, [0.0057, 0.0058]],
  [100, [0.0062, 0.0061]],
  [1e4, [0.0156, 0.0083]],
];

export const cases = [
  {
    name: 'wine, without the transformation, accuracy',
    published: 68.23,
    settings: '100 training rows, 300 nodes',
    trials: 50,
    run: (seed) =>
      testAccuracy(
        new ElmClassifier(options(13, 300, undefined, seed)),
        randomSplit(dataSet('wine'), 100, seed),
      ),
  },
  ...CLASSIFICATION.flatMap(([name, rows, reshuffled, nodes, trials, published]) =>
    VARIANTS.map(([variant, affine], k) => ({
      name: `${name}, ${variant}, accuracy`,
      published: published[k],
      settings: `${rows} training rows, ${nodes} nodes`,
      trials,
      target: { atLeast: published[k] - 1.5 },
      note: NOTES[name],
      run(seed) {
        const data = dataSet(name);
        const parts = reshuffled ? randomSplit(data, rows, seed) : splitAt(data, rows);
        return testAccuracy(
          new ElmClassifier(options(data.X[0].length, nodes, affine, seed)),
          parts,
        );
      },
    })),
  ),
  ...SINC.flatMap(([factor, published]) =>
    VARIANTS.map(([variant, affine], k) => ({
      name: `sinc with x times ${factor}, ${variant}, RMSE`,
      published: published[k],
      settings: '5000 training rows, 100 nodes, least squares by SVD',
      trials: 5,
      target: { atMost: 1.5 * published[k] },
      note:
        factor < 1
          ? 'The biases are far larger than the inputs, and one scale multiplies both'
          : undefined,
      run(seed) {
        const model = new ElmRegressor({
          ...options(1, 100, affine, seed),
          ridge: 0,
          solver: 'svd',
        });
        return testRmse(model, sinc(factor, seed));
      },
    })),
  ),
];
