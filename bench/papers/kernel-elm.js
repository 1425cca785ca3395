import { KernelElmClassifier, KernelElmRegressor } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { randomSplit, testAccuracy, testRmse, withUnitTargets } from '../harness/protocol.js';

export const paper =
  'Huang, Zhou, Ding and Zhang, "Extreme Learning Machine for Regression and Multiclass Classification": the Gaussian kernel.';

/** The paper's results need its tabulated gamma as a divisor. */
function options(name, powerOfC, powerOfDivisor) {
  const scale = name === 'dna' ? 'none' : 'minmax';
  return { scale, ridge: 2 ** -powerOfC, gamma: 2 ** -powerOfDivisor };
}

const describe = (rows, c, divisor) => `${rows} training rows, ridge 2^${-c}, gamma 2^${-divisor}`;

const CLASSIFICATION = [
  // data, training rows, reshuffled, log2 C, log2 divisor, published accuracy, trials, points allowed
  ['pima', 512, true, 10, 5, 77.52, 50, 1.5],
  ['iris', 100, true, 0, 0, 96.04, 50, 1.5],
  ['wine', 118, true, 5, 3, 98.48, 50, 1.5],
  ['glass', 142, true, 5, 0, 68.41, 50, 1.5],
  ['vehicle', 564, true, 6, 3, 83.16, 50, 1.5],
  ['satimage', 4435, false, 4, -2, 92.35, 1, 0.5],
  ['letter', 13333, true, 3, -2, 97.41, 2, 0.5],
  ['usps', 7291, false, 4, 8, 98.9, 1, 1.5],
];

const REGRESSION = [
  ['housing', 337, 8, 2, 0.0744, 50],
  ['abalone', 2784, 0, 0, 0.0768, 10],
];

const NOTES = {
  usps: 'The standard test rows are harder than random ones, and the paper may not have used them: see the next row',
  housing: "The paper's table seems to swap C and gamma here; they are swapped back",
};

const classification = ([name, rows, reshuffled, c, divisor, published, trials, allowed]) => ({
  name: `${name}, accuracy`,
  published,
  settings: describe(rows, c, divisor),
  trials,
  target: { atLeast: published - allowed },
  note: NOTES[name],
  run(seed) {
    const parts = reshuffled
      ? randomSplit(dataSet(name), rows, seed)
      : splitAt(dataSet(name), rows);
    return testAccuracy(new KernelElmClassifier(options(name, c, divisor)), parts);
  },
});

export const cases = [
  {
    name: 'dna, test rows right of 1186',
    published: 1142,
    settings: describe(2000, 6, 6),
    target: { atLeast: 1142, atMost: 1142 },
    run() {
      const model = new KernelElmClassifier(options('dna', 6, 6));
      return Math.round(11.86 * testAccuracy(model, splitAt(dataSet('dna'), 2000)));
    },
  },
  ...CLASSIFICATION.map(classification),
  {
    name: 'usps reshuffled, accuracy',
    settings: describe(7291, 4, 8),
    run: classification(['usps', 7291, true, 4, 8]).run,
  },
  ...REGRESSION.map(([name, rows, c, divisor, published, trials]) => ({
    name: `${name}, RMSE`,
    published,
    settings: describe(rows, c, divisor),
    trials,
    target: { atMost: 1.05 * published },
    note: NOTES[name],
    run(seed) {
      const parts = randomSplit(withUnitTargets(dataSet(name)), rows, seed);
      return testRmse(new KernelElmRegressor(options(name, c, divisor)), parts);
    },
  })),
];
