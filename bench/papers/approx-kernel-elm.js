import { ApproxKernelElmClassifier, KernelElmClassifier } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { dataSet } from '../harness/data.js';
import { testAccuracy } from '../harness/protocol.js';

export const paper =
  'Iosifidis, Tefas and Pitas, "Approximate Kernel Extreme Learning Machine for Large Scale Data Classification". Its face data are not at hand, so USPS tests its claim: nearly the accuracy of the kernel ELM, from an eighth of the rows as landmarks.';

const usps = () => splitAt(dataSet('usps'), 7291);

/** 1 / (2 sigma^2), where sigma^2 is the mean squared distance between training rows. */
function kernel() {
  const { X, y } = usps().train;
  const { gamma } = new ApproxKernelElmClassifier({ nodes: 1, scale: 'none' }).fit(X, y).report;
  return { scale: 'none', gamma: gamma / 4 };
}

let exact;
function exactAccuracy() {
  exact ??= testAccuracy(new KernelElmClassifier(kernel()), usps());
  return exact;
}

const VARIANTS = {
  AKELM: { penalty: 'none' },
  RAKELM: { penalty: 'norm' },
  MVAKELM: { penalty: 'variance', ridge: 0 },
  MCVAKELM: { penalty: 'class-variance', ridge: 0 },
};

export const cases = [
  { name: 'usps, kernel ELM, accuracy', settings: '7291 training rows', run: exactAccuracy },
  ...Object.entries(VARIANTS).map(([name, options]) => ({
    name: `usps, ${name}, points below the kernel ELM`,
    settings: '875 landmarks',
    trials: 3,
    target: { atMost: 1.5 },
    run(seed) {
      const model = new ApproxKernelElmClassifier({ ...options, ...kernel(), nodes: 875, seed });
      return exactAccuracy() - testAccuracy(model, usps());
    },
  })),
];
