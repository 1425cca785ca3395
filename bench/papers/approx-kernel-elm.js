import { ApproxKernelElmClassifier, KernelElmClassifier } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { testAccuracy } from '../harness/protocol.js';

export const paper =
  'Iosifidis, Tefas and Pitas, "Approximate Kernel Extreme Learning Machine for Large Scale Data Classification".';

export const finding =
  'Its face data are not at hand. On USPS, an eighth of the rows as landmarks costs just over a point against the full kernel ELM, and the variance penalties gain nothing.';

export const protocol =
  "USPS stands in for the paper's data, with its standard split and an eighth of the training rows as landmarks.";

const usps = () => splitAt(dataSet('usps'), 7291);

/** 1 / (2 sigma^2), where sigma^2 is the mean squared distance between training rows. */
function kernel() {
  const { X, y } = usps().train;
  const { gamma } = new ApproxKernelElmClassifier({ nodes: 1, scale: 'none' }).fit(X, y).report;
  return { scale: 'none', gamma: gamma / 4 };
}

const VARIANTS = {
  AKELM: { penalty: 'none' },
  RAKELM: { penalty: 'norm' },
  MVAKELM: { penalty: 'variance', ridge: 0 },
  MCVAKELM: { penalty: 'class-variance', ridge: 0 },
};

const COMMON = { measure: 'accuracy', uncounted: 'other data' };

export const cases = [
  {
    ...COMMON,
    name: 'usps, kernel ELM',
    settings: '7291 training rows',
    run: () => testAccuracy(new KernelElmClassifier(kernel()), usps()),
  },
  ...Object.entries(VARIANTS).map(([name, options]) => ({
    ...COMMON,
    name: `usps, ${name}`,
    settings: '875 landmarks',
    runs: 3,
    run(seed) {
      const model = new ApproxKernelElmClassifier({ ...options, ...kernel(), nodes: 875, seed });
      return testAccuracy(model, usps());
    },
  })),
];
