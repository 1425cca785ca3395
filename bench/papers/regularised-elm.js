import { ElmClassifier, ElmRegressor } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { randomSplit, testAccuracy, testRmse, withUnitTargets } from '../harness/protocol.js';

export const paper =
  'Huang, Zhou, Ding and Zhang, "Extreme Learning Machine for Regression and Multiclass Classification": random sigmoid nodes.';

/** The paper's weights are uniform on -1..1, which is a gain of sqrt(inputs / 3). */
function options(name, power, seed) {
  const gain = Math.sqrt(dataSet(name).X[0].length / 3);
  const scale = name === 'dna' ? 'none' : 'minmax';
  return { activation: 'sigmoid', weights: 'uniform', gain, scale, ridge: 2 ** -power, seed };
}

const CLASSIFICATION = [
  // data, training rows, reshuffled, log2 C, published accuracy, trials
  ['pima', 512, true, -2, 77.95, 20],
  ['iris', 100, true, 5, 97.6, 50],
  ['wine', 118, true, 0, 98.47, 50],
  ['glass', 142, true, 3, 67.12, 50],
  ['vehicle', 564, true, 7, 83.48, 20],
  ['dna', 2000, false, -7, 93.81, 5],
  ['satimage', 4435, false, 7, 89.8, 5],
  ['letter', 13333, true, 10, 93.51, 3],
  ['shuttle', 43500, false, 25, 99.64, 1],
  ['usps', 7291, false, 10, 96.28, 3],
];

const REGRESSION = [
  ['housing', 337, 5, 0.0805],
  ['abalone', 2784, 0, 0.0761],
];

const NOTES = {
  usps: 'Weights on -1..1 saturate the nodes at 256 inputs, and the standard test rows are harder than random ones. The next two rows change one of these each; neither closes the gap',
};

export const cases = [
  ...CLASSIFICATION.map(([name, rows, reshuffled, power, published, trials]) => ({
    name: `${name}, accuracy`,
    published,
    settings: `${rows} training rows, 1000 nodes, ridge 2^${-power}`,
    trials,
    target: { atLeast: published - 1.5 },
    note: NOTES[name],
    run(seed) {
      const parts = reshuffled
        ? randomSplit(dataSet(name), rows, seed)
        : splitAt(dataSet(name), rows);
      return testAccuracy(new ElmClassifier(options(name, power, seed)), parts);
    },
  })),
  ...[
    ['usps at gain 1', { gain: 1 }, () => splitAt(dataSet('usps'), 7291)],
    ['usps reshuffled', {}, (seed) => randomSplit(dataSet('usps'), 7291, seed)],
  ].map(([name, change, split]) => ({
    name: `${name}, accuracy`,
    settings: 'otherwise as for usps',
    trials: 3,
    run: (seed) =>
      testAccuracy(new ElmClassifier({ ...options('usps', 10, seed), ...change }), split(seed)),
  })),
  ...REGRESSION.map(([name, rows, power, published]) => ({
    name: `${name}, RMSE`,
    published,
    settings: `${rows} training rows, 1000 nodes, ridge 2^${-power}`,
    trials: 10,
    target: { atMost: 1.05 * published },
    run(seed) {
      const parts = randomSplit(withUnitTargets(dataSet(name)), rows, seed);
      return testRmse(new ElmRegressor(options(name, power, seed)), parts);
    },
  })),
];
