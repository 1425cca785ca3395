import { ElmClassifier, ElmRegressor, KernelElmClassifier, KernelElmRegressor } from 'ulmus';
import { dataSet } from '../harness/data.js';
import {
  randomSplit,
  splitOf,
  testAccuracy,
  testRmse,
  uniformSigmoid,
  withUnitTargets,
} from '../harness/protocol.js';

export const paper =
  'Huang, Zhou, Ding and Zhang, "Extreme Learning Machine for Regression and Multiclass Classification": Tables VI to VIII.';

export const finding =
  'Most figures are reached, and two kernel results match to the last digit. USPS is 3 to 4 points short on the standard split that the paper names, but only 0.6 short on random splits, so it may have used those. Letter and iris each miss once, by 0.3 and 0.6 points.';

export const protocol =
  "The splits, ridges and kernel widths are the paper's. Its tabulated gamma is read as a divisor, and for housing its C and gamma are swapped, because its results are far from reach otherwise. It gives no range for its 1000 sigmoid nodes, so weights are from -1 to 1 and biases from 0 to 1. Those weights saturate the nodes on USPS, where a gain of 1 was chosen on training rows.";

const DATA = {
  // training rows, whether the split is the standard one, runs
  pima: [512, false, 100],
  iris: [100, false, 200],
  wine: [118, false, 200],
  glass: [142, false, 200],
  vehicle: [564, false, 100],
  dna: [2000, true, 10],
  satimage: [4435, true, 10],
  letter: [13333, false, 3],
  shuttle: [43500, true, 3],
  usps: [7291, true, 5],
  housing: [337, false, 100],
  abalone: [2784, false, 10],
};
const REGRESSION = ['housing', 'abalone'];

/** `optionsFor(seed)` gives what the model takes beside the scaling. */
function row(name, method, [Classifier, Regressor], optionsFor, standard = DATA[name][1]) {
  const [rows, , runs] = DATA[name];
  const isRegression = REGRESSION.includes(name);
  return {
    name: `${name}, ${method}`,
    measure: isRegression ? 'RMSE' : 'accuracy',
    runs,
    run(seed) {
      const options = { scale: name === 'dna' ? 'none' : 'minmax', ...optionsFor(seed) };
      return isRegression
        ? testRmse(new Regressor(options), randomSplit(withUnitTargets(dataSet(name)), rows, seed))
        : testAccuracy(new Classifier(options), splitOf(dataSet(name), rows, standard, seed));
    },
  };
}

function sigmoid(name, logC, published, { gain, standard } = {}) {
  const optionsFor = (seed) => {
    const layer = uniformSigmoid(dataSet(name).X[0].length, 'positive');
    return { ...layer, gain: gain ?? layer.gain, ridge: 2 ** -logC, seed };
  };
  return {
    ...row(name, 'sigmoid', [ElmClassifier, ElmRegressor], optionsFor, standard),
    published,
    settings: `${DATA[name][0]} training rows, ridge 2^${-logC}${gain ? `, gain ${gain}` : ''}`,
  };
}

function kernel(name, logC, logDivisor, published, { standard } = {}) {
  const options = () => ({ ridge: 2 ** -logC, gamma: 2 ** -logDivisor });
  const [rows, isStandard, runs] = DATA[name];
  return {
    ...row(name, 'kernel', [KernelElmClassifier, KernelElmRegressor], options, standard),
    published,
    settings: `${rows} training rows, ridge 2^${-logC}, gamma 2^${-logDivisor}`,
    runs: isStandard ? undefined : runs,
  };
}

export const cases = [
  sigmoid('pima', -2, 77.95),
  sigmoid('iris', 5, 97.6),
  sigmoid('wine', 0, 98.47),
  sigmoid('glass', 3, 67.12),
  sigmoid('vehicle', 7, 83.48),
  sigmoid('dna', -7, 93.81),
  sigmoid('satimage', 7, 89.8),
  sigmoid('letter', 10, 93.51),
  sigmoid('shuttle', 25, 99.64),
  sigmoid('usps', 10, 96.28, { gain: 1 }),
  {
    ...sigmoid('usps', 10, 96.28),
    name: 'usps, sigmoid, weights from -1 to 1',
    uncounted: 'another range of weights',
  },
  {
    ...sigmoid('usps', 10, 96.28, { gain: 1, standard: false }),
    name: 'usps reshuffled, sigmoid',
    uncounted: 'another split',
  },
  sigmoid('housing', 5, 0.0805),
  sigmoid('abalone', 0, 0.0761),
  kernel('pima', 10, 5, 77.52),
  kernel('iris', 0, 0, 96.04),
  kernel('wine', 5, 3, 98.48),
  kernel('glass', 5, 0, 68.41),
  kernel('vehicle', 6, 3, 83.16),
  kernel('dna', 6, 6, 96.29),
  kernel('satimage', 4, -2, 92.35),
  kernel('letter', 3, -2, 97.41),
  kernel('usps', 4, 8, 98.9),
  {
    ...kernel('usps', 4, 8, 98.9, { standard: false }),
    name: 'usps reshuffled, kernel',
    uncounted: 'another split',
  },
  kernel('housing', 8, 2, 0.0744),
  kernel('abalone', 0, 0, 0.0768),
];
