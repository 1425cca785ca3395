import { ElmClassifier, ElmRegressor, gridSearch, metrics } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { noisySinc, splitOf, testAccuracy, testRmse } from '../harness/protocol.js';

export const paper =
  'Cao, Zhang, Yong, Lai, Chen and Lin, "Extreme Learning Machine with Affine Transformation Inputs in an Activation Function": Tables I, V and VI.';

export const finding =
  'The transformation rescues unscaled inputs, as claimed. It cannot even out columns of different sizes, so breast-cancer is two points short unless it is standardised. On the tiniest sinc the biases dwarf the inputs, and the nodes are so nearly linear that the signal is lost in rounding; larger weights mend that. Two other sincs miss by up to 0.002, and one USPS row by 0.3 points.';

export const protocol =
  "Inputs are not scaled. Weights and biases are standard Gaussian, which is one of the paper's two choices. The paper reports its best number of nodes, and ours is fixed within its range. The ridge is automatic, except on sinc, where it must go lower than the automatic one can: there cross-validation on the training rows chooses it from e^-50 to e^-10, and the solver is the SVD.";

const VARIANTS = [
  ['AT-ELM1', 'median'],
  ['AT-ELM2', 'uniform'],
];

function options(inputs, nodes, affine, seed) {
  return { activation: 'sigmoid', gain: Math.sqrt(inputs), scale: 'none', nodes, affine, seed };
}

const CLASSIFICATION = [
  // data, training rows, whether the split is the standard one, nodes, runs, published accuracies
  ['wine', 100, false, 300, 100, [96.1, 96.1]],
  ['breast-cancer', 300, false, 300, 50, [96.76, 96.65]],
  ['satimage', 3217, false, 1000, 5, [87.48, 87.76]],
  ['letter', 10000, false, 1500, 3, [92.62, 92.62]],
  ['usps', 7291, true, 1500, 3, [93.76, 93.44]],
];

function classification([name, rows, standard, nodes, runs], method, affine, changes) {
  return {
    name: `${name}, ${method}`,
    measure: 'accuracy',
    settings: `${rows} training rows, ${nodes} nodes`,
    runs,
    run(seed) {
      const data = dataSet(name);
      const model = new ElmClassifier({
        ...options(data.X[0].length, nodes, affine, seed),
        ...changes,
      });
      return testAccuracy(model, splitOf(data, rows, standard, seed));
    },
  };
}

const SINC = [
  // the factor of x, published RMSEs
  [0.01, [0.0072, 0.0064]],
  [1, [0.0057, 0.0058]],
  [100, [0.0062, 0.0061]],
  [1e4, [0.0156, 0.0083]],
];
const RIDGES = { ridge: [-50, -40, -30, -20, -10].map(Math.exp) };

function sinc(factor, method, affine, gain = 1) {
  return {
    name: `sinc with x times ${factor}, ${method}`,
    measure: 'RMSE',
    settings: `5000 training rows, 100 nodes, gain ${gain}`,
    runs: 5,
    run(seed) {
      const { train, test } = noisySinc(5000, seed, factor);
      const untuned = new ElmRegressor({ ...options(1, 100, affine, seed), gain, solver: 'svd' });
      const search = { metric: 'rmse', folds: 3, subtract: false };
      const { model } = gridSearch(untuned, train.X, train.y, RIDGES, search);
      return metrics.rmse(test.y, model.predict(test.X));
    },
  };
}

const RIVAL = {
  ...classification(CLASSIFICATION[0], 'no transformation'),
  published: 68.23,
  uncounted: 'a rival',
};

export const cases = [
  RIVAL,
  ...CLASSIFICATION.flatMap((entry) =>
    VARIANTS.map((variant, k) => ({
      ...classification(entry, ...variant),
      published: entry.at(-1)[k],
      rival: entry[0] === 'wine' ? RIVAL.name : undefined,
    })),
  ),
  ...SINC.flatMap(([factor, published]) =>
    VARIANTS.map((variant, k) => ({ ...sinc(factor, ...variant), published: published[k] })),
  ),
  { ...sinc(0.01, ...VARIANTS[0], 100), published: 0.0072, uncounted: 'larger weights' },
  {
    ...classification(CLASSIFICATION[1], 'AT-ELM1, standardised', 'median', { scale: 'standard' }),
    published: 96.76,
    uncounted: 'scaled inputs',
  },
  {
    name: 'sinc with x times 1, AT-ELM1, the automatic ridge',
    measure: 'RMSE',
    published: 0.0057,
    settings: 'leave-one-out, as in the paper',
    runs: 5,
    uncounted: 'other settings',
    run: (seed) =>
      testRmse(new ElmRegressor(options(1, 100, 'median', seed)), noisySinc(5000, seed)),
  },
];
