import { VbElmClassifier, VbElmRegressor } from 'ulmus';
import { sinc } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { splitPerClass, testAccuracy } from '../harness/protocol.js';

export const paper =
  'Chen, Yang, Wang and Park, "Variational Bayesian extreme learning machine": Table 5.';

/** Weights from -1 to 1 on four inputs, and a noise precision of 10 on targets of -1 and 1. */
const PAPER = {
  nodes: 100,
  activation: 'sigmoid',
  weights: 'uniform',
  scale: 'minmax',
  gain: Math.sqrt(4 / 3),
  prior: 'sparse',
  noise: Math.sqrt(1 / 10) / 2,
};

export const cases = [
  ...[
    ['100 sigmoid nodes, the sparse prior and fixed noise', PAPER],
    ['no options', {}],
  ].map(([settings, options]) => ({
    name: 'iris, accuracy',
    published: 95.41,
    settings: `60 training rows, ${settings}`,
    trials: 100,
    target: { atLeast: 95.4 },
    run: (seed) =>
      testAccuracy(
        new VbElmClassifier({ ...options, seed }),
        splitPerClass(dataSet('iris'), 20, seed),
      ),
  })),
  {
    name: 'SinC, % of fresh targets within the 95% interval',
    settings: '5000 training rows, noise of variance 0.02, no options',
    trials: 10,
    target: { atLeast: 92, atMost: 98 },
    run(seed) {
      const [train, test] = [0, 1].map((part) => sinc(5000, 2 * seed + part, Math.sqrt(0.02)));
      const { lower, upper } = new VbElmRegressor({ seed })
        .fit(train.X, train.y)
        .predictInterval(test.X);
      return (100 * test.y.filter((y, i) => y >= lower[i] && y <= upper[i]).length) / test.y.length;
    },
  },
];
